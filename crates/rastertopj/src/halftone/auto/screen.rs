//! The blue-noise screen for tones, with the curve that allows for the spread of thermal dots.

use super::TILE;
use super::rules::{NEAR_BLACK, NEAR_WHITE};

/// The order in which the cells take a dot as the tone darkens.
static RANKS: [[u16; TILE]; TILE] = include!(concat!(env!("OUT_DIR"), "/screen_ranks.rs"));

static THRESHOLDS: [[u8; TILE]; TILE] = {
    let mut by_rank = [0; TILE * TILE];
    let (mut rank, mut ink) = (0, NEAR_WHITE);
    while rank < by_rank.len() {
        while dots_for(ink + 1) <= rank {
            ink += 1;
        }
        by_rank[rank] = ink;
        rank += 1;
    }
    let mut thresholds = [[0; TILE]; TILE];
    let mut cell = 0;
    while cell < by_rank.len() {
        thresholds[cell / TILE][cell % TILE] = by_rank[RANKS[cell / TILE][cell % TILE] as usize];
        cell += 1;
    }
    thresholds
};

/// The screen's dots for a grey: t - 0.8 t² (1 - t) of them, where t runs from near-white to near-black.
const fn dots_for(ink: u8) -> usize {
    let (t, full) = ((ink - NEAR_WHITE) as u64, (NEAR_BLACK - NEAR_WHITE) as u64);
    let (share, whole) = (5 * t * full * full - 4 * t * t * (full - t), 5 * full * full * full);
    ((share * (TILE * TILE) as u64 + whole / 2) / whole) as usize
}

/// For row `y` of any tile. A pixel is printed when its ink is above its threshold.
pub(super) fn thresholds(y: usize) -> &'static [u8; TILE] {
    &THRESHOLDS[y % TILE]
}
