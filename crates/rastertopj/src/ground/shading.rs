//! Lettering on flat, drawn shading, as in tables and screenshots.
//!
//! Letters that are darker than their ground print black in a white rim, and lighter ones white in a black rim.

use std::ops::Range;

use super::strip::{Strip, highest, lowest};
use crate::geometry::Dpi;
use crate::pixels::{Greymap, WHITE};

/// A ground has one grey over this length, which no stroke of ordinary lettering has.
const FLAT_MM: f64 = 3.0;
/// Lettering is at most this far from the bare ground above and below it.
const TALLEST_MM: f64 = 8.0;
const RIM_MM: f64 = 1.5;
/// The middle of a stroke is this near to its fringe.
const FRINGE_MM: f64 = 0.3;
/// The greys that the halftone screens.
const TINTS: Range<u8> = 6..250;
/// White on a paler ground is a gap between the cells of a table, more often than it is lettering.
const PALEST_DARK: u8 = 190;
/// What a stroke needs to stand out from its ground.
const LEAST_CONTRAST: u8 = 40;
/// The halftone takes grey that is at most twice this wide for a stroke.
const SLIVER_REACH: i32 = 4;
/// Grounds that differ by no more than this are one.
const LIKE_GREY: u8 = 12;
/// No ground is known here. A black ground is noted as the next grey.
const UNKNOWN: u8 = 0;

pub(super) struct Shading {
    flat: usize,
    tallest: i32,
    rim: i32,
    fringe: i32,
}

impl Shading {
    pub(super) fn new(dpi: Dpi) -> Self {
        Self {
            flat: dpi.mm(FLAT_MM) as usize,
            tallest: dpi.mm(TALLEST_MM),
            rim: dpi.mm(RIM_MM),
            fringe: dpi.mm(FRINGE_MM),
        }
    }

    /// Returns `None` if no shading is near these rows.
    pub(super) fn clear(&self, page: &Greymap, rows: Range<i32>) -> Option<Vec<u8>> {
        let strip = Strip::around(page, rows, self.tallest + self.rim + 2 * SLIVER_REACH);
        // Any shading that can hold a letter is several rows tall.
        let has_tint =
            |row: &[u8]| row.chunks_exact(16).any(|it| TINTS.contains(&it[0]) && *it == [it[0]; 16]);
        if !strip.pixels.chunks(strip.width).step_by(2).any(has_tint) {
            return None;
        }
        let grounds = self.grounds(&strip);
        let [darker, lighter] = [0, WHITE].map(|ink| self.strokes(&strip, &grounds, ink));
        if darker.is_none() && lighter.is_none() {
            return None;
        }
        let mut cleared = strip.pixels.to_vec();
        for (strokes, others) in [(&darker, &lighter), (&lighter, &darker)] {
            let Some(strokes) = strokes else { continue };
            for (at, (pixel, &ground)) in cleared.iter_mut().zip(&grounds).enumerate() {
                // Resampling leaves a faint echo of the other kind beside each stroke. More than that is a picture.
                let is_mixed = || {
                    others
                        .as_ref()
                        .is_some_and(|it| it.in_rim[at] >= LEAST_CONTRAST.max(strokes.in_rim[at] / 3))
                };
                if strokes.in_rim[at] >= LEAST_CONTRAST && !is_mixed() && strokes.is_on(at, ground) {
                    *pixel = if strokes.has(at, ground) { strokes.ink } else { !strokes.ink };
                }
            }
        }
        if let Some(strokes) = &darker {
            strokes.remove_slivers(&mut cleared, &grounds, strip.width);
        }
        Some(cleared[strip.wanted].to_vec())
    }

    /// The strokes that are nearer to `ink`, which is black or white, than their ground is.
    fn strokes(&self, strip: &Strip<'_>, grounds: &[u8], ink: u8) -> Option<Strokes> {
        let palest = if ink == WHITE { PALEST_DARK } else { TINTS.end - 1 };
        let contrast = |(&ground, &pixel): (&u8, &u8)| {
            if (TINTS.start..=palest).contains(&ground) {
                (ground ^ ink).saturating_sub(pixel ^ ink)
            } else {
                0
            }
        };
        let contrasts: Vec<u8> = grounds.iter().zip(strip.pixels).map(contrast).collect();
        if contrasts.iter().fold(0, |most, &contrast| contrast.max(most)) < LEAST_CONTRAST {
            return None;
        }
        let depth =
            |(&ground, &contrast): (&u8, &u8)| if contrast >= LEAST_CONTRAST { !(ground ^ ink) } else { 0 };
        let depths: Vec<u8> = grounds.iter().zip(&contrasts).map(depth).collect();
        let in_fringe = highest(&contrasts, strip.width, self.fringe);
        Some(Strokes {
            ink,
            depths: highest(&depths, strip.width, self.rim + 2 * SLIVER_REACH),
            in_rim: highest(&in_fringe, strip.width, self.rim - self.fringe),
            in_fringe,
            contrasts,
        })
    }

