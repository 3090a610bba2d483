//! Some whole rows of a page, with the rows around them that their treatment looks at.

use std::ops::Range;

use crate::pixels::Greymap;

pub(super) struct Strip<'a> {
    pub(super) width: usize,
    /// The page's rows that `pixels` holds.
    pub(super) rows: Range<i32>,
    pub(super) pixels: &'a [u8],
    /// The pixels that were asked for.
    pub(super) wanted: Range<usize>,
}

impl<'a> Strip<'a> {
    pub(super) fn around(page: &'a Greymap, wanted: Range<i32>, reach: i32) -> Self {
        let [width, height] = page.size();
        let rows = (wanted.start - reach).max(0)..(wanted.end + reach).min(height);
        let bytes = |rows: i32| rows as usize * width as usize;
        Self {
            width: width as usize,
            pixels: &page.pixels()[bytes(rows.start)..bytes(rows.end)],
            wanted: bytes(wanted.start - rows.start)..bytes(wanted.end - rows.start),
            rows,
        }
    }
}

/// For each of `values`, which are rows of `width`, the largest within `reach` in both directions.
pub(super) fn highest(values: &[u8], width: usize, reach: i32) -> Vec<u8> {
    let spread = |from: &[u8], distance: usize, to: &mut [u8]| {
        let distance = distance.min(from.len());
        to.copy_from_slice(from);
        to[distance..].iter_mut().zip(from).for_each(|(to, &before)| *to = before.max(*to));
        to.iter_mut().zip(&from[distance..]).for_each(|(to, &after)| *to = after.max(*to));
    };
    let (mut result, mut scratch, mut covered) = (values.to_vec(), vec![0; values.len()], 0);
    while covered < reach as usize {
        let step = (covered + 1).min(reach as usize - covered);
        spread(&result, step * width, &mut scratch);
        scratch.chunks(width).zip(result.chunks_mut(width)).for_each(|(from, to)| spread(from, step, to));
        covered += step;
    }
    result
}

/// The same for the least.
pub(super) fn lowest(values: &[u8], width: usize, reach: i32) -> Vec<u8> {
    let inverted = |values: &[u8]| values.iter().map(|value| !value).collect::<Vec<_>>();
    inverted(&highest(&inverted(values), width, reach))
}

/// `values` without the dips that are at most twice `reach` wide.
pub(super) fn closed(values: &[u8], width: usize, reach: i32) -> Vec<u8> {
    lowest(&highest(values, width, reach), width, reach)
}
