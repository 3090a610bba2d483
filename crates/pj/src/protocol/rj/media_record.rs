//! The 127 bytes that describe the paper. No manual gives their layout; Brother's paper files show it.

use byteorder::{ByteOrder, LittleEndian};

use crate::model::{Dots, EnergyRank, MediaSize, Span, Stock};

const MARK: u8 = 0x3F;
const ENERGY_RANK: usize = 1;
const WIDTH_MM: usize = 2;
const LENGTH_MM: usize = 3;
const ROLL_MM: usize = 5;
const LEFT_PINS: usize = 6;
const PRINT_WIDTH: usize = 8;
const PRINT_LENGTH: usize = 10;
const ID: usize = 21;
const NAME: usize = 77;
const PITCH: usize = 111;
const TOP: usize = 115;
const MARK_OFFSET: usize = 117;
const MARK_LENGTH: usize = 119;
const SENSOR: usize = 121;
const BOTTOM: usize = 122;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct MediaRecord(pub(super) [u8; MediaRecord::LEN]);

impl MediaRecord {
    pub(super) const LEN: usize = 127;

    pub(crate) fn of(stock: &Stock) -> Self {
        let mut bytes = [0; Self::LEN];
        let MediaSize { width_mm, length_mm } = stock.size;
        let mark = stock.black_mark.unwrap_or(Span { start: Dots(0), len: Dots(0) });
        let (sensor, name) = match stock.black_mark {
            _ if stock.is_roll() => (0, format!("{width_mm}mm")),
            mark => (if mark.is_some() { 2 } else { 1 }, format!("{width_mm}mm x {length_mm}mm")),
        };
        for (offset, value) in [
            (0, MARK),
            (ENERGY_RANK, stock.energy_rank.get()),
            (WIDTH_MM, width_mm),
            (LENGTH_MM, length_mm),
            (ROLL_MM, stock.roll_mm),
            (SENSOR, sensor),
        ] {
            bytes[offset] = value;
        }
        for (offset, dots) in [
            (LEFT_PINS, stock.pins.start),
            (PRINT_WIDTH, stock.pins.len),
            (PRINT_LENGTH, stock.lines),
            (PITCH, stock.pitch),
            (TOP, stock.top),
            (MARK_OFFSET, mark.start),
            (MARK_LENGTH, mark.len),
            (BOTTOM, stock.bottom),
        ] {
            LittleEndian::write_u16(&mut bytes[offset..], dots.0 as u16);
        }
        LittleEndian::write_u16(&mut bytes[ID..], stock.id);
        bytes[NAME..][..name.len()].copy_from_slice(name.as_bytes());
        Self(bytes)
    }

    pub(crate) fn energy_rank(&self) -> EnergyRank {
        EnergyRank(self.0[ENERGY_RANK])
    }

    pub(crate) fn size(&self) -> MediaSize {
        MediaSize { width_mm: self.0[WIDTH_MM], length_mm: self.0[LENGTH_MM] }
    }

    pub(crate) fn pins(&self) -> Span {
        Span { start: self.dots(LEFT_PINS), len: self.dots(PRINT_WIDTH) }
    }

    /// The top margin, the print length, and the bottom margin.
    pub(crate) fn along(&self) -> [Dots; 3] {
        [TOP, PRINT_LENGTH, BOTTOM].map(|offset| self.dots(offset))
    }

    fn dots(&self, offset: usize) -> Dots {
        Dots(LittleEndian::read_u16(&self.0[offset..]).into())
    }
}
