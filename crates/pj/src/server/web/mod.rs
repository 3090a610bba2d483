//! The web page, and the requests that its script makes.

mod icon;
mod page;
mod preview;

pub(super) use preview::Previews;

use std::future::poll_fn;
use std::pin::pin;

use hyper::header::ACCEPT_LANGUAGE;
use hyper::http::request::Parts;
use hyper::{Method, StatusCode};
use percent_encoding::percent_decode_str;

use super::access::Client;
use super::http::{Body, Reply, reply};
use super::jobs::{Change, Compression, QueueError, Sender, SpoolError};
use super::limits::COPIES;
use super::printer::{ICON_SIZES, Ticket};
use super::state::Server;
use crate::language::{Language, translatable};
use crate::tr;

/// No form and no other site's script can send this header.
const OWN_SCRIPT: &str = "x-pj-page";
const HTML: &str = "text/html; charset=utf-8";
const PNG: &str = "image/png";
/// The user of a job from the page.
const PAGE_USER: &str = translatable("web page");

/// An HTTP status, and the sentence that the page shows for it.
type Failure = (StatusCode, String);

fn not_found() -> Failure {
    (StatusCode::NOT_FOUND, tr!("That is not here, or no longer. Load the page again").to_owned())
}

fn of_queue(error: QueueError) -> Failure {
    let status = if matches!(error, QueueError::Full | QueueError::Disk(_)) {
        StatusCode::SERVICE_UNAVAILABLE
    } else {
        StatusCode::CONFLICT
    };
    (status, error.to_string())
}

fn of_spool(error: SpoolError) -> Failure {
    let status = match error {
        SpoolError::TooLarge => StatusCode::PAYLOAD_TOO_LARGE,
        SpoolError::Full | SpoolError::Disk(_) => StatusCode::INSUFFICIENT_STORAGE,
        SpoolError::Compression | SpoolError::Interrupted => StatusCode::BAD_REQUEST,
    };
    (status, error.to_string())
}

/// Answers in the language that the browser asks for.
pub(super) async fn answer(
    server: &Server,
    client: &Client,
    request: &Parts,
    body: &mut Body,
) -> Result<Reply, Failure> {
    let accepted = request.headers.get(ACCEPT_LANGUAGE).and_then(|value| value.to_str().ok());
    let language = Language::accepted(accepted.unwrap_or_default());
    let mut answering = pin!(dispatch(server, client, request, body));
    // Other requests run on this thread between two polls, so the language is set for each poll.
    poll_fn(|context| language.speak(|| answering.as_mut().poll(context))).await
}

async fn dispatch(
    server: &Server,
    client: &Client,
    request: &Parts,
    body: &mut Body,
) -> Result<Reply, Failure> {
    let path: Vec<&str> = request.uri.path().split('/').skip(1).collect();
    match request.method {
        Method::GET | Method::HEAD => show(server, client, &path).await,
        Method::POST if request.headers.contains_key(OWN_SCRIPT) => {
            let html = act(server, client, &path, request.uri.query().unwrap_or_default(), body).await?;
            Ok(reply(StatusCode::OK, HTML, html))
        }
        _ => Err((StatusCode::FORBIDDEN, tr!("Only the printer's own page can do that").to_owned())),
    }
}

async fn show(server: &Server, client: &Client, path: &[&str]) -> Result<Reply, Failure> {
    let found = |content_type, body: Vec<u8>| Ok(reply(StatusCode::OK, content_type, body));
    match path {
        [name @ ("" | "status")] => {
            server.refresh_status().await;
            let html =
                if name.is_empty() { page::whole(server, client) } else { page::status(server, client) };
            found(HTML, html.into_string().into_bytes())
        }
        ["page.js"] => found("text/javascript; charset=utf-8", include_bytes!("page.js").to_vec()),
        ["page.css"] => found("text/css; charset=utf-8", include_bytes!("page.css").to_vec()),
        ["previews", token, number] => {
            let path =
                number.parse().ok().and_then(|number| server.state().previews.page(token, client, number));
            found(PNG, path.and_then(|path| std::fs::read(path).ok()).ok_or_else(not_found)?)
        }
        [name] => {
            let size = ICON_SIZES.into_iter().find(|size| *name == format!("icon-{size}.png"));
            found(PNG, size.and_then(|size| icon::draw(size).ok()).ok_or_else(not_found)?)
        }
        _ => Err(not_found()),
    }
}

/// Returns what the page is to show in place of the preview.
async fn act(
    server: &Server,
    client: &Client,
    path: &[&str],
    query: &str,
    body: &mut Body,
) -> Result<String, Failure> {
    let parameter = |name: &str| {
        let value = query.split('&').find_map(|pair| pair.strip_prefix(name)?.strip_prefix('='));
        percent_decode_str(value.unwrap_or_default()).decode_utf8_lossy().into_owned()
    };
    match path {
        ["previews"] => {
            let name = parameter("name");
            let form = (Compression::Unstated, name.to_ascii_lowercase().ends_with(".txt"));
            let document = body.document(&server.spool, form, || {}).await.map_err(of_spool)?;
            let document = document.ok_or((
                StatusCode::BAD_REQUEST,
                tr!("The file is empty. Save or download it again").to_owned(),
            ))?;
            let preview = preview::draw(server, client, name, document).await?;
            let html = page::preview(&preview).into_string();
            server.state().previews.add(preview);
            return Ok(html);
        }
        ["previews", token, "print"] => {
            let mut ticket = Ticket::plain();
            ticket.set_language(Language::spoken());
            ticket.copies = (parameter("copies").parse().ok().filter(|copies| (1..=COPIES).contains(copies)))
                .ok_or((
                    StatusCode::BAD_REQUEST,
                    tr!("Give a number of copies from 1 to {most}", most = COPIES),
                ))?;
            server.state().queue.check_room().map_err(of_queue)?;
            let preview = server.state().previews.take(token, client).ok_or_else(not_found)?;
            let owner = (preview.name.as_str(), Sender::new(PAGE_USER, client.address));
            server
                .change_queue(|queue, store| queue.add(store, owner, (ticket, false), Some(preview.document)))
                .map_err(of_queue)?;
        }
        ["previews", token, "discard"] => drop(server.state().previews.take(token, client)),
        ["jobs", id, action @ ("cancel" | "release")] => {
            let id = id.parse().map_err(|_| not_found())?;
            if server.state().queue.get(id).map_err(of_queue)?.sender.address != client.address {
                require_keeper(server, client)?;
            }
            let change = if *action == "cancel" { Change::Cancel } else { Change::Release };
            server.change_queue(|queue, store| queue.change(store, id, change)).map_err(of_queue)?;
        }
        ["paper"] => {
            require_keeper(server, client)?;
            let medium = server.printer.medium(&parameter("size")).ok_or_else(not_found)?;
            server.set_paper(medium).map_err(|error| of_queue(error.into()))?;
        }
        _ => return Err(not_found()),
    }
    Ok(String::new())
}

/// The script asks for the password at 401. With no challenge in the reply, the browser itself does not.
fn require_keeper(server: &Server, client: &Client) -> Result<(), Failure> {
    match (client.is_keeper, server.access.has_password()) {
        (true, _) => Ok(()),
        (false, true) => Err((StatusCode::UNAUTHORIZED, tr!("That needs the printer's password").to_owned())),
        (false, false) => Err((
            StatusCode::FORBIDDEN,
            tr!("Only the server itself can do that. To allow it from here, set a password with \"sudo pjctl share --password\"").to_owned(),
        )),
    }
}
