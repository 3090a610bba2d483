//! Finds the places in a row where something stands out from a flat background.

use std::ops::Range;

use super::WORD;
use super::level::{Background, Level};
use super::stencil::packed;
use crate::pixels::pack::dot;
use crate::render::halftone::auto::rules::{DEEP, LIGHT, NEAR_BLACK, NEAR_WHITE};
use crate::render::halftone::auto::window::{Greys, Window};
use crate::render::vectors::widest;

/// A pixel is compared with the ones this far to its right and below it.
const PROBE: usize = 4;
/// A drawn gradient changes by no more than this over that distance, and only in one direction.
const FLAT_STEP: u8 = 3;
/// JPEG and enlarging leave the middle of a thick stroke uneven by up to one part in so many.
const CORE_SHARE: u8 = 16;
/// What a letter needs to stand out. Resampling leaves an echo of a tenth of full contrast beside an edge.
const LEAST_CONTRAST: u8 = 32;
/// The same on paper, where it is also what the rules ask of a drawn stroke.
const LEAST_CORE: u8 = 16;
/// The rules take the thinner parts of a paler anti-aliased letter for noise.
const FAINT: u8 = 64;
/// A letter's edge rises within so many dots, even in a picture that was enlarged eight times.
const EDGE: usize = 8;
/// White on a paler tone is a gap between the cells of a table, more often than it is a letter.
const PALEST_UNDER_LIGHT: u8 = 56;
/// In eights of pixels: a shorter stretch of black is the bar of a letter, and no background.
const LEAST_BLACK: usize = 4;
/// The rule for edges cuts what has this contrast on black.
const PLAIN_ON_BLACK: u8 = NEAR_BLACK - NEAR_WHITE;

/// A pixel of a shape, and the level that parts the shape from its background.
pub(super) type Seed = ([usize; 2], Level);

#[derive(Debug, Default)]
pub(super) struct Seeds {
    y: usize,
    /// For each eight pixels of the row: 0, unless they are flat.
    flats: Vec<u8>,
    /// A bit for each pixel that differs much from one of those below it. Every row is below some searched one.
    brinks: Vec<u8>,
}

/// A side of a flat stretch, in eights of pixels. Letters that fill their cell may be seen from one side only.
#[derive(Clone, Debug)]
pub(super) enum Outlook {
    /// What lies between two flat stretches, as seen from the first and from the second.
    Right(Range<usize>),
    Left(Range<usize>),
    /// The flat stretch itself.
    Down(Range<usize>),
}

impl Seeds {
    /// The places in row `y` that may each give a seed.
    pub(super) fn outlooks(&mut self, window: &mut Window, y: usize) -> Vec<Outlook> {
        self.measure(window, y);
        let (mut outlooks, mut start) = (Vec::new(), 0);
        let (ink, greys) = (window.row(y).pixels(), window.row(y).greys);
        // Sharp black on one light tint needs no more than the halo that the rule for edges clears.
        let is_tint = |ink: u8| ink > NEAR_WHITE && (ink > LIGHT || greys != Greys::One(ink));
        // White paper lies around the bitmap.
        let (mut uneven, mut looks_right) = (None, true);
        for stretch in self.flats.chunk_by(|a, b| a == b) {
            let eights = start..start + stretch.len();
            start = eights.end;
            if stretch[0] == 0 {
                outlooks.extend(looks_right.then(|| Outlook::Right(eights.clone())));
                uneven = Some(eights);
                continue;
            }
            let [first, last] = [ink[8 * eights.start], ink[8 * eights.end - 1]];
            let is_stroke = first >= NEAR_BLACK && eights.len() < LEAST_BLACK;
            looks_right = !is_stroke && (last <= NEAR_WHITE || is_tint(last));
            if is_tint(first) && !is_stroke {
                outlooks.extend(uneven.take().map(Outlook::Left));
                outlooks.push(Outlook::Down(eights));
            }
        }
        outlooks
    }

