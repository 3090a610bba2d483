//! Helpers for this crate's unit tests.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::model::Model;
use crate::protocol::status::StatusType;
use crate::sim::{Loaded, Page, Printer, Rejection};

/// The manual's example: A4 at 300 dpi, density 5, fixed page.
pub(crate) const A4_OPENING: &str = "00*700  1B 69 61 00  1B 40  1B 7E 70 00 00  1B 7E 64 80 00  \
    1B 7E 66 01  1B 7E 2D 00  1B 7E 77 2C 01  1B 7E 68 E4 0C";

/// Reads hex as the manual prints it. `FF*3` is three bytes.
pub(crate) fn bytes(text: &str) -> Vec<u8> {
    text.split_whitespace()
        .flat_map(|word| {
            let (byte, count) = word.split_once('*').unwrap_or((word, "1"));
            vec![u8::from_str_radix(byte, 16).unwrap(); count.parse().unwrap()]
        })
        .collect()
}

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(763),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Command names with arbitrary arguments, which get much deeper into a parser than plain noise.
pub(crate) fn stream_like_bytes() -> impl Strategy<Value = Vec<u8>> {
    let shapes: &[(&[u8], usize)] = &[
        (b"", 1),
        (b"\x1B", 2),
        (b"\x1B@", 0),
        (b"\x1Bia", 1),
        (b"\x1BiS", 0),
        (b"\x1B~eD", 1),
        (b"\x1B~eV\x01", 1),
        (b"\x1B~eR\x01", 1),
        (b"\x1B~p", 2),
        (b"\x1B~d", 2),
        (b"\x1B~f", 1),
        (b"\x1B~-", 1),
        (b"\x1B~w", 2),
        (b"\x1B~h", 2),
        (b"\x1B~l", 2),
        (b"\x1B~$", 2),
        (b"\x1B~*", 2),
        (b"\x1B~*\x01\x00", 1),
        (b"\x1B~*\x02\x00", 2),
        (b"\x1B~J", 1),
        (b"\x1B~\x0C", 0),
        (b"\x1B~*\x01\x00\xFF\x1B~\x0C", 0),
    ];
    let argument = prop_oneof![2 => 0..2u8, 1 => any::<u8>()];
    let command = (select(shapes), vec(argument, 2))
        .prop_map(|((name, len), argument)| [name, &argument[..len]].concat());
    vec(command, 0..16).prop_map(|commands| commands.concat())
}

#[derive(Debug, Default)]
pub(crate) struct Printout {
    pub(crate) pages: Vec<Page>,
    pub(crate) replies: Vec<StatusType>,
}

/// Runs a whole stream through a new virtual printer.
pub(crate) fn print(model: &'static Model, stream: &[u8]) -> Result<Printout, Rejection> {
    print_on(model, Loaded::default(), stream)
}

pub(crate) fn print_on(model: &'static Model, loaded: Loaded, stream: &[u8]) -> Result<Printout, Rejection> {
    let mut printer = Printer::new(model, loaded);
    let mut printout = Printout::default();
    printer.receive(stream);
    while let Some(step) = printer.step()? {
        printout.replies.extend(step.statuses);
        printout.pages.extend(step.page);
    }
    printer.check_complete()?;
    Ok(printout)
}
