//! Writes CUPS raster by the format's specification.

use super::manual::Area;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Version {
    V1,
    V2,
    V3,
    Pwg,
}

/// A black and white page.
#[derive(Clone, Debug)]
pub struct Raster {
    pub version: Version,
    pub big_endian: bool,
    pub color_space: u32,
    pub bits: usize,
    pub dpi: usize,
    pub copies: u32,
    pub size_name: String,
    /// In points, like the next.
    pub page_size: [f32; 2],
    pub imaging_box: [f32; 4],
    pub width: usize,
    pub height: usize,
    pub black: Vec<(usize, usize)>,
    /// Offsets in the header and the words that overwrite them.
    pub damage: Vec<(usize, u32)>,
}

impl Raster {
    /// A blank bitmap that fills the print area.
    pub fn of(area: Area) -> Self {
        Self {
            version: Version::V3,
            big_endian: false,
            color_space: 3,
            bits: 1,
            dpi: area.dpi,
            copies: 1,
            size_name: String::new(),
            page_size: area.sheet.map(|side| area.points(side)),
            imaging_box: [area.side, area.bottom, area.side + area.width(), area.bottom + area.length()]
                .map(|dots| area.points(dots)),
            width: area.width(),
            height: area.length(),
            black: Vec::new(),
            damage: Vec::new(),
        }
    }

    /// An A4 page with one dot in the corner of the print area.
    pub fn dot() -> Self {
        Self::of(Area::a4()).with(&[(0, 0)])
    }

    pub fn with(self, black: &[(usize, usize)]) -> Self {
        Self { black: black.to_vec(), ..self }
    }

    pub fn named(self, name: &str) -> Self {
        Self { size_name: name.to_owned(), ..self }
    }

    pub fn corners(&self) -> [(usize, usize); 4] {
        let (right, bottom) = (self.width - 1, self.height - 1);
        [(0, 0), (right, 0), (0, bottom), (right, bottom)]
    }

    pub fn bytes(&self) -> Vec<u8> {
        document(std::slice::from_ref(self))
    }

    fn row_bytes(&self) -> usize {
        (self.width * self.bits).div_ceil(8)
    }

    fn word(&self, value: u32) -> [u8; 4] {
        if self.big_endian { value.to_be_bytes() } else { value.to_le_bytes() }
    }

    fn header(&self) -> Vec<u8> {
        let mut header = vec![0; 1796];
        let mut put = |offset: usize, values: &[u32]| {
            let words: Vec<u8> = values.iter().flat_map(|&value| self.word(value)).collect();
            header[offset..][..words.len()].copy_from_slice(&words);
        };
        put(276, &[self.dpi as u32; 2]);
        put(340, &[self.copies]);
        put(352, &self.page_size.map(|side| side.round() as u32));
        put(
            372,
            &[self.width, self.height, 0, self.bits.min(8), self.bits, self.row_bytes()].map(|it| it as u32),
        );
        put(400, &[self.color_space]);
        if self.version != Version::Pwg {
            put(284, &self.imaging_box.map(|edge| edge as u32));
            put(428, &self.page_size.map(f32::to_bits));
            put(436, &self.imaging_box.map(f32::to_bits));
        }
        self.damage.iter().for_each(|&(offset, value)| put(offset, &[value]));
        header[1732..][..self.size_name.len()].copy_from_slice(self.size_name.as_bytes());
        match self.version {
            Version::V1 => header.truncate(420),
            Version::Pwg => header[..9].copy_from_slice(b"PwgRaster"),
            _ => {}
        }
        header
    }

    fn pixels(&self) -> Vec<u8> {
        let mut ink = vec![0; self.row_bytes() * self.height];
        for &(x, y) in &self.black {
            let at = y * self.row_bytes() + x * self.bits / 8;
            if self.bits == 1 { ink[at] |= 0x80 >> (x % 8) } else { ink[at..at + self.bits / 8].fill(0xFF) }
        }
        if self.color_space != 3 {
            ink.iter_mut().for_each(|byte| *byte = !*byte);
        }
        if matches!(self.version, Version::V1 | Version::V3) {
            return ink;
        }
        let rows: Vec<&[u8]> = ink.chunks(self.row_bytes()).collect();
        let mut packed = Vec::new();
        for rows in rows.chunk_by(|a, b| a == b).flat_map(|same| same.chunks(256)) {
            packed.push((rows.len() - 1) as u8);
            let pixels: Vec<&[u8]> = rows[0].chunks(self.bits.div_ceil(8)).collect();
            for run in pixels.chunk_by(|a, b| a == b).flat_map(|same| same.chunks(128)) {
                packed.push((run.len() - 1) as u8);
                packed.extend(run[0]);
            }
        }
        packed
    }
}

/// The pages must share a version and a byte order.
pub fn document(pages: &[Raster]) -> Vec<u8> {
    let sync = match pages[0].version {
        Version::V1 => b"RaSt",
        Version::V2 | Version::Pwg => b"RaS2",
        Version::V3 => b"RaS3",
    };
    let mut bytes = pages[0].word(u32::from_be_bytes(*sync)).to_vec();
    for page in pages {
        bytes.extend(page.header());
        bytes.extend(page.pixels());
    }
    bytes
}