    fn measure(&mut self, window: &mut Window, y: usize) {
        window.unpack(y.saturating_sub(EDGE)..y + PROBE + EDGE);
        self.y = y;
        let bytes = window.width().div_ceil(WORD) * WORD / 8;
        self.flats.resize(bytes, 0);
        self.brinks.resize(bytes, 0);
        let (row, lower) = (window.row(y), [2, 1, 0].map(|up| window.row(y + PROBE - up)));
        let words = self.flats.as_chunks_mut().0.iter_mut().zip(self.brinks.as_chunks_mut().0);
        widest(
            #[inline(always)]
            || {
                for (left, (flats, brinks)) in (0..).step_by(WORD).zip(words) {
                    let (here, right) = (row.word::<WORD>(left), row.word::<WORD>(left + PROBE as isize));
                    let [first, second, below] =
                        [lower[0].word(left), lower[1].word(left), lower[2].word(left)];
                    let [mut level_across, mut level_down, mut are_brinks] = [[0; WORD]; 3];
                    for x in 0..WORD {
                        let step = |other: &[u8; WORD]| here[x].max(other[x]) - here[x].min(other[x]);
                        level_across[x] = dot(step(right) == 0);
                        level_down[x] = dot((step(below) == 0) & (step(right) <= FLAT_STEP));
                        are_brinks[x] = dot(step(first).max(step(second)).max(step(below)) >= LEAST_CONTRAST);
                    }
                    *flats =
                        (whole_bytes(packed(&level_across)) | whole_bytes(packed(&level_down))).to_be_bytes();
                    *brinks = packed(&are_brinks).to_be_bytes();
                }
            },
        );
    }

    /// The first seed in that direction, in the pixels as they are now.
    pub(super) fn seed(&self, window: &Window, outlook: Outlook) -> Option<Seed> {
        let (y, ink) = (self.y, window.row(self.y).pixels());
        let seed = match outlook {
            Outlook::Right(eights) => {
                let (start, end) = (8 * eights.start, 8 * eights.end + PROBE);
                // White paper lies around the bitmap.
                match start.checked_sub(1).map_or(0, |x| ink[x]) {
                    ..=NEAR_WHITE => on_paper(window, [start, y]),
                    // The ripples of a JPEG lie between the flat stretch and the letter.
                    tint => in_row(ink, y, tint, (start..end).take(WORD), 1),
                }
            }
            Outlook::Left(eights) => {
                in_row(ink, y, ink[8 * eights.end], (8 * eights.start..8 * eights.end).rev().take(WORD), -1)
            }
            Outlook::Down(eights) => {
                let below = |x: usize, rows: Range<usize>| {
                    rows.map(move |down| ([x, y + down], window.row(y + down).pixels()[x]))
                };
                // A brink that is eight pixels wide is the end of the background, or a rule that a dark one would hide.
                let is_rule =
                    |x: usize| ink[x] > LIGHT && window.row(y + PROBE + EDGE - 1).pixels()[x] == ink[x];
                let leads_to_shape =
                    |&at: &usize| self.brinks[at] != 0 && (self.brinks[at] != u8::MAX || is_rule(8 * at));
                let at = eights.into_iter().find(leads_to_shape)?;
                let x = 8 * at + self.brinks[at].leading_zeros() as usize;
                on_tint(
                    ink[x],
                    below(x, 1..PROBE + EDGE)
                        .skip_while(|(_, other)| other.abs_diff(ink[x]) < LEAST_CONTRAST),
                )
            }
        };
        seed.filter(|([x, _], _)| *x < window.width())
    }
}

/// The lowest bit of each byte that has all its bits set.
#[inline(always)]
fn whole_bytes(bits: u64) -> u64 {
    [4, 2, 1].iter().fold(bits, |bits, shift| bits & (bits >> shift)) & u64::from_ne_bytes([1; 8])
}

