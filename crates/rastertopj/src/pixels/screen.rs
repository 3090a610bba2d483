//! The blue-noise screen for tones, with the curve that allows for the spread of thermal dots.

/// The screen repeats after so many dots, both ways.
pub(crate) const SIDE: usize = 96;
/// Up to 2% of ink gives no dot.
pub(crate) const NEAR_WHITE: u8 = 5;
/// From 98% there is no hole.
pub(crate) const NEAR_BLACK: u8 = 250;

/// The order in which the cells take a dot as the tone darkens.
static RANKS: [[u16; SIDE]; SIDE] = include!(concat!(env!("OUT_DIR"), "/screen_ranks.rs"));

static THRESHOLDS: [[u8; SIDE]; SIDE] = {
    let mut by_rank = [0; SIDE * SIDE];
    let (mut rank, mut ink) = (0, NEAR_WHITE);
    while rank < by_rank.len() {
        while dots_for(ink + 1) <= rank {
            ink += 1;
        }
        by_rank[rank] = ink;
        rank += 1;
    }
    let mut thresholds = [[0; SIDE]; SIDE];
    let mut cell = 0;
    while cell < by_rank.len() {
        thresholds[cell / SIDE][cell % SIDE] = by_rank[RANKS[cell / SIDE][cell % SIDE] as usize];
        cell += 1;
    }
    thresholds
};

/// The screen's dots for a grey: t - 0.8 t² (1 - t) of them, where t runs from near-white to near-black.
const fn dots_for(ink: u8) -> usize {
    let (t, full) = ((ink - NEAR_WHITE) as u64, (NEAR_BLACK - NEAR_WHITE) as u64);
    let (share, whole) = (5 * t * full * full - 4 * t * t * (full - t), 5 * full * full * full);
    ((share * (SIDE * SIDE) as u64 + whole / 2) / whole) as usize
}

/// For row `y` of the page. A pixel is printed when its ink is above its threshold.
pub(crate) fn thresholds(y: usize) -> &'static [u8; SIDE] {
    &THRESHOLDS[y % SIDE]
}