    /// The flat grey that each pixel lies on, if there is one both above and below it.
    fn grounds(&self, strip: &Strip<'_>) -> Vec<u8> {
        let width = strip.width;
        let mut flats = vec![UNKNOWN; strip.pixels.len()];
        strip
            .pixels
            .chunks(width)
            .zip(flats.chunks_mut(width))
            .for_each(|(row, flats)| self.mark_flats(row, flats));
        let (mut above, mut below) = (flats.clone(), flats.clone());
        self.carry(above.chunks_mut(width), width);
        self.carry(below.chunks_mut(width).rev(), width);
        let rows = strip.pixels.chunks(width).zip(flats.chunks(width));
        for ((row, flats), (above, below)) in rows.zip(above.chunks_mut(width).zip(below.chunks(width))) {
            let mut next = 0;
            while let Some(start) = flats[next..].iter().position(|&flat| flat == UNKNOWN).map(|at| next + at)
            {
                next = flats[start..].iter().position(|&flat| flat != UNKNOWN).map_or(width, |at| start + at);
                let beside = [flats[start.saturating_sub(1)], flats[next.min(width - 1)]];
                vote(&row[start..next], beside, &mut above[start..next], &below[start..next]);
            }
        }
        above
    }

    fn mark_flats(&self, row: &[u8], flats: &mut [u8]) {
        let (probe, mut at) = (self.flat / 2, 0);
        while at + probe <= row.len() {
            let grey = row[at];
            if row[at + probe - 1] != grey {
                at += probe;
                continue;
            }
            let start = at - row[..at].iter().rev().take_while(|&&other| other == grey).count();
            let end = at + row[at..].iter().take_while(|&&other| other == grey).count();
            if end - start >= self.flat {
                flats[start..end].fill(grey.max(UNKNOWN + 1));
            }
            at = end.max(at + probe);
        }
    }

    /// Hands each flat grey on to the following rows, for as far as lettering may reach.
    fn carry<'a>(&self, rows: impl Iterator<Item = &'a mut [u8]>, width: usize) {
        let (mut greys, mut lives) = (vec![UNKNOWN; width], vec![0_u8; width]);
        let life = self.tallest.min(u8::MAX.into()) as u8;
        for row in rows {
            for ((flat, grey), left) in row.iter_mut().zip(&mut greys).zip(&mut lives) {
                *left = if *flat == UNKNOWN { left.saturating_sub(1) } else { life };
                *grey = if *flat == UNKNOWN && *left > 0 { *grey } else { *flat };
                *flat = *grey;
            }
        }
    }
}

/// Settles the grounds of some `pixels` between two flat stretches of a row, and leaves them in `above`.
///
/// Letters that fill their row of a table hide its ground from above and below, so a grey `beside` them
/// is taken if more of the pixels have it.
fn vote(pixels: &[u8], beside: [u8; 2], above: &mut [u8], below: &[u8]) {
    let count = |grey: u8| pixels.iter().filter(|&&pixel| pixel == grey && grey != UNKNOWN).count();
    let (votes, beside) = beside.map(|grey| (count(grey), grey)).into_iter().max().unwrap_or_default();
    let agreeing = pixels
        .iter()
        .zip(&*above)
        .zip(below)
        .filter(|((pixel, above), below)| pixel == above && pixel == below);
    let is_beside = votes > agreeing.count();
    for (above, &below) in above.iter_mut().zip(below) {
        *above = match () {
            () if *above == UNKNOWN || below == UNKNOWN => UNKNOWN,
            () if is_beside => beside,
            () if *above == below => below,
            () => UNKNOWN,
        };
    }
}

/// Each list has a value for each pixel of a strip.
struct Strokes {
    ink: u8,
    /// How much nearer to the ink than its ground the pixel is, and the most of that within two distances.
    contrasts: Vec<u8>,
    in_fringe: Vec<u8>,
    in_rim: Vec<u8>,
    /// How much of the ink the ground of the nearby strokes has. It is 0 if there are none.
    depths: Vec<u8>,
}

impl Strokes {
    /// Whether `grey` is the ground of the nearby strokes, and not a rule that runs past them.
    fn is_on(&self, at: usize, grey: u8) -> bool {
        TINTS.contains(&grey)
            && self.depths[at] > 0
            && !(grey ^ self.ink) <= self.depths[at].saturating_add(LIKE_GREY)
    }

    fn has(&self, at: usize, ground: u8) -> bool {
        let (contrast, peak) = (u32::from(self.contrasts[at]), u32::from(self.in_fringe[at]));
        // Full strokes are cut half way, which keeps bars true. Faint ones are thin, and would break up there.
        let tenths = if 10 * peak >= 9 * u32::from(ground ^ self.ink) { 5 } else { 4 };
        10 * contrast > tenths * peak
            && contrast > u32::from(self.in_rim[at] / 8).max((LEAST_CONTRAST / 2).into())
    }

    /// Whitens the narrow rests of shading between a rim and the paper, which the halftone would print solid.
    fn remove_slivers(&self, cleared: &mut [u8], grounds: &[u8], width: usize) {
        let shaded: Vec<u8> = cleared.iter().map(|&grey| u8::from(grey < TINTS.end)).collect();
        let areas = highest(&lowest(&shaded, width, SLIVER_REACH), width, SLIVER_REACH);
        for (at, (pixel, is_area)) in cleared.iter_mut().zip(areas).enumerate() {
            if is_area == 0 && TINTS.contains(&grounds[at]) && self.is_on(at, *pixel) {
                *pixel = WHITE;
            }
        }
    }
}
