//! The formats that the driver does not draw, but can name along with the cure.

use super::{find, text};
use crate::tr;

/// Those of their types that cupsd may know. It would print HTML with no warning, and refuse the others with no cure.
pub(super) const MIME_TYPES: [&str; 9] = [
    "text/html",
    "text/rtf",
    "image/svg+xml",
    "application/msword",
    "application/rtf",
    "application/vnd.oasis.opendocument.spreadsheet",
    "application/vnd.oasis.opendocument.text",
    "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
];

/// A format that the driver can only name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Foreign {
    Zpl,
    Epl,
    Cpcl,
    Tspl,
    EscPos,
    Pcl,
    /// cupsd converts it before `doctopj` sees it.
    PostScript,
    Html,
    Svg,
    Rtf,
    MicrosoftOffice,
    OpenDocument,
    Xps,
    Zip,
    JpegXl,
    Jpeg2000,
}

impl Foreign {
    /// Its usual name, which is the same in every language.
    pub fn name(self) -> &'static str {
        match self {
            Self::Zpl => "ZPL",
            Self::Epl => "EPL",
            Self::Cpcl => "CPCL",
            Self::Tspl => "TSPL",
            Self::EscPos => "ESC/POS",
            Self::Pcl => "PCL",
            Self::PostScript => "PostScript",
            Self::Html => "HTML",
            Self::Svg => "SVG",
            Self::Rtf => "RTF",
            Self::MicrosoftOffice => "Microsoft Office",
            Self::OpenDocument => "OpenDocument",
            Self::Xps => "XPS",
            Self::Zip => "ZIP",
            Self::JpegXl => "JPEG XL",
            Self::Jpeg2000 => "JPEG 2000",
        }
    }

    fn cure(self) -> &'static str {
        match self {
            Self::Zpl | Self::Epl | Self::Cpcl | Self::Tspl | Self::EscPos | Self::Pcl => {
                tr!("It is meant for another make of printer. Choose PDF or PNG in the program that made it")
            }
            Self::Html | Self::Svg => tr!("Open it in a web browser, and print it from there"),
            Self::PostScript | Self::Rtf | Self::MicrosoftOffice | Self::OpenDocument | Self::Xps => {
                tr!("Open it, and print it from there or save it as a PDF file")
            }
            Self::Zip => tr!("Unpack it, and print the files that it holds"),
            Self::JpegXl | Self::Jpeg2000 => tr!("Save it as a PNG or JPEG file"),
        }
    }

    /// Why a file does not print, and the cure. It follows "Cannot print the document:".
    pub fn refusal(self) -> String {
        tr!(
            "its format is {name}, which this driver does not draw. {cure}",
            name = self.name(),
            cure = self.cure()
        )
    }

    /// What to tell a user whose file has printed as text.
    pub fn warning(self) -> String {
        tr!(
            "The file's format is {name}, which this driver does not draw, so its source was printed as text. {cure}",
            name = self.name(),
            cure = self.cure()
        )
    }

    /// What to tell a user whose job, which begins with `head`, has passed no filter.
    pub(crate) fn raw_warning(self, head: &[u8]) -> Option<String> {
        // Brother's ESC/P may begin as ESC/POS does, but it has none of these cuts, pictures and codes.
        const ONLY_ESC_POS: [&[u8]; 7] =
            [b"\x1DV\0", b"\x1DV\x01", b"\x1DVA", b"\x1DVB", b"\x1Dv0", b"\x1D(k", b"\x1D(L"];
        (self != Self::EscPos || ONLY_ESC_POS.iter().any(|command| find(head, command))).then(|| {
            tr!(
                "The job goes to the printer as it is, but its format seems to be {name}. {cure}",
                name = self.name(),
                cure = self.cure()
            )
        })
    }

    /// Whether it holds other files.
    pub(super) fn is_container(self) -> bool {
        matches!(self, Self::MicrosoftOffice | Self::OpenDocument | Self::Xps | Self::Zip)
    }

    pub(super) fn of(head: &[u8]) -> Option<Self> {
        Some(match head {
            [b'P', b'K', 3, 4, ..] => Self::of_archive(head),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => Self::MicrosoftOffice,
            [0xFF, 0x0A, ..] | [0, 0, 0, 12, b'J', b'X', b'L', b' ', ..] => Self::JpegXl,
            [0xFF, 0x4F, 0xFF, 0x51, ..] | [0, 0, 0, 12, b'j', b'P', b' ', b' ', ..] => Self::Jpeg2000,
            [b'%', b'!', ..] | [4, b'%', b'!', ..] | [0xC5, 0xD0, 0xD3, 0xC6, ..] => Self::PostScript,
            [0x1B, b'%', b'-', ..] if find(head, b"\n%!") => Self::PostScript,
            [0x1B, b'%', b'-', ..] | [0x1B, b'E', 0x1B, ..] => Self::Pcl,
            _ if is_esc_pos(head) => Self::EscPos,
            _ => return Self::of_source(text::ascii_of(head).to_ascii_lowercase().trim_start()),
        })
    }

    /// An archive's first entries have their names in the clear.
    fn of_archive(head: &[u8]) -> Self {
        let has_any = |names: &[&str]| names.iter().any(|name| find(head, name.as_bytes()));
        if has_any(&["mimetypeapplication/vnd.oasis.opendocument"]) {
            Self::OpenDocument
        } else if has_any(&[".fdseq", ".fpage"]) {
            Self::Xps
        } else if has_any(&["[Content_Types].xml", "_rels/", "docProps/"]) {
            Self::MicrosoftOffice
        } else {
            Self::Zip
        }
    }

    /// `source` is in lower case. A text that only speaks of a language does not begin as that language does.
    fn of_source(source: &str) -> Option<Self> {
        let has_line = |start: &str| source.lines().any(|line| line.trim_start().starts_with(start));
        let first = source.lines().next()?;
        let is_epl_field = |line: &str| {
            let mut values = line.strip_prefix(['a', 'b']).unwrap_or_default().split(',');
            line.ends_with('"')
                && values.by_ref().take(3).all(|it| it.parse::<u16>().is_ok())
                && values.count() > 3
        };
        Some(match () {
            () if source.starts_with("{\\rtf") => Self::Rtf,
            () if source.starts_with('<') => return Self::of_markup(source),
            () if (first.contains("^xa") || has_line("^xa")) && source.matches('^').count() > 2 => Self::Zpl,
            () if first.starts_with("~dg") => Self::Zpl,
            () if source.lines().any(|line| line.starts_with("! ") && line.contains(" 200 200 ")) => {
                Self::Cpcl
            }
            () if has_line("size ") && source.lines().any(|line| line.trim() == "cls") => Self::Tspl,
            () if source.lines().any(|line| line.trim() == "n") && source.lines().any(is_epl_field) => {
                Self::Epl
            }
            () => return None,
        })
    }

    /// The first element tells. Any other XML is plain text.
    fn of_markup(mut source: &str) -> Option<Self> {
        const HTML_STARTS: [&str; 12] =
            ["html", "head", "body", "meta", "title", "style", "link", "div", "table", "p", "h1", "center"];
        while let Some((_, end)) = [("<!--", "-->"), ("<?", "?>")].iter().find(|it| source.starts_with(it.0))
        {
            source = source.split_once(end)?.1.trim_start();
        }
        let tag = source.strip_prefix("<!doctype").or(source.strip_prefix('<'))?.trim_start();
        match tag.split(|c: char| !c.is_ascii_alphanumeric()).next()? {
            "svg" => Some(Self::Svg),
            name => HTML_STARTS.contains(&name).then_some(Self::Html),
        }
    }
}

/// It begins with a reset, or with a command that aligns or styles a receipt's first line.
fn is_esc_pos(head: &[u8]) -> bool {
    let is_start = matches!(
        head,
        [0x1B, b'@', ..]
            | [0x1B, b'a' | b'E' | b'M' | b'=', 0..=2, ..]
            | [0x1B, b'!' | b't', ..]
            | [0x1D, b'!' | b'v' | b'(', ..]
    );
    // Text that a till's program has padded with a cut.
    is_start
        || (text::is_text(head)
            && [b"\x1DV\0", b"\x1DV\x01", b"\x1DVA", b"\x1DVB"].iter().any(|cut| find(head, *cut)))
}
