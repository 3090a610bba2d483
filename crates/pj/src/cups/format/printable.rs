//! The formats that `doctopj` prints.

/// A format that prints.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Format {
    Pdf,
    Picture(Picture),
    Text,
    PwgRaster,
    AppleRaster,
}

/// A format of pictures that prints. HEIC and AVIF need libheif's programs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Picture {
    Png,
    Jpeg,
    Gif,
    Tiff,
    WebP,
    Heic,
    Avif,
}

/// The name, the MIME types and the file extensions.
type Row = (&'static str, &'static [&'static str], &'static [&'static str]);

impl Format {
    /// Every format, in the order in which a user would look for them.
    pub const ALL: [Self; 11] = [
        Self::Pdf,
        Self::Picture(Picture::Png),
        Self::Picture(Picture::Jpeg),
        Self::Picture(Picture::Gif),
        Self::Picture(Picture::Tiff),
        Self::Picture(Picture::WebP),
        Self::Picture(Picture::Heic),
        Self::Picture(Picture::Avif),
        Self::Text,
        Self::PwgRaster,
        Self::AppleRaster,
    ];

    fn row(self) -> Row {
        match self {
            Self::Pdf => ("PDF", &["application/pdf"], &["pdf"]),
            Self::Picture(Picture::Png) => ("PNG", &["image/png"], &["png"]),
            Self::Picture(Picture::Jpeg) => ("JPEG", &["image/jpeg"], &["jpg", "jpeg"]),
            Self::Picture(Picture::Gif) => ("GIF", &["image/gif"], &["gif"]),
            Self::Picture(Picture::Tiff) => ("TIFF", &["image/tiff"], &["tif", "tiff"]),
            Self::Picture(Picture::WebP) => ("WebP", &["image/webp"], &["webp"]),
            Self::Picture(Picture::Heic) => ("HEIC", &["image/heic", "image/heif"], &["heic", "heif"]),
            Self::Picture(Picture::Avif) => ("AVIF", &["image/avif"], &["avif"]),
            Self::Text => ("text", &["text/plain"], &["txt"]),
            Self::PwgRaster => ("PWG raster", &["image/pwg-raster"], &["pwg"]),
            Self::AppleRaster => ("Apple raster", &["image/urf"], &["urf"]),
        }
    }

    /// Its usual name, in English.
    pub fn name(self) -> &'static str {
        self.row().0
    }

    /// Its MIME types, the usual one first.
    pub fn mime_types(self) -> &'static [&'static str] {
        self.row().1
    }

    /// Its file extensions, without the dot.
    pub fn extensions(self) -> &'static [&'static str] {
        self.row().2
    }

    /// Whether it is one of the rasters that phones send, which no user keeps as a file.
    pub fn is_raster(self) -> bool {
        matches!(self, Self::PwgRaster | Self::AppleRaster)
    }

    pub(super) fn by_signature(head: &[u8]) -> Option<Self> {
        Some(Self::Picture(match head {
            [b'R', b'a', b'S', b'2', ..] => return Some(Self::PwgRaster),
            [b'U', b'N', b'I', b'R', b'A', b'S', b'T', 0, ..] => return Some(Self::AppleRaster),
            [0x89, b'P', b'N', b'G', ..] => Picture::Png,
            [0xFF, 0xD8, 0xFF, ..] => Picture::Jpeg,
            [b'G', b'I', b'F', b'8', ..] => Picture::Gif,
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Picture::Tiff,
            [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => Picture::WebP,
            [0, 0, 0, len, b'f', b't', b'y', b'p', ..] => by_brands(head.get(8..usize::from(*len))?)?,
            _ => return None,
        }))
    }
}

/// HEIC and AVIF share their container with films. Its first box lists the standards that the file keeps to.
fn by_brands(brands: &[u8]) -> Option<Picture> {
    let has_any = |wanted: &[&[u8; 4]]| brands.as_chunks().0.iter().any(|brand| wanted.contains(&brand));
    if has_any(&[b"avif", b"avis"]) {
        Some(Picture::Avif)
    } else {
        has_any(&[b"heic", b"heix", b"heim", b"heis", b"mif1"]).then_some(Picture::Heic)
    }
}
