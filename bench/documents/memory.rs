//! The peak memory of `doctopj` together with its children.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread;
use std::time::Duration;

use super::job::Job;
use crate::clock::finish;
use crate::tools::{Result, Workshop};

const BETWEEN_SAMPLES: Duration = Duration::from_millis(1);

/// The largest sampled sum of proportional set sizes, and the largest maximum resident size of one process.
///
/// The sum counts a page that two of the processes share once, where resident sizes would count it twice.
pub fn peaks_mib(shop: &Workshop, job: &Job) -> Result<[f64; 2]> {
    if !Path::new("/proc/thread-self/children").exists() {
        return Err("this kernel does not list a process's children in /proc".into());
    }
    let report = shop.file("memory");
    let mut time = Command::new("/usr/bin/time");
    time.args(["--format=%M", "--output"]).arg(&report).arg(shop.program("doctopj"));
    let mut command = job.given_to(time);
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
    let mut peak = 0;
    while child.try_wait()?.is_none() {
        peak = peak.max(descendants_kib(child.id()));
        thread::sleep(BETWEEN_SAMPLES);
    }
    finish(child, &command)?;
    let largest: u64 = fs::read_to_string(report)?.trim().parse()?;
    Ok([peak, largest].map(|kib| kib as f64 / 1024.0))
}

/// A process that ends during the walk counts as nothing.
fn descendants_kib(process: u32) -> u64 {
    let tasks = fs::read_dir(format!("/proc/{process}/task")).into_iter().flatten().flatten();
    let children: String =
        tasks.filter_map(|task| fs::read_to_string(task.path().join("children")).ok()).collect();
    children
        .split_whitespace()
        .filter_map(|child| child.parse().ok())
        .map(|child| proportional_kib(child).unwrap_or(0) + descendants_kib(child))
        .sum()
}

fn proportional_kib(process: u32) -> Option<u64> {
    let sizes = fs::read_to_string(format!("/proc/{process}/smaps_rollup")).ok()?;
    sizes.lines().find_map(|line| line.strip_prefix("Pss:"))?.split_whitespace().next()?.parse().ok()
}
