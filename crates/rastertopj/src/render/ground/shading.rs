//! Lettering on flat, drawn shading, as in tables and screenshots.
//!
//! Letters that are darker than their ground print black in a white rim, and lighter ones white in a black rim.

use std::ops::Range;

use super::extremes::{highest, lowest};
use super::flats::Flats;
use crate::geometry::{Dpi, Rect};
use crate::pixels::pack::dot;
use crate::pixels::{Greymap, WHITE};

const RIM_MM: f64 = 1.5;
/// The middle of a stroke is this near to its fringe.
const FRINGE_MM: f64 = 0.3;
/// Rims are worked out in cells of so many pixels a side, which saves most of the time.
const CELL: usize = 4;
/// The halftone takes grey for a stroke unless it is more than twice this many cells wide.
const SLIVER_REACH: i32 = 1;
/// The greys that the halftone screens.
const TINTS: Range<u8> = 6..250;
/// White on a paler ground is a gap between the cells of a table, more often than it is lettering.
const PALEST_DARK: u8 = 190;
/// What a stroke needs to stand out from its ground.
const LEAST_CONTRAST: u8 = 40;
/// Grounds that differ by no more than this are one.
const LIKE_GREY: u8 = 12;
/// Shading is searched for in blocks of so many pixels of a row.
const PROBE: usize = 16;
/// The share of a shaded part of the page, in per cent, that lies in flat blocks.
const LEAST_FLAT: i64 = 4;

pub(super) struct Shading {
    flats: Flats,
    /// In cells, and in pixels.
    rim: i32,
    fringe: i32,
    /// The parts of the page that have shading, from the top. Each begins and ends with whole cells.
    bands: Vec<Rect>,
}

impl Shading {
    pub(super) fn of(page: &Greymap, dpi: Dpi) -> Self {
        let (flats, cell) = (Flats::new(dpi), CELL as i32);
        let mut bands: Vec<(Rect, i64)> = Vec::new();
        // Any shading that can hold a letter is several rows tall.
        for y in (0..page.size()[1]).step_by(CELL / 2) {
            let is_tint = |block: &[u8]| TINTS.contains(&block[0]) && *block == [block[0]; PROBE];
            let mut blocks = page.row(y).chunks_exact(PROBE).enumerate().filter(|(_, block)| is_tint(block));
            let Some((first, _)) = blocks.next() else { continue };
            let (count, last) = blocks.fold((1, first), |(count, _), (last, _)| (count + 1, last));
            let found = Rect::new(
                (first * PROBE) as i32..((last + 1) * PROBE) as i32,
                y / cell * cell..y / cell * cell + cell,
            );
            let pixels = (count * PROBE * CELL / 2) as i64;
            // Letters may hide the shading for some rows, but white paper ends it.
            let goes_on = |band: &Rect| {
                let between = &page.row((band.bottom + found.top).min(2 * y) / 2)
                    [found.left as usize..found.right as usize];
                let gap = found.top - band.bottom;
                gap <= 4 * cell
                    || (gap <= flats.tallest
                        && 2 * between.iter().filter(|&&grey| grey == WHITE).count() < between.len())
            };
            match bands.last_mut().filter(|(band, _)| goes_on(band)) {
                Some((band, flat)) => (*band, *flat) = (band.union(found), *flat + pixels),
                None => bands.push((found, pixels)),
            }
        }
        // A photograph has a flat spot here and there, and a grey rule is too thin to hold a letter.
        let is_shaded =
            |(band, flat): &(Rect, i64)| 100 * flat >= LEAST_FLAT * band.area() && band.height() > 2 * cell;
        let margin = [flats.tallest / cell * cell, 2 * cell];
        let bands = bands
            .into_iter()
            .filter(is_shaded)
            .filter_map(|(band, _)| band.grown(margin).intersection(page.bounds()));
        Self { rim: dpi.mm(RIM_MM) / cell, fringe: dpi.mm(FRINGE_MM), bands: bands.collect(), flats }
    }

