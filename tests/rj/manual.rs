//! Brother's figures for the RJ series, typed in apart from the product's own tables.

use crate::support::manual::Area;
use crate::support::raster::Raster;

/// Each series' models and pins.
pub const SERIES: [(&[&str], usize); 5] = [
    (&["RJ-2030", "RJ-2050", "RJ-2140", "RJ-2150"], 432),
    (&["RJ-3050", "RJ-3150", "RJ-3050Ai", "RJ-3150Ai"], 576),
    (&["RJ-3230B", "RJ-3250WB"], 576),
    (&["RJ-4230B", "RJ-4250WB"], 832),
    (&["RJ-4030", "RJ-4040", "RJ-4030Ai"], 832),
];

/// Series, name, real width and length in mm, id, left pins, print width, lines, pitch, top, bottom,
/// roll width, energy rank. They are from the files of Brother's paper tool. The RJ-3200's other than the
/// two of 76 mm, and the RJ-4030's roll of 58 mm, are from the tables in Brother's SDK.
const MEDIA: &str = "
    0 Roll50mm   50    0     442  28 376    0    0 24 24  50  4
    0 Roll58mm   58    0     426   0 432    0    0 24 24  58  4
    0 50x85mm    50    85    427  25 376  632  709 24 24  54  7
    0 51x26mm    50.8  25.6  422  25 382  157  229 24 24  55  7
    0 55x40mm    55    40    446   8 416  272  348 24 24  55  7
    1 Roll50mm   50    0     442 100 376    0    0 24 24  50  4
    1 Roll58mm   58    0     426  68 440    0    0 24 24  58  4
    1 Roll76mm   76.2  0     439   0 576    0    0 24 24  76  4
    1 Roll80mm   80    0     441   0 576    0    0 24 24  80  4
    1 50x85mm    50    85    427 100 376  632  709 24 24  54  5
    1 60x92mm    60    92    428  60 456  688  779 24 24  64  5
    1 76x44mm    76.2  44.4  443   0 576  307  381 24 24  80  6
    2 Roll50mm   50    0     442  97 382    0    0 24 24  50 10
    2 Roll58mm   58    0     426  68 440    0    0 24 24  58 10
    2 Roll76mm   76.2  0     439   0 576    0    0 24 24  76 10
    2 Roll80mm   80    0     441   0 576    0    0 24 24  80 10
    2 51x26mm    50.8  25.6  422  97 382  156  228 24 24  55 17
    2 50x85mm    50    85    427 100 376  632  709 24 24  54 17
    2 55x40mm    55    40    446  80 416  272  348 24 24  58 17
    2 60x92mm    60    92    428  60 456  688  779 24 24  64 17
    2 76x44mm    76.2  44.4  443   0 576  307  381 24 24  80 17
    3 Roll58mm   58    0     426 196 440    0    0 24 24  58  4
    3 Roll80mm   80    0     441 128 576    0    0 24 24  80  4
    3 Roll102mm  101.6 0     415  22 788    0    0 24 24 102  4
    3 50x85mm    50    85    427 228 376  632  709 24 24  54  7
    3 60x92mm    60    92    428 188 456  688  779 24 24  64  7
    3 80x115mm   80    115   429 108 616  864  948 28 28  84  7
    3 102x26mm   101.6 25.6  423  22 788  156  229 24  0 106  7
    3 102x50mm   101.6 49.9  419  22 788  351  423 24 24 106  7
    3 102x76mm   101.6 76.2  424  22 788  561  635 24 24 106  7
    3 102x102mm  101.6 101.6 425  22 788  764  847 24 24 106  7
    3 102x152mm  101.6 152.4 420  22 788 1123 1270 48 48 106  7
    4 Roll58mm   58    0     426 196 440    0    0 24  0  58  2
    4 Roll102mm  101.6 0     415  22 788    0    0 24  0 102  3
    4 50x85mm    50    85    427 228 376  632  709 24  0  54  6
    4 60x92mm    60    92    428 188 456  688  779 24  0  64  6
    4 80x115mm   80    115   429 108 616  864  948 28  0  84  6
    4 102x26mm   101.6 25.6  423  22 788  156  229 24  0 106  6
    4 102x50mm   101.6 49.9  419  22 788  351  423 24  0 106  6
    4 102x76mm   101.6 76.2  424  22 788  561  635 24  0 106  6
    4 102x102mm  101.6 101.6 425  22 788  764  847 24  0 106  6
    4 102x152mm  101.6 152.4 420  22 788 1123 1270 48  0 106  6
    4 115x80mm   115   80    430   0 832  592  678 24  0 118  6";

#[derive(Clone, Copy, Debug)]
pub struct Media {
    pub series: usize,
    pub name: &'static str,
    /// In points. A page on a roll is as long as A4.
    pub size: [f32; 2],
    pub id: usize,
    pub left: usize,
    pub width: usize,
    pub lines: usize,
    pub pitch: usize,
    pub top: usize,
    pub bottom: usize,
    pub roll_mm: usize,
    pub energy: usize,
}

pub fn points(mm: f32) -> f32 {
    mm * 72.0 / 25.4
}

impl Media {
    pub fn all() -> impl Iterator<Item = Self> {
        MEDIA.trim().lines().map(|line| {
            let words: Vec<_> = line.split_whitespace().collect();
            let size = [2, 3]
                .map(|at| words[at].parse().unwrap())
                .map(|mm| points(if mm > 0.0 { mm } else { 297.0 }));
            let [series, id, left, width, lines, pitch, top, bottom, roll_mm, energy] =
                [0, 4, 5, 6, 7, 8, 9, 10, 11, 12].map(|at| words[at].parse().unwrap());
            Self { series, name: words[1], size, id, left, width, lines, pitch, top, bottom, roll_mm, energy }
        })
    }

    pub fn of(model: &str, name: &str) -> Self {
        Self::all().find(|it| SERIES[it.series].0.contains(&model) && it.name == name).unwrap()
    }

    /// A blank bitmap of the print area. `lines` counts only on a roll.
    pub fn raster(&self, lines: usize) -> Raster {
        let [width, length] = self.size.map(|side| (side * 203.0 / 72.0).round() as usize);
        let side = (width - self.width).div_ceil(2);
        let (lines, length) = if self.lines == 0 { (lines, lines + 48) } else { (self.lines, length) };
        let sheet = [self.width + 2 * side, length];
        Raster::of(Area { dpi: 203, sheet, side, top: self.top, bottom: length - self.top - lines })
    }
}
