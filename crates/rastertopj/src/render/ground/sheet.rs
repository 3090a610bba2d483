//! Finds the paper in a photograph or a scan of a page.
//!
//! Paper is a large area whose grey changes only slowly, that was not drawn by a program, and that bears lettering.

use std::collections::VecDeque;

use super::blocks::Blocks;
use super::extremes::{closed, highest, lowest};
use super::lettering::is_lettering;
use super::paper::{Contrasts, Paper};
use crate::analyse::marks;
use crate::geometry::{Dpi, Rect, Scale};
use crate::pixels::pack::{dot, pack};
use crate::pixels::{Greymap, Mask};
use crate::render::vectors::widest;

/// A lighter ground prints white as it is, and nothing can be read on a darker one.
const GROUNDS: std::ops::Range<u8> = 32..250;
/// In per cent of the page: what must be grey for the search to be worth its time.
const LEAST_GREY: usize = 12;
/// In per cent of the grey ground: the least for one area of paper, and for all together.
const LEAST_AREA: usize = 5;
const LEAST_PAPER: usize = 30;
/// The ground of paper changes by at most this share, or by so many levels, from block to block.
const STEP_SHARE: u8 = 14;
const LEAST_STEP: u8 = 5;
/// A gap of twice this many blocks is bridged.
const GAP_REACH: i32 = 2;
/// A shape in a picture is at most twice the first wide, and twice the second from the next shape.
const SHAPE_REACH: i32 = 12;
const PICTURE_REACH: i32 = 7;
/// Letters are looked for in rows this far apart, which is less than the gap between two lines.
const ROW_STEP_MM: f64 = 0.2;
/// A block with less contrast holds no stroke.
const BLANK: u8 = 24;

pub(super) fn find(page: &Greymap, dpi: Dpi) -> Option<Paper> {
    if !is_partly_grey(page) {
        return None;
    }
    let blocks = Blocks::of(page, dpi);
    let grey =
        |area: &[usize]| area.iter().filter(|&&block| GROUNDS.contains(&blocks.grounds[block])).count();
    let mut areas = smooth_areas(&blocks);
    let all_grey = areas.iter().map(|area| grey(area)).sum::<usize>().max(1);
    let is_enough =
        |areas: &[Vec<usize>]| 100 * areas.iter().map(|it| grey(it)).sum::<usize>() >= LEAST_PAPER * all_grey;
    areas.retain(|area| 100 * grey(area) >= LEAST_AREA * all_grey && is_grainy(&blocks, area));
    if !is_enough(&areas) {
        return None;
    }
    areas.retain(|area| is_lettering(&marks_on(page, &blocks, area, dpi), dpi));
    is_enough(&areas).then(|| {
        let paper = tidied(&blocks, &areas.concat());
        let contrasts = Contrasts { grain: grain(&blocks, &paper), stroke: ink_contrast(&blocks, &paper) };
        Paper::new(
            page.size()[0] as usize,
            &blocks,
            (&paper, &extended_ground(&blocks, &paper)),
            contrasts,
            dpi,
        )
    })
}

/// A quick look at a few pixels, which spares drawn pages the rest. Their grey is mostly of one value.
fn is_partly_grey(page: &Greymap) -> bool {
    const SPACING: usize = 251;
    let mut counts = [0; 256];
    page.pixels().iter().step_by(SPACING).for_each(|&grey| counts[usize::from(grey)] += 1);
    let greys = &counts[GROUNDS.start.into()..GROUNDS.end.into()];
    let (grey, commonest) = (greys.iter().sum::<usize>(), greys.iter().copied().max().unwrap_or(0));
    100 * grey >= LEAST_GREY * counts.iter().sum::<usize>() && 10 * commonest < 9 * grey
}

fn is_step(blocks: &Blocks, from: usize, to: usize) -> bool {
    let [here, there] = [from, to].map(|block| blocks.grounds[block]);
    here.abs_diff(there) > (here.max(there) / STEP_SHARE).max(LEAST_STEP)
}

/// Marks the pictures on a page. They have dark shapes with sharp edges all over, which a shadow has not.
fn pictures(blocks: &Blocks) -> Vec<u8> {
    // Closing takes the strokes of large letters away too.
    let (columns, grounds) = (blocks.columns, closed(&blocks.grounds, blocks.columns, GAP_REACH + 1));
    let surroundings = closed(&grounds, columns, SHAPE_REACH);
    let is_shape = |block: usize| {
        grounds[block] < surroundings[block] - surroundings[block] / 5
            && blocks.neighbours(block).any(|other| is_step(blocks, block, other))
    };
    let shapes: Vec<u8> = (0..blocks.len()).map(|block| u8::from(is_shape(block))).collect();
    highest(&lowest(&closed(&shapes, columns, PICTURE_REACH), columns, 2 * GAP_REACH), columns, 2 * GAP_REACH)
}

/// The blocks of each area within which the ground has no step.
fn smooth_areas(blocks: &Blocks) -> Vec<Vec<usize>> {
    let (mut areas, mut is_taken) = (Vec::new(), vec![false; blocks.len()]);
    for seed in 0..blocks.len() {
        if std::mem::replace(&mut is_taken[seed], true) {
            continue;
        }
        let (mut area, mut next) = (vec![seed], 0);
        while let Some(&block) = area.get(next) {
            for other in blocks.neighbours(block) {
                let is_lit = blocks.grounds[other] >= GROUNDS.start;
                if is_lit && !is_step(blocks, block, other) && !std::mem::replace(&mut is_taken[other], true)
                {
                    area.push(other);
                }
            }
            next += 1;
        }
        areas.push(area);
    }
    areas
}