    /// Shortens `rows` to those that are treated alike. Returns `None` if they stay as they are.
    pub(super) fn clear(&self, page: &Greymap, rows: &mut Range<i32>) -> Option<Vec<u8>> {
        let band = *self.bands.iter().find(|band| band.bottom > rows.start)?;
        if band.top > rows.start {
            rows.end = rows.end.min(band.top);
            return None;
        }
        rows.end = rows.end.min(band.bottom);
        let cell = CELL as i32;
        let reach = self.flats.tallest + cell * (self.rim + 3 * SLIVER_REACH);
        let part = Rect { top: (rows.start - reach) / cell * cell, bottom: rows.end + reach, ..band }
            .intersection(band)?;
        let mut patch = page.cropped(part);
        self.clear_patch(&mut patch)?;
        let mut strip = rows.clone().map(|y| page.row(y)).collect::<Vec<_>>().concat();
        for (y, row) in rows.clone().zip(strip.chunks_mut(page.size()[0] as usize)) {
            row[part.left as usize..part.right as usize].copy_from_slice(patch.row(y - part.top));
        }
        Some(strip)
    }

    /// Returns `None` if the patch has no lettering.
    fn clear_patch(&self, patch: &mut Greymap) -> Option<()> {
        let width = patch.size()[0] as usize;
        let grounds = self.flats.grounds(patch.pixels(), width);
        let [darker, lighter] = [0, WHITE].map(|ink| self.strokes(patch.pixels(), &grounds, width, ink));
        for (strokes, others) in [(&darker, &lighter), (&lighter, &darker)] {
            strokes.iter().for_each(|strokes| strokes.press(others.as_ref(), &grounds, patch.pixels_mut()));
        }
        darker.iter().for_each(|strokes| strokes.remove_slivers(&grounds, patch.pixels_mut()));
        darker.or(lighter).map(drop)
    }

    /// The strokes that are nearer to `ink`, which is black or white, than their ground is.
    fn strokes(&self, pixels: &[u8], grounds: &[u8], width: usize, ink: u8) -> Option<Strokes> {
        let palest = if ink == WHITE { PALEST_DARK } else { TINTS.end - 1 };
        let contrasts = combined(grounds, pixels, move |ground, pixel| {
            dot((ground >= TINTS.start) & (ground <= palest)) & (ground ^ ink).saturating_sub(pixel ^ ink)
        });
        if contrasts.iter().fold(0, |most, &contrast| contrast.max(most)) < LEAST_CONTRAST {
            return None;
        }
        let depths = combined(grounds, &contrasts, move |ground, contrast| {
            dot(contrast >= LEAST_CONTRAST) & !(ground ^ ink)
        });
        let around = |values: &[u8], reach| highest(&cells(values, width), width.div_ceil(CELL), reach);
        Some(Strokes {
            ink,
            width,
            in_rim: around(&contrasts, self.rim),
            depths: around(&depths, self.rim + 2 * SLIVER_REACH + 1),
            in_fringe: highest(&contrasts, width, self.fringe),
            contrasts,
        })
    }
}

/// The loops over pixels choose by masks and not by branches, so that they vectorise.
fn combined(first: &[u8], second: &[u8], combine: impl Fn(u8, u8) -> u8) -> Vec<u8> {
    let mut result = first.to_vec();
    update(&mut result, second, combine);
    result
}

#[inline(never)]
fn update(values: &mut [u8], others: &[u8], combine: impl Fn(u8, u8) -> u8) {
    for (value, &other) in values.iter_mut().zip(others) {
        *value = combine(*value, other);
    }
}

/// The largest of `values` in each cell.
fn cells(values: &[u8], width: usize) -> Vec<u8> {
    let (mut cells, mut columns) = (Vec::new(), vec![0; width.next_multiple_of(CELL)]);
    for rows in values.chunks(CELL * width) {
        columns.fill(0);
        rows.chunks(width)
            .for_each(|row| columns.iter_mut().zip(row).for_each(|(most, &value)| *most = value.max(*most)));
        cells.extend(columns.chunks_exact(CELL).map(|cell| cell[0].max(cell[1]).max(cell[2].max(cell[3]))));
    }
    cells
}

/// For each row of `cells`, the value at each of its pixels.
fn in_pixels(cells: &[u8], width: usize) -> impl Iterator<Item = Vec<u8>> {
    cells
        .chunks(width.div_ceil(CELL))
        .map(|row| row.iter().map(|&value| [value; CELL]).collect::<Vec<_>>().into_flattened())
}

