//! The exact dots of a document that has not been printed yet.

use std::collections::VecDeque;
use std::io;
use std::net::IpAddr;
use std::path::{Path, PathBuf};
use std::time::Instant;

use tempfile::TempDir;
use tokio::time::timeout;

use super::access::Client;
use super::children::Programs;
use super::jobs::{Document, Ticket, Work};
use super::limits::{PREVIEW_AGE, PREVIEW_PAGES, PREVIEW_TIME, PREVIEWS};
use super::printer::Setup;
use super::store::{Store, new_uuid};
use crate::cups::Message;
use crate::cups::child::JobArguments;
use crate::language::translatable;
use crate::ppd::Ppd;

#[derive(Debug)]
pub(super) enum PreviewError {
    Disk(io::Error),
    TooSlow,
    /// The filter's error, in English.
    Unprintable(String),
}

impl From<io::Error> for PreviewError {
    fn from(error: io::Error) -> Self {
        Self::Disk(error)
    }
}

pub(super) struct Preview {
    /// Nobody can guess it, and it serves only at the address of its `owner`.
    pub(super) token: String,
    owner: IpAddr,
    made: Instant,
    pub(super) name: String,
    pub(super) document: Document,
    /// A PNG file for each of the first pages.
    pub(super) pages: Vec<PathBuf>,
    pub(super) has_more: bool,
    /// In English.
    pub(super) warnings: Vec<String>,
    _folder: TempDir,
}

/// From the oldest.
#[derive(Default)]
pub(super) struct Previews(VecDeque<Preview>);

impl Previews {
    /// When they are too many, a client's own oldest goes before anyone else's.
    pub(super) fn add(&mut self, preview: Preview) {
        if self.0.len() >= PREVIEWS {
            self.0.remove(self.0.iter().position(|old| old.owner == preview.owner).unwrap_or(0));
        }
        self.0.push_back(preview);
    }

    fn find(&self, token: &str, client: &Client) -> Option<usize> {
        self.0.iter().position(|preview| preview.owner == client.address && preview.token == token)
    }

    /// `number` counts from 1.
    pub(super) fn page(&self, token: &str, client: &Client, number: usize) -> Option<PathBuf> {
        self.0[self.find(token, client)?].pages.get(number.checked_sub(1)?).cloned()
    }

    pub(super) fn take(&mut self, token: &str, client: &Client) -> Option<Preview> {
        self.0.remove(self.find(token, client)?)
    }

    pub(super) fn drop_old(&mut self) {
        self.0.retain(|preview| preview.made.elapsed() < PREVIEW_AGE);
    }
}

/// Dropping the future ends the children, and removes all that they have written.
pub(super) async fn draw(
    (programs, store, setup): (&Programs, &Store, &Setup),
    owner: IpAddr,
    name: String,
    document: Document,
) -> Result<Preview, PreviewError> {
    let (folder, scratch) = (TempDir::new_in(store.scratch())?, TempDir::new_in(store.scratch())?);
    let drawing = run_filter(programs, setup, &document, [folder.path(), scratch.path()]);
    let log = timeout(PREVIEW_TIME, drawing).await.map_err(|_| PreviewError::TooSlow)??;
    let mut pages: Vec<PathBuf> = std::fs::read_dir(&folder)?.flatten().map(|entry| entry.path()).collect();
    let silent_failure =
        pages.is_empty().then_some(translatable("The document is too large or too hard to draw"));
    if let Some(error) = Message::first_error(&log).or(silent_failure) {
        return Err(PreviewError::Unprintable(error.to_owned()));
    }
    pages.sort();
    let has_more = pages.len() > PREVIEW_PAGES;
    pages.truncate(PREVIEW_PAGES);
    let warning =
        |line| if let Message::Warning(text) = Message::parse(line) { Some(text.to_owned()) } else { None };
    let (token, warnings) = (new_uuid()?, log.lines().filter_map(warning).collect());
    Ok(Preview {
        token,
        owner,
        made: Instant::now(),
        name,
        document,
        pages,
        has_more,
        warnings,
        _folder: folder,
    })
}

/// Has the filter print on the virtual printer, and returns the filter's messages.
async fn run_filter(
    programs: &Programs,
    setup: &Setup,
    document: &Document,
    [pages, scratch]: [&Path; 2],
) -> io::Result<String> {
    let mut queue = setup.queue.clone();
    // The dots are the same, and the media record shows where on the paper they fall.
    queue.set_default("StoredPaper", "OFF");
    let Work { options, content_type, .. } = Ticket::default().work(document.content, setup);
    let ppd = Ppd::for_job(&queue)?;
    // One page more shows whether there are others.
    let options = format!("{options} page-ranges=1-{}", PREVIEW_PAGES + 1);
    let arguments = JobArguments { id: 1, copies: 1, options: &options, ppd: ppd.path() };
    let mut filter = programs.filter(arguments, (document.path(), content_type), Some(scratch))?;
    let mut printer = programs.virtual_printer(setup.queue.model, pages, &mut filter)?;
    Ok(tokio::join!(filter.finish(), printer.finish()).0)
}
