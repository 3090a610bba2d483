//! Real pages through `doctopj` at 200 dpi, under each of the driver's halftones.

mod list;
mod words;

pub use list::Set;

use std::path::Path;
use std::process::Command;

use crate::picture::Picture;
use crate::tools::{PJ_762, Result, Workshop, print_head};
use list::{Kind, samples};

/// Each halftone, and whether it leaves loose dots in letters.
const HALFTONES: [(&str, bool); 4] =
    [("Auto", false), ("BrBinary", false), ("BrDither", true), ("BrErrorDiffusion", true)];
/// Tones are compared in squares of 2 mm.
const TONE_BLOCK: usize = 16;

type Scores = [f64; HALFTONES.len()];

pub fn run(shop: &Workshop, folder: &Path, set: Set) -> Result<()> {
    let print_table_head = |title| print_head(&[&[title], &HALFTONES.map(|(name, _)| name)[..]].concat());
    let mut kinds = Vec::new();
    print_table_head("Sample: words read, or likeness of tones in %");
    for (kind, title) in Kind::ALL {
        let mut rows = Vec::new();
        for (place, name) in samples(kind, set) {
            rows.push(score(shop, kind, &folder.join(place).join(name))?);
            print_row(name, rows[rows.len() - 1]);
        }
        // Adding the words up keeps a page of which hardly anything is read from counting as much as the others.
        let totals = mean(&rows);
        let best = totals.into_iter().fold(f64::MIN_POSITIVE, f64::max);
        kinds.push((format!("{title} ({})", rows.len()), totals.map(|total| 100.0 * total / best)));
    }
    print_table_head("Share of the best halftone's total, %");
    kinds.iter().for_each(|(title, shares)| print_row(title, *shares));
    print_row("Mean", mean(&kinds.iter().map(|(_, shares)| *shares).collect::<Vec<_>>()));
    Ok(())
}

fn print_row(label: &str, scores: Scores) {
    println!("| {label} | {} |", scores.map(|score| format!("{score:.1}")).join(" | "));
}

fn mean(rows: &[Scores]) -> Scores {
    std::array::from_fn(|method| rows.iter().map(|row| row[method]).sum::<f64>() / rows.len() as f64)
}

fn score(shop: &Workshop, kind: Kind, file: &Path) -> Result<Scores> {
    let pages = HALFTONES.iter().map(|(name, _)| print(shop, file, name)).collect::<Result<Vec<_>>>()?;
    let truth = (kind == Kind::Form && file.extension().is_some_and(|it| it == "pdf"))
        .then(|| words::of_pdf(file))
        .transpose()?;
    let mut scores = Scores::default();
    for ((score, page), (_, has_loose_dots)) in scores.iter_mut().zip(&pages).zip(HALFTONES) {
        let count = |page: &Picture| words::count(shop, page, truth.as_deref()).map(|count| count as f64);
        *score = match kind {
            // Error diffusion keeps the mean of every block, so it stands for the original.
            Kind::Photograph => 100.0 * likeness(page, &pages[HALFTONES.len() - 1]),
            // Loose dots defeat tesseract sooner than an eye, which blurs them.
            _ if has_loose_dots => count(page)?.max(count(&page.blurred())?),
            _ => count(page)?,
        };
    }
    Ok(scores)
}

fn print(shop: &Workshop, file: &Path, halftone: &str) -> Result<Picture> {
    let options = format!("media=A4 page-ranges=1 orientation-requested=3 BrHalftonePattern={halftone}");
    shop.first_page(PJ_762.job(Command::new(shop.program("doctopj")), &options).arg(file))
}

/// The correlation of the two pages' tones, over the blocks in which the `original` has ink.
fn likeness(page: &Picture, original: &Picture) -> f64 {
    let dots = |picture: &Picture, [left, top]: [usize; 2]| {
        let block = picture.crop([left, top, TONE_BLOCK, TONE_BLOCK]);
        block.samples.iter().filter(|&&sample| sample == 0).count() as f64
    };
    let corners = (0..original.height)
        .step_by(TONE_BLOCK)
        .flat_map(|top| (0..original.width).step_by(TONE_BLOCK).map(move |left| [left, top]));
    let pairs: Vec<[f64; 2]> = corners
        .map(|corner| [dots(page, corner), dots(original, corner)])
        .filter(|pair| pair[1] > 0.0)
        .collect();
    let means = [0, 1].map(|side| pairs.iter().map(|pair| pair[side]).sum::<f64>() / pairs.len() as f64);
    let moment = |a: usize, b: usize| {
        pairs.iter().map(|pair| (pair[a] - means[a]) * (pair[b] - means[b])).sum::<f64>()
    };
    moment(0, 1) / (moment(0, 0) * moment(1, 1)).sqrt()
}
