//! The share of letters that have one texture, and the same as most of their line.

use std::process::Command;

use super::sheet::Sheet;
use super::tone::stated_curve;
use crate::picture::{Area, Picture};
use crate::tools::{Depth, PJ_763, Result, Workshop, print_head};

const POINTS: [usize; 7] = [9, 12, 16, 24, 36, 60, 96];
const FONTS: [&str; 2] = ["Helvetica-Bold", "Times-Bold"];
const TEXT: &str = "Rig8.a";
/// A name, and the greys of the letters and of their background.
const COLOURS: [(&str, u8, u8); 7] = [
    ("80% on white", 51, 255),
    ("50% on white", 128, 255),
    ("35% on white", 166, 255),
    ("20% on white", 204, 255),
    ("50% on 10%", 128, 230),
    ("White on 55%", 255, 115),
    ("35% on 75%", 166, 64),
];
/// A name, and Ghostscript's device and resolution for a picture. The first is CUPS raster.
const ROUTES: [(&str, Option<(&str, usize)>); 4] = [
    ("Raster through `rastertopj`", None),
    ("PNG at 300 dpi", Some(("pnggray", 300))),
    ("PNG at 120 dpi", Some(("pnggray", 120))),
    ("JPEG at 150 dpi", Some(("jpeggray", 150))),
];
/// Scaling may move an edge by a dot or two, so a letter is judged from this depth on, if it has it.
const INSIDE: usize = 3;

#[derive(Clone, Copy, PartialEq)]
enum Texture {
    Solid,
    Screened,
    Mixed,
}

/// The pixels of a connected shape, each with how far it lies from the background.
type Letter = Vec<([usize; 2], usize)>;

/// For each size: the even letters, and all.
type Counts = [[usize; 2]; POINTS.len()];

pub fn measure(shop: &Workshop) -> Result<()> {
    let (sheet, areas) = specimen(0, u8::MAX)?;
    let source = sheet.render(shop, Depth::Grey)?;
    let lines: Vec<Vec<Letter>> = areas.iter().map(|&area| letters(&source, area)).collect();
    let (mut by_colour, mut by_route) =
        ([Counts::default(); COLOURS.len()], [Counts::default(); ROUTES.len()]);
    for ((_, grey, background), by_colour) in COLOURS.into_iter().zip(&mut by_colour) {
        let (sheet, _) = specimen(grey, background)?;
        for ((_, picture), by_route) in ROUTES.into_iter().zip(&mut by_route) {
            let page = print(shop, &sheet, picture)?;
            let is_black = aligned(&page, &source);
            for (index, line) in lines.iter().enumerate() {
                let textures: Vec<_> =
                    line.iter().map(|it| texture(it, [grey, background], &is_black)).collect();
                let count = |wanted| textures.iter().filter(|&&it| it == wanted).count();
                for counts in [&mut *by_colour, &mut *by_route] {
                    counts[index / FONTS.len()][0] += count(Texture::Solid).max(count(Texture::Screened));
                    counts[index / FONTS.len()][1] += line.len();
                }
            }
        }
    }
    let sizes = POINTS.map(|points| format!("{points} pt"));
    print_head(&[&["Even letters, %"], &sizes.each_ref().map(String::as_str)[..], &["All"]].concat());
    COLOURS.iter().zip(&by_colour).for_each(|((name, ..), counts)| print_row(name, counts));
    ROUTES.iter().zip(&by_route).for_each(|((name, _), counts)| print_row(name, counts));
    print_row("All", &std::array::from_fn(|size| total(by_route.iter().map(|counts| &counts[size]))));
    Ok(())
}

fn total<'a>(counts: impl Iterator<Item = &'a [usize; 2]>) -> [usize; 2] {
    counts.fold([0; 2], |sum, count| [sum[0] + count[0], sum[1] + count[1]])
}

fn print_row(label: &str, counts: &Counts) {
    let all = total(counts.iter());
    let shares =
        counts.iter().chain([&all]).map(|&[even, all]| format!("{:.1}", 100.0 * even as f64 / all as f64));
    println!("| {label} | {} |", shares.collect::<Vec<_>>().join(" | "));
}

