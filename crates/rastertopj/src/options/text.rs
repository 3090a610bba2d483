//! The options of CUPS's text filter, which `doctopj` takes over from it.

use std::ops::RangeInclusive;

use log::warn;
use pj::cups::{Options, Quoted};
use pj::tr;

use super::document::{requested_turn, switch};
use crate::geometry::Turn;
use crate::source::text::{Charset, TextRequest};

const CPI: RangeInclusive<f64> = 1.0..=40.0;
const LPI: RangeInclusive<f64> = 1.0..=24.0;
const MARGIN_POINTS: RangeInclusive<f64> = 0.0..=7200.0;
const PANELS: RangeInclusive<f64> = 1.0..=16.0;

/// Warns about each value that it cannot use.
pub(crate) fn text_request(options: &Options) -> TextRequest {
    let number = |name: &str, allowed: RangeInclusive<f64>| {
        let given = options.get(name)?;
        let value = given.parse().ok().filter(|value| allowed.contains(value));
        if value.is_none() {
            let (least, most) = allowed.into_inner();
            warn!(
                "{}",
                tr!(
                    "{name} cannot be {value}. Allowed: {least} to {most}. Using the default",
                    name,
                    value = Quoted(given),
                    least,
                    most
                )
            );
        }
        value
    };
    TextRequest {
        cpi: number("cpi", CPI),
        lpi: number("lpi", LPI),
        margins: ["page-left", "page-top", "page-right", "page-bottom"]
            .map(|name| number(name, MARGIN_POINTS).unwrap_or(0.0)),
        panels: number("columns", PANELS).map_or(1, |panels| panels as usize),
        wraps: switch(options, "wrap") != Some(false),
        turn: requested_turn(options).unwrap_or(Turn::None),
    }
}

pub(crate) fn stated_charset(options: &Options) -> Option<Charset> {
    let given = options.get("document-charset")?;
    let charset = Charset::named(given);
    if charset.is_none() {
        warn!(
            "{}",
            tr!(
                "document-charset cannot be {value}. Give a name such as utf-8, windows-1250, shift_jis or cp437. Going by the file",
                value = Quoted(given)
            )
        );
    }
    charset
}
