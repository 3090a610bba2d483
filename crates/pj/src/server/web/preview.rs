//! The exact dots of a document that has not been printed yet.

use std::collections::VecDeque;
use std::io;
use std::net::IpAddr;
use std::path::PathBuf;
use std::process::Stdio;
use std::time::Instant;

use hyper::StatusCode;
use tempfile::TempDir;
use tokio::time::timeout;

use super::Failure;
use crate::language::Language;
use crate::server::access::Client;
use crate::server::children::{Work, take_output};
use crate::server::jobs::Document;
use crate::server::limits::{PREVIEW_AGE, PREVIEW_PAGES, PREVIEW_TIME, PREVIEWS};
use crate::server::state::Server;
use crate::server::store::new_uuid;
use crate::tr;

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
    pub(super) warnings: Vec<String>,
    _folder: TempDir,
}

/// From the oldest.
#[derive(Default)]
pub(in crate::server) struct Previews(VecDeque<Preview>);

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

    pub(in crate::server) fn drop_old(&mut self) {
        self.0.retain(|preview| preview.made.elapsed() < PREVIEW_AGE);
    }
}

pub(super) async fn draw(
    server: &Server,
    client: &Client,
    name: String,
    document: Document,
) -> Result<Preview, Failure> {
    let broke = |cause: io::Error| {
        (
            StatusCode::SERVICE_UNAVAILABLE,
            tr!("The server cannot draw the pages: {cause}. Check its disk", cause),
        )
    };
    let too_slow = |_| {
        (
            StatusCode::SERVICE_UNAVAILABLE,
            tr!("The pages take too long to draw. Print the file from an application").to_owned(),
        )
    };
    let folder = TempDir::new_in(server.store.scratch()).map_err(broke)?;
    let log = timeout(PREVIEW_TIME, run_filter(server, &document, &folder))
        .await
        .map_err(too_slow)?
        .map_err(broke)?;
    let lines = |prefix| log.lines().filter_map(move |line| line.strip_prefix(prefix)).map(str::to_owned);
    let mut pages: Vec<PathBuf> =
        std::fs::read_dir(&folder).map_err(broke)?.flatten().map(|entry| entry.path()).collect();
    if let Some(error) = lines("ERROR: ")
        .next_back()
        .or(pages.is_empty().then(|| tr!("The document is too large or too hard to draw").to_owned()))
    {
        return Err((StatusCode::UNPROCESSABLE_ENTITY, error));
    }
    pages.sort();
    let has_more = pages.len() > PREVIEW_PAGES;
    pages.truncate(PREVIEW_PAGES);
    let (token, warnings) = (new_uuid().map_err(broke)?, lines("WARNING: ").collect());
    Ok(Preview {
        token,
        owner: client.address,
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
async fn run_filter(server: &Server, document: &Document, folder: &TempDir) -> io::Result<String> {
    let _turn = server.drawing.acquire().await.map_err(io::Error::other)?;
    let ppd = server.printer.ppd.file(&server.loaded(&server.state()).page_size)?;
    // One page more shows whether there are others.
    let options = format!("page-ranges=1-{}", PREVIEW_PAGES + 1);
    let work = Work { id: 1, copies: 1, options, language: Language::spoken(), ppd: ppd.path() };
    let mut filter =
        server.programs.filter(&work, document.path(), document.is_text()).kill_on_drop(true).spawn()?;
    let mut printer = server.programs.tool();
    printer.args(["decode", "-", "--model", server.printer.model.name, "--out"]).arg(folder.path());
    let mut printer =
        printer.stdin(take_output(&mut filter)?).stderr(Stdio::null()).kill_on_drop(true).spawn()?;
    let output = filter.wait_with_output().await?;
    printer.wait().await?;
    Ok(String::from_utf8_lossy(&output.stderr).into_owned())
}