/// `paper` with the narrow gaps in it, such as the edge of a shadow or a fold, and without its pictures.
fn tidied(blocks: &Blocks, paper: &[usize]) -> Vec<usize> {
    let mut marked = vec![0; blocks.len()];
    paper.iter().for_each(|&block| marked[block] = u8::MAX);
    let (marked, pictures) = (closed(&marked, blocks.columns, GAP_REACH), pictures(blocks));
    (0..blocks.len())
        .filter(|&block| marked[block] > 0 && pictures[block] == 0 && blocks.grounds[block] >= GROUNDS.start)
        .collect()
}

/// Drawn shading is level or has one slope, and the grey of a camera or a scanner goes up and down.
fn is_grainy(blocks: &Blocks, area: &[usize]) -> bool {
    let pixels = (blocks.side * blocks.side) as u32;
    let is_bare = |block: usize| {
        // A stroke would pull the mean further below the ground than grain does.
        let ground = blocks.grounds[block];
        GROUNDS.contains(&ground)
            && blocks.contrast(block) < 3 * BLANK
            && blocks.sums[block] / pixels + 8 > ground.into()
    };
    let (mut bare, mut turns, mut open, mut speckled) = (0, 0, 0, 0);
    for &block in area.iter().filter(|&&block| blocks.neighbours(block).count() == 4) {
        if !(block - 1..=block + 1).all(is_bare) {
            continue;
        }
        let here = blocks.sums[block];
        let [across, down] =
            [1, blocks.columns].map(|step| [block - step, block + step].map(|at| blocks.sums[at]));
        bare += 1;
        turns += usize::from(
            here > across[0].max(across[1]) + pixels / 16 || here + pixels / 16 < across[0].min(across[1]),
        );
        // On a steep slope fine grain makes no turn, but it shows in the darkest pixel.
        let slope = (across[0].abs_diff(across[1]) + down[0].abs_diff(down[1])) / 4;
        let is_open = blocks.neighbours(block).all(is_bare);
        open += usize::from(is_open);
        speckled += usize::from(is_open && (u32::from(blocks.darkest[block]) + 1) * pixels + slope < here);
    }
    let mut counts = [0; 256];
    area.iter().for_each(|&block| counts[usize::from(blocks.grounds[block])] += 1);
    let is_level = counts.iter().any(|&count| 10 * count > 7 * area.len());
    // Dense lettering leaves too few bare blocks to tell by.
    if bare < 30 { !is_level } else { 100 * turns >= 8 * bare || (open >= 10 && 100 * speckled >= 75 * open) }
}

fn percentile(mut values: Vec<u8>, percent: usize) -> u8 {
    values.sort_unstable();
    values.get(values.len() * percent / 100).copied().unwrap_or(0)
}

/// The contrast that bare paper reaches.
fn grain(blocks: &Blocks, area: &[usize]) -> u8 {
    percentile(area.iter().map(|&block| blocks.contrast(block)).collect(), 10)
}

/// The contrast of the usual stroke.
fn ink_contrast(blocks: &Blocks, area: &[usize]) -> u8 {
    let least = grain(blocks, area).saturating_mul(2).clamp(BLANK, 3 * BLANK);
    percentile(area.iter().map(|&block| blocks.contrast(block)).filter(|&it| it >= least).collect(), 70)
        .max(BLANK)
}

fn marks_on(page: &Greymap, blocks: &Blocks, area: &[usize], dpi: Dpi) -> Vec<Rect> {
    let (share, [width, height]) = (255 - u32::from(ink_contrast(blocks, area) / 2), page.size());
    let mut limits = vec![0; blocks.len()];
    area.iter().for_each(|&block| limits[block] = (u32::from(blocks.grounds[block]) * share / 255) as u8);
    let (mut mask, mut bits) = (Mask::new(width), vec![0; (width as usize).div_ceil(8)]);
    let (mut row_limits, mut darker) = (vec![0; width as usize], vec![0; width as usize]);
    let step = dpi.mm(ROW_STEP_MM);
    // Rows without a block of the area have no marks.
    let rows = area.iter().map(|block| (block / blocks.columns * blocks.side) as i32);
    let (top, bottom) = rows.fold((height, 0), |(top, bottom), y| (top.min(y), bottom.max(y)));
    for y in (top..height.min(bottom + blocks.side as i32)).step_by(step as usize) {
        if y % (blocks.side as i32) < step {
            for (x, pixels) in (0..).step_by(blocks.side).zip(row_limits.chunks_mut(blocks.side)) {
                pixels.fill(limits[blocks.at(x, y)]);
            }
        }
        widest(
            #[inline(always)]
            || {
                for ((darker, pixel), limit) in darker.iter_mut().zip(page.row(y)).zip(&row_limits) {
                    *darker = dot(pixel < limit);
                }
                pack(&darker, &mut bits);
            },
        );
        mask.push(&bits, 0);
    }
    // At a quarter of the usual distance, letters stay apart.
    let in_pixels = |it: Rect| Rect { top: step * it.top, bottom: step * it.bottom, ..it };
    marks(&mask, dpi * Scale(0.25)).into_iter().map(|mark| in_pixels(mark.bounds)).collect()
}

/// Every block that is not paper gets the ground of the nearest that is, so that a picture on the page keeps its tones.
fn extended_ground(blocks: &Blocks, paper: &[usize]) -> Vec<u8> {
    let (mut grounds, mut queue) = (vec![None; blocks.len()], VecDeque::from(paper.to_vec()));
    paper.iter().for_each(|&block| grounds[block] = Some(blocks.grounds[block]));
    while let Some(block) = queue.pop_front() {
        for other in blocks.neighbours(block) {
            if grounds[other].is_none() {
                grounds[other] = grounds[block];
                queue.push_back(other);
            }
        }
    }
    grounds.into_iter().map(|ground| ground.unwrap_or(u8::MAX)).collect()
}
