//! Printing, and seeing to jobs.

use hyper::StatusCode;
use hyper::header::CONTENT_TYPE;
use hyper::http::request::Parts;
use serde_json::{Value, json};
use tokio::time::timeout;

use super::{Query, require_trust};
use crate::language::translatable;
use crate::server::access::Client;
use crate::server::body::Body;
use crate::server::jobs::{
    Change, Compression, Document, Job, JobId, JobState, NewJob, Sender, SpoolError, Ticket,
};
use crate::server::limits::WAIT;
use crate::server::printer::for_reader;
use crate::server::reply::Refusal;
use crate::server::state::{Server, State};
use crate::test_page::TestPage;
use crate::tr;

/// The user of a job from the page.
pub(in crate::server) const PAGE_USER: &str = translatable("web page");
const API_USER: &str = "api";

/// The body is the document.
pub(super) async fn print(
    server: &Server,
    client: &Client,
    (request, query): (&Parts, &Query),
    body: &mut Body,
) -> Result<JobId, Refusal> {
    let stated = request.headers.get(CONTENT_TYPE).and_then(|value| value.to_str().ok());
    let stated = stated.unwrap_or_default().to_ascii_lowercase();
    if stated.starts_with("multipart/") {
        let cure = tr!("Send the file itself as the body, as \"curl --data-binary @FILE\" does");
        return Err(Refusal::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, tr!("The body is a form"), cure));
    }
    let (name, mut ticket) = (query.get("name").unwrap_or("Untitled"), Ticket::default());
    let is_text = stated.starts_with("text/plain") || name.to_ascii_lowercase().ends_with(".txt");
    let defaults = server.state().setup().queue.clone();
    if let Some((_, charset)) = stated.split_once("charset=").filter(|_| is_text) {
        ticket.take(
            &defaults,
            "document-charset",
            charset.split(';').next().unwrap_or_default().trim_matches('"'),
        )?;
    }
    let sender = Sender::new(query.get("user").unwrap_or(API_USER), client.address);
    let job = NewJob::new(name, sender, query.fill(ticket, &defaults)?);
    server.state().queue.check_room()?;
    let document = body.document(&server.spool, (Compression::Unstated, is_text), || {}).await?;
    add(server, job, document.ok_or(SpoolError::Empty)?)
}

pub(super) fn print_test_page(server: &Server, client: &Client, query: &Query) -> Result<JobId, Refusal> {
    let (setup, mut ticket) = (server.state().setup().clone(), Ticket::default());
    // The page is drawn for this very paper, so nothing may scale or turn it.
    for (name, value) in [("print-scaling", "none"), ("pdfAutoRotate", "false"), ("PageLayout", "Auto")] {
        ticket.take(&setup.queue, name, value)?;
    }
    let ticket = query.fill(ticket, &setup.queue)?;
    let document = server.spool.keep(&TestPage::on(&setup.queue).pdf())?;
    let sender = Sender::new(query.get("user").unwrap_or(API_USER), client.address);
    add(server, NewJob::new(tr!("Test page"), sender, ticket), document)
}

pub(super) fn print_preview(
    server: &Server,
    client: &Client,
    token: &str,
    query: &Query,
) -> Result<JobId, Refusal> {
    let ticket = query.fill(Ticket::default(), &server.state().setup().queue)?;
    server.state().queue.check_room()?;
    let preview = server.state().previews.take(token, client).ok_or_else(gone)?;
    add(server, NewJob::new(&preview.name, Sender::new(PAGE_USER, client.address), ticket), preview.document)
}

fn add(server: &Server, job: NewJob, document: Document) -> Result<JobId, Refusal> {
    Ok(server.change_queue(|queue, store| queue.add(store, job, Some(document)))?)
}

pub(super) fn change(server: &Server, client: &Client, id: JobId, change: Change) -> Result<(), Refusal> {
    if !server.state().queue.get(id)?.is_open_to(client, None) {
        require_trust(server, client)?;
    }
    Ok(server.change_queue(|queue, store| queue.change(store, id, change))?)
}

/// Does what one of the page's buttons asks. Its `path` is the same with and without `/api`.
pub(in crate::server) fn act(
    server: &Server,
    client: &Client,
    path: &[&str],
    query: &Query,
) -> Result<(), Refusal> {
    let id = |text: &str| text.parse().map_err(|_| gone());
    match *path {
        ["previews", token, "print"] => print_preview(server, client, token, query).map(drop),
        ["previews", token, "discard"] => {
            server.state().previews.take(token, client);
            Ok(())
        }
        ["jobs", job, "cancel"] => change(server, client, id(job)?, Change::Cancel),
        ["jobs", job, "release"] => change(server, client, id(job)?, Change::Release),
        _ => Err(gone()),
    }
}

pub(in crate::server) fn gone() -> Refusal {
    Refusal::new(StatusCode::NOT_FOUND, tr!("That is not here, or no longer"), tr!("Load the page again"))
}

/// If it `waits`, it does so until the job has ended or needs a person.
pub(super) async fn show(server: &Server, client: &Client, id: JobId, waits: bool) -> Result<Value, Refusal> {
    let is_under_way = || {
        let state = server.state();
        state.queue.get(id).is_ok_and(|job| match job.state {
            JobState::Pending | JobState::Processing => job.is_cancelling || !state.is_stopped(),
            _ => false,
        })
    };
    let settled = async {
        // The server has one thread, so nothing can change between the look and the wait.
        while waits && is_under_way() {
            server.changed.notified().await;
        }
    };
    let _ = timeout(WAIT, settled).await;
    let state = server.state();
    Ok(describe(&state, state.queue.get(id)?, client))
}

/// Those that wait, in their order, and then those that have ended, from the last.
pub(super) fn list(server: &Server, client: &Client) -> Value {
    let state = server.state();
    let jobs = state.queue.jobs().filter(|job| !job.state.has_ended()).chain(state.queue.ended());
    json!({ "jobs": jobs.map(|job| describe(&state, job, client)).collect::<Vec<_>>() })
}

fn describe(state: &State, job: &Job, client: &Client) -> Value {
    // A message may quote the document.
    let is_open = job.is_open_to(client, None);
    let warnings = job.warnings.iter().filter(|_| is_open).map(|warning| for_reader(warning));
    json!({
        "id": job.id,
        "name": job.name_for(client, None),
        "user": job.sender.user,
        "state": job.ipp_state(state.is_stopped()).1,
        "message": if is_open { state.message_of(job) } else { String::new() },
        "pages": job.pages,
        "printed": job.printed,
        "warnings": warnings.collect::<Vec<_>>(),
    })
}
