//! The most or the least within a distance, for every value of a grid.

/// For each of `values`, which are rows of `width`, the largest within `reach` in both directions.
pub(super) fn highest(values: &[u8], width: usize, reach: i32) -> Vec<u8> {
    spread(values, width, reach, u8::max)
}

/// The same for the least.
pub(super) fn lowest(values: &[u8], width: usize, reach: i32) -> Vec<u8> {
    spread(values, width, reach, u8::min)
}

/// Each step about doubles the distance that is covered.
fn spread(values: &[u8], width: usize, reach: i32, extreme: impl Fn(u8, u8) -> u8) -> Vec<u8> {
    let (mut result, mut scratch, mut covered) = (values.to_vec(), vec![0; values.len()], 0);
    while covered < reach as usize {
        let step = (covered + 1).min(reach as usize - covered);
        pass(&result, step * width, &mut scratch, &extreme);
        scratch
            .chunks(width)
            .zip(result.chunks_mut(width))
            .for_each(|(from, to)| pass(from, step, to, &extreme));
        covered += step;
    }
    result
}

/// The `extreme` of each value and those that lie `distance` before and after it.
fn pass(from: &[u8], distance: usize, to: &mut [u8], extreme: impl Fn(u8, u8) -> u8) {
    let (len, ends) = (from.len(), distance.min(from.len()));
    if len < 2 * distance {
        to.copy_from_slice(from);
        to[ends..].iter_mut().zip(from).for_each(|(to, &before)| *to = extreme(*to, before));
        return to.iter_mut().zip(&from[ends..]).for_each(|(to, &after)| *to = extreme(*to, after));
    }
    let mut fill = |start: usize, count: usize, [before, after]: [usize; 2]| {
        let triples = from[before..].iter().zip(&from[start..]).zip(&from[after..]);
        for (to, ((&before, &here), &after)) in to[start..][..count].iter_mut().zip(triples) {
            *to = extreme(extreme(before, here), after);
        }
    };
    fill(0, distance, [0, distance]);
    fill(distance, len - 2 * distance, [0, 2 * distance]);
    fill(len - distance, distance, [len - 2 * distance, len - distance]);
}

/// `values` without the dips that are at most twice `reach` wide.
pub(super) fn closed(values: &[u8], width: usize, reach: i32) -> Vec<u8> {
    lowest(&highest(values, width, reach), width, reach)
}
