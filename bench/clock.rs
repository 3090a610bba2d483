//! Processor time, over several rounds.

use std::process::{Child, Command, Stdio};

use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;

use crate::tools::{Result, print_head};

const ROUNDS: usize = 15;
/// A case whose round takes longer than this, in ms, is steadier, and gets fewer.
const LONG_ROUND: f64 = 3000.0;
const LONG_ROUNDS: usize = 5;

/// How often a race is run.
pub enum Count {
    Exactly(usize),
    /// After one round to warm up, as many as this gives for that round's ms.
    ByWarmUp(fn(f64) -> usize),
}

pub fn print_race_head() {
    print_head(&[
        "Case",
        "Ours, ms a page",
        "Baseline",
        "Its ms a page",
        "Ratio",
        "Ratio of medians",
        "Target",
    ]);
}

/// Runs ours and a named baseline in turn, and prints a row of the table.
pub fn race(
    case: &str,
    pages: usize,
    ours: Command,
    (name, baseline): (&str, Command),
    target: &str,
) -> Result<()> {
    let count = Count::ByWarmUp(|ms| if ms > LONG_ROUND { LONG_ROUNDS } else { ROUNDS });
    Times::measure(ours, baseline, count)?.print(case, pages, name, target);
    Ok(())
}

/// The processor times in ms of ours and of a baseline, in that order.
pub struct Times {
    /// Other work on the machine only ever adds time, so the best round says most about the program.
    best: [f64; 2],
    medians: [f64; 2],
}

impl Times {
    /// Runs the two in turn.
    pub fn measure(mut ours: Command, mut baseline: Command, count: Count) -> Result<Self> {
        let mut round = || -> Result<_> { Ok([processor_ms(&mut ours)?, processor_ms(&mut baseline)?]) };
        let count = match count {
            Count::Exactly(count) => count,
            Count::ByWarmUp(count) => count(round()?.iter().sum()),
        };
        let times = rounds(count, round)?;
        Ok(Self { best: times.each_ref().map(|times| times[0]), medians: times.map(median) })
    }

    pub fn ratio(&self) -> f64 {
        self.best[0] / self.best[1]
    }

    /// Prints a row of the table that [`print_race_head`] starts.
    pub fn print(&self, case: &str, pages: usize, baseline: &str, target: &str) {
        let [ours, theirs] = self.best.map(|time| time / pages as f64);
        let (best, usual) = (self.ratio(), self.medians[0] / self.medians[1]);
        println!("| {case} | {ours:.2} | {baseline} | {theirs:.2} | {best:.2} | {usual:.2} | {target} |");
    }
}

/// Each of a round's two figures, over all rounds, in rising order.
pub fn rounds(count: usize, mut round: impl FnMut() -> Result<[f64; 2]>) -> Result<[Vec<f64>; 2]> {
    let results = (0..count).map(|_| round()).collect::<Result<Vec<_>>>()?;
    Ok([0, 1].map(|index| {
        let mut figures: Vec<f64> = results.iter().map(|result| result[index]).collect();
        figures.sort_by(f64::total_cmp);
        figures
    }))
}

pub fn median(sorted: Vec<f64>) -> f64 {
    sorted[sorted.len() / 2]
}

/// User and system time of all children that have ended.
pub fn children_ms() -> Result<f64> {
    let usage = getrusage(UsageWho::RUSAGE_CHILDREN)?;
    Ok((usage.user_time() + usage.system_time()).num_microseconds() as f64 / 1000.0)
}

fn processor_ms(command: &mut Command) -> Result<f64> {
    let before = children_ms()?;
    finish(command.stdout(Stdio::null()).stderr(Stdio::null()).spawn()?, command)?;
    Ok(children_ms()? - before)
}

pub fn finish(mut child: Child, command: &Command) -> Result<()> {
    let status = child.wait()?;
    if status.success() { Ok(()) } else { Err(format!("{command:?}: {status}").into()) }
}
