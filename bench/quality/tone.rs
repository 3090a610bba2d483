//! Tone error on a ramp from white to black.

use super::sheet::Sheet;
use super::{print_percentages, print_table_head};
use crate::picture::Picture;
use crate::tools::{PJ_763, Result, Workshop};

/// Dots across for each of the 256 levels.
const LEVEL_WIDTH: usize = 8;
/// The ramp is measured in windows of this many levels, short of its top and bottom edges.
const WINDOW_LEVELS: usize = 4;
const HEIGHT: usize = 200;
const EDGE: usize = 8;
/// The share of a neighbour's square under a round dot that just covers its own.
const SPILL: f64 = (std::f64::consts::FRAC_PI_2 - 1.0) / 4.0;

pub fn measure(shop: &Workshop) -> Result<()> {
    let mut sheet = Sheet::new(PJ_763);
    let area =
        sheet.paste(&Picture::from_fn(256 * LEVEL_WIDTH, HEIGHT, |x, _| !((x / LEVEL_WIDTH) as u8)))?;
    let ramps = sheet.print(shop)?.halftones.map(|page| page.crop(area));
    let errors = |spill, autos_aim: fn(f64) -> f64| {
        std::array::from_fn(|method| {
            error(&ramps[method], spill, if method == 0 { autos_aim } else { |ink| ink })
        })
    };
    print_table_head("Tone error");
    print_percentages("Round dots, against the ink asked for", errors(SPILL, |ink| ink));
    print_percentages("Square dots, against the ink asked for", errors(0.0, |ink| ink));
    print_percentages("Square dots, with `Auto` against its curve", errors(0.0, stated_curve));
    Ok(())
}

pub fn stated_curve(ink: f64) -> f64 {
    let t = ((ink - 0.02) / 0.96).clamp(0.0, 1.0);
    t - 0.8 * t * t * (1.0 - t)
}

/// The root mean square, over the windows, of the paper covered less the `aim` for their ink.
fn error(ramp: &Picture, spill: f64, aim: fn(f64) -> f64) -> f64 {
    let covered = |x: usize, y: usize| {
        let neighbours = [(x.wrapping_sub(1), y), (x + 1, y), (x, y - 1), (x, y + 1)];
        let spilt = neighbours.iter().filter(|&&(x, y)| ramp.at(x, y) == 0).count() as f64 * spill;
        if ramp.at(x, y) == 0 { 1.0 } else { spilt }
    };
    let (width, windows) = (WINDOW_LEVELS * LEVEL_WIDTH, 256 / WINDOW_LEVELS);
    let squares = (0..windows).map(|window| {
        let dots =
            (window * width..(window + 1) * width).flat_map(|x| (EDGE..HEIGHT - EDGE).map(move |y| (x, y)));
        let excess: f64 = dots.map(|(x, y)| covered(x, y) - aim((x / LEVEL_WIDTH) as f64 / 255.0)).sum();
        (excess / (width * (HEIGHT - 2 * EDGE)) as f64).powi(2)
    });
    (squares.sum::<f64>() / windows as f64).sqrt()
}
