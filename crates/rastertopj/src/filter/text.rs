//! Prints plain text.

use log::warn;
use pj::cups::Invocation;
use pj::cups::format::Foreign;
use pj::tr;

use super::document;
use super::pages::{PageOrder, check_printed};
use super::state::{Failure, Filter};
use super::warnings::Topic;
use crate::layout::{Outline, Placement, Position};
use crate::options::{stated_charset, text_needs_stock_filters, text_request};
use crate::source::text::{Decoded, Text, decode};
use crate::source::{Drawing, Lettering, Spool};
use crate::stock::text_as_pdf;

/// So many characters without a font fit into the warning.
const MOST_NAMED: usize = 12;

pub(super) fn print(
    filter: &mut Filter<'_>,
    spool: &Spool,
    language: Option<Foreign>,
    invocation: &Invocation,
) -> Result<(), Failure> {
    let (cancel, options) = (filter.progress.cancel, &invocation.options);
    let decoded = decode(&spool.text_bytes()?, stated_charset(options));
    match language {
        Some(language) => warn!("{}", language.warning()),
        None => warn_of_charset(&decoded),
    }
    let loaded = filter.settings.loaded();
    if filter.settings.leaves_layout_to_cups || text_needs_stock_filters(options) {
        let size = loaded.size_name(filter.settings.model);
        return document::print(filter, &text_as_pdf(&decoded.text, invocation, &size, cancel)?, invocation);
    }
    let (target, printer) = (loaded.target(filter.settings.is_mirrored()), filter.settings.printer());
    let mut text = Text::set(&decoded.text, &text_request(options), (&target, printer), cancel)?;
    drop(decoded);

    let order = PageOrder::new(filter, invocation, || Ok(text.count_pages()))?;
    let mut has_skipped = false;
    for _ in 0..order.passes {
        for page in order.selection.pages(text.count_pages()) {
            filter.progress.go_on()?;
            if text.is_cut(page) {
                filter.warnings.about(page.into(), Topic::Clipping, || {
                    tr!("Lines on page {page} are too long and were cut short. Leave out wrap=false to print all of them", page)
                });
            }
            if text.has_torn_table(page) && language.is_none() {
                filter.warnings.about(page.into(), Topic::TornRows, || {
                    tr!(
                        "Rows of a table on page {page} are too wide for the paper and go on in the next line. \
                         Make the text at most {columns} columns wide, or use wider paper",
                        page,
                        columns = text.columns()
                    )
                });
            }
            let pixels = text.draw(page)?;
            let outline = Outline::new(pixels.bounds(), pixels.ink_box());
            if filter.settings.skips_blank && outline.ink.is_none() {
                has_skipped = true;
                continue;
            }
            let placement = Placement::new(
                &outline,
                Position::at(target.area),
                (&loaded, &target),
                filter.settings.model,
            );
            filter.print(Drawing { pixels, lettering: Lettering::Unknown }, &placement, page)?;
        }
    }
    if language.is_none() {
        warn_of_missing(text.missing());
    }
    check_printed(filter, has_skipped)
}

fn warn_of_charset(Decoded { charset, is_guess, is_damaged, .. }: &Decoded) {
    if *is_damaged {
        warn!(
            "{}",
            tr!(
                "The text was read as {charset}, but some of it is not. To print those characters, \
             save the file as UTF-8, or name its encoding with the option document-charset",
                charset = charset.name()
            )
        );
    } else if *is_guess {
        warn!(
            "{}",
            tr!(
                "The text does not say how it is encoded, and was read as {charset}. If letters are wrong, \
             save the file as UTF-8, or name its encoding with the option document-charset",
                charset = charset.name()
            )
        );
    }
}

fn warn_of_missing(missing: &[char]) {
    if missing.is_empty() {
        return;
    }
    let names: Vec<String> =
        missing.iter().take(MOST_NAMED).map(|&c| format!("{c} (U+{:04X})", u32::from(c))).collect();
    let characters = names.join(", ") + if missing.len() > MOST_NAMED { ", …" } else { "" };
    warn!(
        "{}",
        tr!(
            "No installed font has {characters}, so a box was printed for each. Install a font that does, such as \
         fonts-ipafont-gothic for Japanese or fonts-noto-core for most other scripts",
            characters
        )
    );
}
