//! The handshake against the virtual printer, with random habits, faults and restarts, on a fake clock.

mod habits;
mod job;
mod oracle;
mod setup;
mod world;

use std::collections::BTreeMap;
use std::ops::Range;
use std::panic::catch_unwind;

use fastrand::Rng;
use job::Job;
use setup::Setup;
use world::{Ending, Happening, World};

use super::Outcome;
use crate::model::Model;

/// On one printer, so that each meets what the last has left behind.
const JOBS_EACH: usize = 4;
/// A job that is held, cancelled or killed is mostly started again, up to this often.
const MOST_RUNS: usize = 4;

/// Each model with the seed on which the soak once failed.
#[rustfmt::skip]
const RARE_PRINTERS: [(&str, u64); 31] = [
    ("RJ-3050", 40268), ("RJ-3050", 40294), ("PJ-763", 68128), ("RJ-4230B", 68144),
    ("RJ-3230B", 68844), ("RJ-3230B", 72146), ("PJ-823", 78974), ("RJ-2030", 91562),
    ("PJ-662", 100362), ("RJ-4230B", 105558), ("RJ-2030", 129496), ("RJ-4230B", 206334),
    ("RJ-3230B", 212026), ("RJ-4230B", 220946), ("RJ-4230B", 222064), ("RJ-2140", 241818),
    ("PJ-763", 242510), ("PJ-773", 248856), ("RJ-2150", 50615), ("PJ-862", 80951),
    ("PJ-722", 85987), ("RJ-3150", 147805), ("PJ-663", 152025), ("RJ-2050", 162595),
    ("PJ-663", 189985), ("PJ-722", 198463), ("RJ-2050", 218261), ("RJ-3150", 222399),
    ("RJ-2150", 225517), ("PJ-623", 228177), ("PJ-722", 248747),
];

type Tally = BTreeMap<&'static str, u64>;

#[test]
fn no_page_is_lost_or_repeated_in_silence() {
    let tally = simulate(0..2_500);
    // Every path must have been taken often, or the oracle proves little.
    assert_eq!(tally.len(), 14, "{tally:?}");
    assert!(tally.values().all(|&count| count >= 20), "{tally:?}");
}

#[test]
fn the_rare_printers_that_the_soak_has_found_get_each_page_too() {
    let passes = |&(model, seed): &(&str, u64)| {
        catch_unwind(|| one_printer(Model::named(model).unwrap(), seed)).is_ok()
    };
    assert_eq!(Vec::from_iter(RARE_PRINTERS.into_iter().filter(|printer| !passes(printer))), []);
}

#[test]
#[ignore = "it takes minutes; `make soak` runs it"]
fn soak() {
    let printers = std::env::var("SOAK_PRINTERS").ok().and_then(|count| count.parse().ok());
    simulate(0..printers.unwrap_or(1_000_000 / JOBS_EACH as u64));
}

/// Runs a printer for each seed, on all processors, and fails if the oracle objects to any.
fn simulate(seeds: Range<u64>) -> Tally {
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    let run_share = |first: usize| {
        let (mut tally, mut failed) = (Tally::new(), Vec::new());
        for seed in seeds.clone().skip(first).step_by(threads) {
            let model = &Model::ALL[seed as usize % Model::ALL.len()];
            match catch_unwind(|| one_printer(model, seed)) {
                Ok(findings) => {
                    findings.into_iter().for_each(|finding| *tally.entry(finding).or_default() += 1)
                }
                Err(_) => failed.push((model.name, seed)),
            }
        }
        (tally, failed)
    };
    let (mut tally, mut failed) = (Tally::new(), Vec::new());
    std::thread::scope(|scope| {
        for share in Vec::from_iter((0..threads).map(|first| scope.spawn(move || run_share(first)))) {
            let share = share.join().unwrap();
            share.0.into_iter().for_each(|(finding, count)| *tally.entry(finding).or_default() += count);
            failed.extend(share.1);
        }
    });
    println!("{tally:#?}");
    assert!(failed.is_empty(), "{} of {} printers failed: {failed:?}", failed.len(), seeds.end - seeds.start);
    tally
}

/// The seed does not choose the model, so that a new model changes no printer of a test.
fn one_printer(model: &'static Model, seed: u64) -> Vec<&'static str> {
    let mut rng = Rng::with_seed(seed);
    let mut setup = Setup::random(model, &mut rng);
    let jobs: Vec<Job> = (0..JOBS_EACH).map(|_| Job::random(setup.model, &mut rng)).collect();
    let pages = jobs.iter().map(|job| job.pages.len()).sum();
    // A quarter of the printers have only their habits, and have to print every page once.
    let is_undisturbed = rng.u8(..4) == 0;
    (0..if is_undisturbed { 0 } else { rng.usize(..=2 * pages) })
        .for_each(|_| setup.add_fault(pages, &mut rng));

    let mut world = World::new(&setup, &jobs, rng.fork());
    let mut run_job = |index| {
        let mut ending = world.run(index, !is_undisturbed);
        for _ in 1..MOST_RUNS {
            let is_over = matches!(
                ending,
                Ending::Ended(Outcome::Confirmed | Outcome::Sent | Outcome::CutShort { .. })
            );
            if is_over || is_undisturbed || rng.u8(..4) == 0 {
                break;
            }
            ending = world.run(index, true);
        }
        ending
    };
    let context = Context(format!("seed {seed}: {setup:?}"));
    let endings: Vec<Ending> = (0..JOBS_EACH).map(&mut run_job).collect();
    let log = world.finish();
    let judge = |(index, ending): (usize, Ending)| {
        let story: Vec<&Happening> = log.iter().filter(|it| it.0 == index).map(|it| &it.1).collect();
        let _context = Context(format!("job {index}, {ending:?}: {story:?}"));
        oracle::judge(&jobs[index], &story, ending, &setup, is_undisturbed && !setup.has_late_agent())
    };
    let findings = endings.into_iter().enumerate().flat_map(judge).collect();
    drop(context);
    findings
}

/// Says what was going on, if a check fails while it lives.
struct Context(String);

impl Drop for Context {
    fn drop(&mut self) {
        if std::thread::panicking() {
            println!("{}", self.0);
        }
    }
}
