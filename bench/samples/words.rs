//! Counts the words that `tesseract` reads on a page.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::picture::Picture;
use crate::tools::{PJ_762, Result, Workshop, output};

/// Where the true text is not known, a word counts from this confidence.
const LEAST_CONFIDENCE: f64 = 80.0;
/// Shorter words are too easily read into noise.
const LEAST_LETTERS: usize = 3;

pub struct Reader<'a> {
    shop: &'a Workshop,
    /// A reading takes seconds, and the other halftones' dots seldom change, so each one is kept here.
    readings: PathBuf,
}

impl<'a> Reader<'a> {
    pub fn new(shop: &'a Workshop, readings: PathBuf) -> Result<Self> {
        fs::create_dir_all(&readings)?;
        Ok(Self { shop, readings })
    }

    /// The words of `truth` that are read, or without it those that `tesseract` is sure of.
    pub fn count(&self, page: &Picture, truth: Option<&[String]>) -> Result<usize> {
        let table = self.read(page)?;
        let found = table.lines().filter_map(|line| {
            let mut fields = line.rsplit('\t');
            Some((word(fields.next()?)?, fields.next()?.parse::<f64>().ok()?))
        });
        let Some(mut unread) = truth.map(<[String]>::to_vec) else {
            return Ok(found.filter(|(_, confidence)| *confidence >= LEAST_CONFIDENCE).count());
        };
        let mut take =
            |word: &String| unread.iter().position(|it| it == word).map(|at| unread.swap_remove(at));
        Ok(found.filter_map(|(word, _)| take(&word)).count())
    }

    fn read(&self, page: &Picture) -> Result<String> {
        let mut hasher = DefaultHasher::new();
        page.samples.hash(&mut hasher);
        let (kept, file) =
            (self.readings.join(format!("{:016x}", hasher.finish())), self.shop.file("words.png"));
        if !kept.exists() {
            page.save(&file)?;
            let mut reader = Command::new("tesseract");
            reader
                .arg(file)
                .args(["-", "--dpi", &PJ_762.dpi.to_string(), "tsv"])
                .env("OMP_THREAD_LIMIT", "1");
            fs::write(&kept, output(&mut reader)?)?;
        }
        Ok(fs::read_to_string(kept)?)
    }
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
