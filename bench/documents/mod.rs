//! From a document to printer bytes: `doctopj` against CUPS's own filters with `rastertopj`.

mod job;
mod memory;
mod pdf;
mod pictures;
mod real;
mod specimens;

use std::io::{self, Read};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::clock::{Count, Times, finish, median, print_race_head, rounds};
use crate::speed::manual;
use crate::tools::{Result, Workshop, print_head};
use job::Job;

/// For the longest cases, the sets of real files, the first byte and the peak memory.
const FEW_ROUNDS: usize = 3;
const MOST_ROUNDS: usize = 15;
/// Within those bounds, a case gets as many rounds as fit in this many ms.
const TIME_FOR_ROUNDS: f64 = 8000.0;
const BASELINE: &str = "Stock filters";
/// The target that every PDF file has.
const ANY_PDF: &str = "2.0";

#[derive(clap::Args)]
pub struct Choice {
    /// The folder that scripts/fetch-documents has filled, or another with PDF files in documents/ and labels/
    files: PathBuf,
    /// Measure only the cases and real files whose name has this text, in upper or lower case
    #[arg(long, value_name = "TEXT")]
    case: Option<String>,
    /// Run everything this many times, without a warm-up
    #[arg(long, value_parser = clap::value_parser!(u16).range(1..))]
    rounds: Option<u16>,
}

impl Choice {
    fn wants(&self, name: &str) -> bool {
        self.case.as_ref().is_none_or(|text| name.to_lowercase().contains(&text.to_lowercase()))
    }

    fn count(&self) -> Count {
        match self.rounds {
            Some(count) => Count::Exactly(count.into()),
            None => Count::ByWarmUp(|ms| ((TIME_FOR_ROUNDS / ms) as usize).clamp(FEW_ROUNDS, MOST_ROUNDS)),
        }
    }

    fn few_rounds(&self) -> usize {
        self.rounds.map_or(FEW_ROUNDS, usize::from)
    }

    fn among<'a>(&self, cases: &[&'a Case]) -> Vec<&'a Case> {
        cases.iter().copied().filter(|case| self.wants(case.name)).collect()
    }
}

/// A row of a table. Its input is made only if it is chosen.
struct Case {
    name: &'static str,
    /// For the ratio of processor times.
    target: &'static str,
    job: fn(&Workshop, &Choice) -> Result<Job>,
}

const INVOICE: Case =
    Case { name: "One invoice", target: "0.25", job: |shop, _| Job::on_a4(specimens::invoice(shop)?) };
const LABEL: Case =
    Case { name: "One label", target: "0.5", job: |shop, _| Job::on_labels(specimens::labels(shop, 1)?) };
const PAGES: Case =
    Case { name: "100 pages", target: "0.25", job: |shop, _| Ok(Job::on_a4(manual(shop)?)?.up_to_page(100)) };
const LABELS: Case =
    Case { name: "100 labels", target: "0.25", job: |shop, _| Job::on_labels(specimens::labels(shop, 100)?) };
const SCANS: Case =
    Case { name: "5 scanned pages", target: "0.25", job: |shop, _| Job::on_a4(pictures::scans(shop, 5)?) };
const CARRIER: Case = Case {
    name: "A carrier's label 100 times",
    target: "0.5",
    job: |shop, choice| Job::on_labels(real::repeated_label(shop, &choice.files, 100)?),
};
const PHOTOGRAPH: Case = Case {
    name: "A 12-megapixel photograph",
    target: "0.6",
    job: |shop, _| Job::on_a4(pictures::photograph(shop)?),
};
const MASKS: Case = Case {
    name: "200 soft-masked groups",
    target: ANY_PDF,
    job: |shop, _| Job::on_a4(specimens::soft_masks(shop, 200)?),
};
const MANUAL: Case =
    Case { name: "The whole manual", target: "none", job: |shop, _| Job::on_a4(manual(shop)?) };

pub fn run(shop: &Workshop, choice: &Choice) -> Result<()> {
    let timed = choice.among(&[&INVOICE, &LABEL, &PAGES, &LABELS, &SCANS, &CARRIER, &PHOTOGRAPH, &MASKS]);
    let awaited = choice.among(&[&INVOICE, &LABEL, &PAGES, &LABELS, &PHOTOGRAPH]);
    let weighed = choice.among(&[&INVOICE, &MANUAL, &SCANS]);
    let sets = real::chosen_sets(choice)?;
    if timed.is_empty() && weighed.is_empty() && sets.is_empty() {
        return Err("no case or file has that name".into());
    }

    if !timed.is_empty() || !sets.is_empty() {
        print_race_head();
    }
    for case in timed {
        let job = (case.job)(shop, choice)?;
        let times = Times::measure(job.ours(shop), job.stock(shop), choice.count())?;
        times.print(case.name, job.pages, BASELINE, case.target);
    }
    real::race(shop, &sets, choice.few_rounds())?;
    print_first_bytes(shop, choice, &awaited)?;
    print_peaks(shop, choice, &weighed)
}

fn print_first_bytes(shop: &Workshop, choice: &Choice, cases: &[&Case]) -> Result<()> {
    if !cases.is_empty() {
        print_head(&["Case", "First byte, ms", "With the stock filters", "Ratio"]);
    }
    for case in cases {
        let job = (case.job)(shop, choice)?;
        let round = || Ok([first_byte_ms(job.ours(shop))?, first_byte_ms(job.stock(shop))?]);
        let [ours, stock] = rounds(choice.few_rounds(), round)?.map(median);
        println!("| {} | {ours:.0} | {stock:.0} | {:.2} |", case.name, ours / stock);
    }
    Ok(())
}

fn print_peaks(shop: &Workshop, choice: &Choice, cases: &[&Case]) -> Result<()> {
    if !cases.is_empty() {
        print_head(&["Case", "Pages", "Peak of all processes, MiB", "Of the largest one", "Target"]);
    }
    for case in cases {
        let job = (case.job)(shop, choice)?;
        // Sampling can miss a peak and cannot invent one, so the highest round counts.
        let [all, largest] = rounds(choice.few_rounds(), || memory::peaks_mib(shop, &job))?
            .map(|rising| rising[rising.len() - 1]);
        println!("| {} | {} | {all:.1} | {largest:.1} | 48 |", case.name, job.pages);
    }
    Ok(())
}

fn first_byte_ms(mut command: Command) -> Result<f64> {
    let start = Instant::now();
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
    let mut bytes = child.stdout.take().ok_or("no pipe")?;
    bytes.read_exact(&mut [0])?;
    let elapsed = start.elapsed();
    io::copy(&mut bytes, &mut io::sink())?;
    finish(child, &command)?;
    Ok(elapsed.as_secs_f64() * 1000.0)
}
