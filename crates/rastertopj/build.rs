//! Ranks the cells of the `Auto` halftone's screen, which takes too long to do for each job.
//!
//! Each dot goes into the largest gap between the earlier ones, which makes blue noise. Whole numbers
//! keep the screen equal on every processor.

use std::path::Path;
use std::{env, fs, io};

const SIDE: usize = 96;
/// How far a dot repels others.
const RANGE: usize = 15;
/// The repulsion at no distance.
const FULL: u64 = 1 << 40;
/// Dots also repel along their whole row and column, so that each of those gets its share of every tone.
const IN_LINE: u64 = FULL / 400;

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let ranks = ranks();
    let rows: Vec<&[u16]> = ranks.chunks(SIDE).collect();
    let folder = env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?;
    fs::write(Path::new(&folder).join("screen_ranks.rs"), format!("{rows:?}"))
}

fn ranks() -> Vec<u16> {
    let cells = SIDE * SIDE;
    // A little disorder keeps the first dots off a grid.
    let mut crowding: Vec<u64> =
        (0..cells as u64).map(|cell| (cell * cell).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 44).collect();
    let mut ranks = vec![0; cells];
    let mut free: Vec<usize> = (0..cells).collect();
    while let Some(index) = (0..free.len()).min_by_key(|&index| crowding[free[index]]) {
        let cell = free.swap_remove(index);
        ranks[cell] = (cells - 1 - free.len()) as u16;
        let (x, y) = (cell % SIDE, cell / SIDE);
        for step in 0..SIDE {
            crowding[y * SIDE + step] += IN_LINE;
            crowding[step * SIDE + x] += IN_LINE;
        }
        for down in 0..=2 * RANGE {
            for across in 0..=2 * RANGE {
                let squared = (down.abs_diff(RANGE).pow(2) + across.abs_diff(RANGE).pow(2)) as u64;
                let wrap = |from: usize, step: usize| (from + step + SIDE - RANGE) % SIDE;
                crowding[wrap(y, down) * SIDE + wrap(x, across)] += FULL / (squared + 1).pow(2);
            }
        }
    }
    ranks
}