/// Looks in a word of pixels for what the rules for single pixels would screen: a thick or a faint grey stroke.
fn on_paper(window: &Window, [left, y]: [usize; 2]) -> Option<Seed> {
    let rows = [0, PROBE / 2, PROBE].map(|down| window.row(y + down));
    let (cores, [broadest, darkest]) = widest(
        #[inline(always)]
        || {
            let (mut lows, mut highs) = ([u8::MAX; WORD], [0; WORD]);
            for row in rows {
                for right in [0, 1, PROBE / 2, PROBE] {
                    let ink = row.word::<WORD>((left + right) as isize);
                    (0..WORD).for_each(|x| (lows[x], highs[x]) = (ink[x].min(lows[x]), ink[x].max(highs[x])));
                }
            }
            let mut cores = [0; WORD];
            for x in 0..WORD {
                let is_level = highs[x].wrapping_sub(lows[x]) <= lows[x] / CORE_SHARE;
                cores[x] = dot(is_level & (lows[x] >= LEAST_CORE) & (highs[x] < NEAR_BLACK));
            }
            (packed(&cores), [lows, highs].map(|inks| inks.iter().fold(0, |most, &ink| ink.max(most))))
        },
    );
    if cores == 0 {
        // A blurred stroke has no level core, but half of its ink over the same width.
        let limit = if broadest >= darkest / 2 { DEEP } else { FAINT };
        return (LEAST_CORE..limit).contains(&darkest).then(|| crest(window, [left, y], limit))?;
    }
    let x = left + cores.leading_zeros() as usize;
    Some(([x, y], Level::of(Background::PAPER, rows[0].pixels()[x])))
}

/// The darkest pixel in a word, unless it may be the fringe or a ripple of something darker above or below.
fn crest(window: &Window, [left, y]: [usize; 2], limit: u8) -> Option<Seed> {
    let darkest =
        |y: usize| window.row(y).word::<WORD>(left as isize).iter().fold(0, |most, &ink| ink.max(most));
    let (peak, row) = (y..y + PROBE).map(|y| (darkest(y), y)).max()?;
    let mut around = (y.saturating_sub(EDGE)..y + PROBE + EDGE).step_by(2);
    if peak < LEAST_CORE || around.any(|y| darkest(y) >= limit.min(peak.saturating_add(peak / 2))) {
        return None;
    }
    let x = window.row(row).word::<WORD>(left as isize).iter().position(|&ink| ink == peak)?;
    Some(([left + x, row], Level::of(Background::PAPER, peak)))
}

/// Looks for a sharp edge in `columns` of row `y`, which run in the `direction` of 1 or -1.
fn in_row(
    ink: &[u8],
    y: usize,
    tint: u8,
    mut columns: impl Iterator<Item = usize>,
    direction: isize,
) -> Option<Seed> {
    let edge = columns.find(|&x| ink[x].abs_diff(tint) >= LEAST_CONTRAST)?;
    let onwards = |steps: isize| edge.saturating_add_signed(steps * direction);
    let is_sharp = ink[onwards(-(EDGE as isize))].abs_diff(tint) < LEAST_CONTRAST / 2;
    is_sharp.then(|| on_tint(tint, (0..EDGE as isize).map(onwards).map(|x| ([x, y], ink[x]))))?
}

/// The seed among the pixels of an `edge`, each a place and its ink, which lead into a shape.
fn on_tint(tint: u8, edge: impl Iterator<Item = ([usize; 2], u8)> + Clone) -> Option<Seed> {
    let background = Background::under(edge.clone().next()?.1, tint);
    let (at, peak) = edge.map(|(at, ink)| (at, background.contrast(ink))).max_by_key(|(_, peak)| *peak)?;
    let is_gap = background.has_light_letters() && tint < PALEST_UNDER_LIGHT;
    let is_plain = tint >= NEAR_BLACK && peak >= PLAIN_ON_BLACK;
    (peak >= LEAST_CONTRAST && !is_gap && !is_plain).then(|| (at, Level::of(background, peak)))
}
