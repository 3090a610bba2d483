//! The web page. Its script changes things through the API, and fetches the status and the previews as HTML.

mod icon;
mod page;
mod settings;
mod status;

use hyper::http::request::Parts;
use hyper::{Method, StatusCode};

use super::access::Client;
use super::api::{self, Query, gone};
use super::body::Body;
use super::jobs::{Compression, SpoolError};
use super::previews::{self, PreviewError};
use super::printer::{ICON_SIZES, for_reader};
use super::reply::{Refusal, Reply, reply, text_reply};
use super::state::Server;
use crate::paper::Statement;
use crate::tr;

/// No form and no other site's script can send this header.
pub(super) const OWN_SCRIPT: &str = "x-pj-page";
const HTML: &str = "text/html; charset=utf-8";
const PNG: &str = "image/png";

pub(super) async fn answer(
    server: &Server,
    client: &Client,
    (request, path): (&Parts, &[&str]),
    body: &mut Body,
) -> Result<Reply, Refusal> {
    if matches!(request.method, Method::GET | Method::HEAD) {
        return show(server, client, path).await;
    }
    if request.method != Method::POST || !request.headers.contains_key(OWN_SCRIPT) {
        let cause = tr!("Only the printer's own page can do that");
        return Err(Refusal::new(StatusCode::FORBIDDEN, cause, tr!("Send a file to /api/jobs")));
    }
    let query = Query::of(request);
    // All but the first are the routes from before the API, which stay for scripts that use them.
    match path {
        ["previews"] => return preview(server, client, query.get("name").unwrap_or_default(), body).await,
        ["paper"] => {
            api::require_trust(server, client)?;
            api::set_paper(server, &Statement::of_size(query.get("size").unwrap_or_default()))?;
        }
        _ => api::act(server, client, path, &query)?,
    }
    Ok(reply(StatusCode::OK, HTML, ""))
}

async fn show(server: &Server, client: &Client, path: &[&str]) -> Result<Reply, Refusal> {
    let found = |content_type, body: Vec<u8>| Ok(reply(StatusCode::OK, content_type, body));
    match path {
        [name @ ("" | "status")] => {
            server.refresh_status().await;
            let html =
                if name.is_empty() { page::whole(server, client) } else { status::status(server, client) };
            found(HTML, html.into_string().into_bytes())
        }
        ["page.js"] => found("text/javascript; charset=utf-8", include_bytes!("page.js").to_vec()),
        ["page.css"] => found("text/css; charset=utf-8", include_bytes!("page.css").to_vec()),
        ["previews", token, number] => {
            let path =
                number.parse().ok().and_then(|number| server.state().previews.page(token, client, number));
            found(PNG, path.and_then(|path| std::fs::read(path).ok()).ok_or_else(gone)?)
        }
        [name] => {
            let size = ICON_SIZES.into_iter().find(|size| *name == format!("icon-{size}.png"));
            found(PNG, size.and_then(|size| icon::draw(size).ok()).ok_or_else(gone)?)
        }
        _ => Err(gone()),
    }
}

async fn preview(server: &Server, client: &Client, name: &str, body: &mut Body) -> Result<Reply, Refusal> {
    let form = (Compression::Unstated, name.to_ascii_lowercase().ends_with(".txt"));
    let document = body.document(&server.spool, form, || {}).await?.ok_or(SpoolError::Empty)?;
    let _turn = server.drawing.acquire().await;
    let setup = server.state().setup().clone();
    let unavailable = |cause: String, cure| Refusal::new(StatusCode::SERVICE_UNAVAILABLE, cause, cure);
    match previews::draw((&server.programs, &server.store, &setup), client.address, name.to_owned(), document)
        .await
    {
        Ok(preview) => {
            let html = page::preview(&preview).into_string();
            server.state().previews.add(preview);
            Ok(reply(StatusCode::OK, HTML, html))
        }
        Err(PreviewError::Unprintable(error)) => {
            Ok(text_reply(StatusCode::UNPROCESSABLE_ENTITY, for_reader(&error)))
        }
        Err(PreviewError::Disk(cause)) => {
            Err(unavailable(tr!("The server cannot draw the pages: {cause}", cause), tr!("Check its disk")))
        }
        Err(PreviewError::TooSlow) => Err(unavailable(
            tr!("The pages take too long to draw").to_owned(),
            tr!("Print the file from an application"),
        )),
    }
}
