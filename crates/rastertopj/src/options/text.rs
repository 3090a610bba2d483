//! The options of CUPS's text filter, which `doctopj` takes over from it.

use log::warn;
use pj::cups::{Options, Quoted};
use pj::options::standard::{number, switch};
use pj::tr;

use super::document::requested_turn;
use crate::geometry::Turn;
use crate::source::text::{Charset, TextRequest};

pub(crate) fn text_request(options: &Options) -> TextRequest {
    TextRequest {
        cpi: number(options, "cpi"),
        lpi: number(options, "lpi"),
        margins: ["page-left", "page-top", "page-right", "page-bottom"]
            .map(|name| number(options, name).unwrap_or(0.0)),
        panels: number(options, "columns").map_or(1, |panels| panels as usize),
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
