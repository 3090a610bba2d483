//! Counts the words that `tesseract` reads on a page.

use std::path::Path;
use std::process::Command;

use crate::picture::Picture;
use crate::quality::memory::remembered;
use crate::tools::{PJ_762, Result, Workshop, output};

/// Where the true text is not known, a word counts from this confidence.
const LEAST_CONFIDENCE: f64 = 80.0;
/// Shorter words are too easily read into noise.
const LEAST_LETTERS: usize = 3;

/// The words of `truth` that are read, or without it those that `tesseract` is sure of.
pub fn count(shop: &Workshop, page: &Picture, truth: Option<&[String]>) -> Result<usize> {
    let table = read(shop, page)?;
    let found = table.lines().filter_map(|line| {
        let mut fields = line.rsplit('\t');
        Some((word(fields.next()?)?, fields.next()?.parse::<f64>().ok()?))
    });
    let Some(mut unread) = truth.map(<[String]>::to_vec) else {
        return Ok(found.filter(|(_, confidence)| *confidence >= LEAST_CONFIDENCE).count());
    };
    let mut take = |word: &String| unread.iter().position(|it| it == word).map(|at| unread.swap_remove(at));
    Ok(found.filter_map(|(word, _)| take(&word)).count())
}

fn read(shop: &Workshop, page: &Picture) -> Result<String> {
    remembered(shop, ("words", &page.samples), || {
        let file = shop.file("words.png");
        page.save(&file)?;
        let mut reader = Command::new("tesseract");
        reader.arg(file).args(["-", "--dpi", &PJ_762.dpi.to_string(), "tsv"]);
        output(reader.env("OMP_THREAD_LIMIT", "1"))
    })
}

/// The words on the first page of a PDF file that holds its text.
pub fn of_pdf(file: &Path) -> Result<Vec<String>> {
    let text = output(Command::new("pdftotext").args(["-l", "1"]).arg(file).arg("-"))?;
    Ok(String::from_utf8_lossy(&text).split_whitespace().filter_map(word).collect())
}

fn word(text: &str) -> Option<String> {
    let letters: String = text.chars().filter(|letter| letter.is_alphanumeric()).collect();
    (letters.chars().count() >= LEAST_LETTERS).then_some(letters)
}