struct Strokes {
    ink: u8,
    width: usize,
    /// For each pixel: how much nearer to the ink than its ground it is, and the most of that within its fringe.
    contrasts: Vec<u8>,
    in_fringe: Vec<u8>,
    /// For each cell: the most of that within a rim, and how much of the ink the ground of those strokes has.
    in_rim: Vec<u8>,
    depths: Vec<u8>,
}

/// Whether `grey` is the ground of strokes of `ink` that has this `depth`, and not a rule that runs past them.
#[inline(always)]
fn is_ground(grey: u8, ink: u8, depth: u8) -> bool {
    is_tint(grey) & (depth > 0) & (!(grey ^ ink) <= depth.saturating_add(LIKE_GREY))
}

/// `TINTS.contains`, without the branch that keeps a loop from being vectorised.
#[inline(always)]
fn is_tint(grey: u8) -> bool {
    grey.wrapping_sub(TINTS.start) < TINTS.end - TINTS.start
}

impl Strokes {
    /// Makes the strokes solid, and their rim the opposite.
    fn press(&self, others: Option<&Self>, grounds: &[u8], pixels: &mut [u8]) {
        // Resampling leaves a faint echo of the other kind beside each stroke. More than that is a picture.
        let rims = combined(
            &self.in_rim,
            others.map_or(&vec![0; self.in_rim.len()], |others| &others.in_rim),
            |ours, theirs| dot((ours >= LEAST_CONTRAST) & (theirs < LEAST_CONTRAST.max(ours / 3))) & ours,
        );
        let (ink, width) = (self.ink, self.width);
        let bands =
            in_pixels(&rims, width).zip(in_pixels(&self.depths, width)).zip(pixels.chunks_mut(CELL * width));
        for (band, ((rims, depths), rows)) in
            bands.enumerate().filter(|(_, ((rims, _), _))| rims.iter().any(|&rim| rim > 0))
        {
            for (y, row) in (band * CELL..).zip(rows.chunks_exact_mut(width)) {
                let [grounds, contrasts, peaks] =
                    [grounds, &self.contrasts, &self.in_fringe].map(|all| &all[y * width..][..width]);
                press_row(row, [grounds, contrasts, peaks, &rims, &depths], ink);
            }
        }
    }

    /// Whitens the narrow rests of shading between a rim and the paper, which the halftone would print solid.
    fn remove_slivers(&self, grounds: &[u8], pixels: &mut [u8]) {
        let (width, columns) = (self.width, self.width.div_ceil(CELL));
        // The lightest pixel around each cell, if all but the areas that are wide enough were white.
        let lightest =
            lowest(&highest(&cells(pixels, width), columns, SLIVER_REACH), columns, SLIVER_REACH + 1);
        let depths = combined(&self.depths, &lightest, |depth, lightest| dot(lightest >= TINTS.end) & depth);
        let bands = pixels.chunks_mut(CELL * width).zip(grounds.chunks(CELL * width));
        for (depths, (rows, grounds)) in in_pixels(&depths, width).zip(bands) {
            for (row, grounds) in rows.chunks_mut(width).zip(grounds.chunks(width)) {
                whiten_row(row, grounds, &depths);
            }
        }
    }
}

#[inline(never)]
fn press_row(row: &mut [u8], values: [&[u8]; 5], ink: u8) {
    let [grounds, contrasts, peaks, rims, depths] = values;
    let strokes = contrasts.iter().zip(peaks).zip(rims);
    for (((pixel, &ground), &depth), ((&contrast, &peak), &rim)) in
        row.iter_mut().zip(grounds).zip(depths).zip(strokes)
    {
        // Full strokes are cut half way, which keeps bars true. Faint ones are thin, and would break up there.
        let room = ground ^ ink;
        let cut = peak / 2 - (dot(peak < room - room / 8) & (peak / 16 + peak / 32));
        let is_stroke = contrast > cut.max(rim / 8).max(LEAST_CONTRAST / 2);
        let is_cleared = dot((rim > 0) & is_ground(ground, ink, depth));
        *pixel = (*pixel & !is_cleared) | (is_cleared & !(ink ^ dot(is_stroke)));
    }
}

#[inline(never)]
fn whiten_row(row: &mut [u8], grounds: &[u8], depths: &[u8]) {
    for ((pixel, &ground), &depth) in row.iter_mut().zip(grounds).zip(depths) {
        *pixel |= dot(is_tint(ground) & is_ground(*pixel, 0, depth));
    }
}
