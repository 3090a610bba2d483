//! Sets of PDF files from other makers, each measured by its median and its worst file.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::job::{Job, is_pdf};
use super::{ANY_PDF, BASELINE, Choice};
use crate::clock::{Count, Times, print_race_head};
use crate::tools::{Result, Workshop, output};

/// A long file is cut short, so that a set takes about a minute at most.
const LAST_PAGE: usize = 3;
const MEDIAN_TARGET: &str = "0.25";

pub struct Set {
    name: &'static str,
    /// False if only some of its files were chosen, which gives no median.
    is_whole: bool,
    jobs: Vec<(String, Job)>,
}

/// The sets that have any of the chosen files.
pub fn chosen_sets(choice: &Choice) -> Result<Vec<Set>> {
    let sets = [
        Set::read(choice, "Real documents", "documents", Job::on_a4)?,
        Set::read(choice, "Carriers' labels", "labels", Job::on_labels)?,
    ];
    Ok(sets.into_iter().filter(|set| !set.jobs.is_empty()).collect())
}

impl Set {
    fn read(
        choice: &Choice,
        name: &'static str,
        folder: &str,
        job: fn(PathBuf) -> Result<Job>,
    ) -> Result<Self> {
        let mut set = Self { name, is_whole: choice.wants(name), jobs: Vec::new() };
        for file in pdf_files(&choice.files.join(folder))? {
            let stem = file.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            if set.is_whole || choice.wants(&stem) {
                set.jobs.push((stem, job(file)?.up_to_page(LAST_PAGE)));
            }
        }
        Ok(set)
    }
}

/// Ends the current table with each set's median and worst, and lists the single files in another.
pub fn race(shop: &Workshop, sets: &[Set], rounds: usize) -> Result<()> {
    let mut all = Vec::new();
    for set in sets {
        let mut rows = Vec::new();
        for (name, job) in &set.jobs {
            let times = Times::measure(job.ours(shop), job.stock(shop), Count::Exactly(rounds))?;
            rows.push((name, job.pages, times));
        }
        rows.sort_by(|(.., one), (.., other)| one.ratio().total_cmp(&other.ratio()));
        if set.is_whole {
            let count = rows.len();
            let ((_, pages, median), (_, worst_pages, worst)) = (&rows[count / 2], &rows[count - 1]);
            median.print(&format!("{}, median of {count}", set.name), *pages, BASELINE, MEDIAN_TARGET);
            worst.print(&format!("{}, worst", set.name), *worst_pages, BASELINE, ANY_PDF);
        }
        all.extend(rows);
    }
    if sets.iter().any(|set| set.is_whole) {
        print_race_head();
    }
    for (name, pages, times) in all {
        times.print(name, pages, BASELINE, ANY_PDF);
    }
    Ok(())
}

/// The first of the labels by name, `copies` times. The copies share no objects, as the labels of a batch do not.
pub fn repeated_label(shop: &Workshop, files: &Path, copies: usize) -> Result<PathBuf> {
    let (labels, batch) = (pdf_files(&files.join("labels"))?, shop.file("repeated.pdf"));
    output(Command::new("pdfunite").args(vec![&labels[0]; copies]).arg(&batch))?;
    Ok(batch)
}

/// At least one, in the order of their names.
fn pdf_files(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).map_err(|error| format!("{}: {error}", folder.display()))?;
    let mut files: Vec<_> = entries.flatten().map(|entry| entry.path()).filter(|file| is_pdf(file)).collect();
    files.sort();
    if files.is_empty() { Err(format!("{} has no PDF files", folder.display()).into()) } else { Ok(files) }
}
