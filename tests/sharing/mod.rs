//! `pj-server`, each time in a network of its own.

mod android;
mod api;
mod clients;
mod documents;
mod driverless;
mod guards;
mod jobs;
mod page;
mod service;

/// The bytes of a PDF file whose page n has n marks.
fn numbered(pages: usize) -> Vec<u8> {
    std::fs::read(crate::support::documents::numbered(pages)).unwrap()
}

fn bands(sheets: &[crate::support::sheet::Sheet]) -> Vec<usize> {
    sheets.iter().map(|sheet| sheet.bands()).collect()
}