/// A line in each size and font, in a black frame by which a print is aligned.
fn specimen(grey: u8, background: u8) -> Result<(Sheet, Vec<Area>)> {
    let (mut sheet, mut areas) = (Sheet::new(PJ_763), Vec::new());
    sheet.draw(
        0,
        0,
        "0 0 2300 8 rectfill 0 0 8 3300 rectfill 2292 0 8 3300 rectfill 0 3292 2300 8 rectfill",
    )?;
    sheet.draw(2200, 0, "")?;
    for (points, font) in POINTS.into_iter().flat_map(|points| FONTS.map(|font| (points, font))) {
        let size = points * PJ_763.dpi / 72;
        let (width, height) = (size * 13 / 4 + 100, size + 60);
        let program = format!(
            "{background} 255 div setgray 40 0 {} {height} rectfill {grey} 255 div setgray 1 -1 scale \
            /{font} {size} selectfont 70 -{} moveto ({TEXT}) show",
            width - 40,
            30 + size * 3 / 4
        );
        let [left, top, ..] = sheet.draw(width, height, &program)?;
        areas.push([left + 40, top, width - 40, height]);
    }
    Ok((sheet, areas))
}

fn print(shop: &Workshop, sheet: &Sheet, picture: Option<(&str, usize)>) -> Result<Picture> {
    let Some((device, dpi)) = picture else { return sheet.print_raster(shop) };
    let file = sheet.save_picture(shop, device, dpi)?;
    shop.first_page(PJ_763.job(Command::new(shop.program("doctopj")), "media=A4").arg(file))
}

/// Whether the `page` has a dot at a place of the `source`.
fn aligned<'a>(page: &'a Picture, source: &Picture) -> impl Fn([usize; 2]) -> bool + use<'a> {
    let [to, from] = [page, source].map(frame);
    move |place| {
        let [x, y] = [0, 1].map(|axis| {
            let share = (place[axis] as f64 + 0.5 - from[axis][0]) / (from[axis][1] - from[axis][0]);
            (to[axis][0] + share * (to[axis][1] - to[axis][0])) as usize
        });
        page.at(x, y) == 0
    }
}

/// For each axis: the middles of the frame's two sides.
fn frame(picture: &Picture) -> [[f64; 2]; 2] {
    let across = (0..picture.width).map(|x| picture.at(x, picture.height * 9 / 10) == 0).collect();
    let down = (0..picture.height).map(|y| picture.at(picture.width * 9 / 10, y) == 0).collect();
    [across, down].map(|dots: Vec<bool>| {
        let (mut start, mut middles) = (0, Vec::new());
        for run in dots.chunk_by(|a, b| a == b) {
            middles.extend((run[0] && run.len() > 4).then_some(start as f64 + run.len() as f64 / 2.0));
            start += run.len();
        }
        [middles.first(), middles.last()].map(|middle| middle.copied().unwrap_or(0.0))
    })
}

fn letters(source: &Picture, [left, top, width, height]: Area) -> Vec<Letter> {
    let (mut rest, mut letters) = (source.crop([left, top, width, height]), Vec::new());
    let depth = |[x, y]: [usize; 2]| {
        let is_inked =
            |far: usize| (y - far..=y + far).all(|y| (x - far..=x + far).all(|x| source.at(x, y) == 0));
        (1..INSIDE).take_while(|&far| is_inked(far)).count() + 1
    };
    for seed in 0..rest.samples.len() {
        let (mut open, mut letter) = (vec![seed], Letter::new());
        while let Some(at) = open.pop() {
            if std::mem::replace(&mut rest.samples[at], u8::MAX) == 0 {
                let place = [left + at % width, top + at / width];
                letter.push((place, depth(place)));
                open.extend([at - width, at, at + width].into_iter().flat_map(|at| at - 1..=at + 1));
            }
        }
        letters.extend(Some(letter).filter(|letter| !letter.is_empty()));
    }
    letters
}

fn texture(letter: &Letter, [grey, background]: [u8; 2], is_black: impl Fn([usize; 2]) -> bool) -> Texture {
    let deepest = letter.iter().map(|&(_, depth)| depth).max().unwrap_or(0);
    let coverage = |is_inside: bool| {
        let places = || letter.iter().filter(|(_, depth)| (*depth == deepest) == is_inside);
        places().filter(|(place, _)| is_black(*place)).count() as f64 / places().count().max(1) as f64
    };
    let (inside, tone) = (coverage(true), stated_curve(f64::from(!grey) / 255.0));
    match if grey < background { inside } else { 1.0 - inside } {
        0.99.. => Texture::Solid,
        // An outline or a solid hairline darkens the rest of the letter.
        _ if (inside - tone).abs() < 0.05 && coverage(false) < tone + 0.08 => Texture::Screened,
        _ => Texture::Mixed,
    }
}
