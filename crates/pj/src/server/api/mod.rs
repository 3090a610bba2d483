//! The plain HTTP API under `/api`, which `docs/api.md` describes. The web page uses it too.

mod jobs;
mod printer;
mod query;

pub(super) use jobs::{PAGE_USER, act, gone};
pub(super) use printer::set_paper;
pub(super) use query::Query;

use hyper::http::request::Parts;
use hyper::{Method, StatusCode};

use super::access::{Client, Trust};
use super::body::Body;
use super::jobs::Change;
use super::reply::{Refusal, Reply, json_reply};
use super::state::Server;
use crate::cups::Quoted;
use crate::tr;

/// `path` is what follows `/api/`.
pub(super) async fn answer(
    server: &Server,
    client: &Client,
    (request, path): (&Parts, &[&str]),
    body: &mut Body,
) -> Result<Reply, Refusal> {
    let query = Query::of(request);
    let method = if request.method == Method::HEAD { "GET" } else { request.method.as_str() };
    let new_job = match (method, path) {
        ("POST", ["jobs"]) => jobs::print(server, client, (request, &query), body).await?,
        ("POST", ["printer", "test-page"]) => jobs::print_test_page(server, client, &query)?,
        ("POST", ["previews", token, "print"]) => jobs::print_preview(server, client, token, &query)?,
        _ => {
            return Ok(json_reply(
                StatusCode::OK,
                &show_or_change(server, client, (method, path, &query), body).await?,
            ));
        }
    };
    Ok(json_reply(StatusCode::CREATED, &jobs::show(server, client, new_job, query.waits()?).await?))
}

async fn show_or_change(
    server: &Server,
    client: &Client,
    (method, path, query): (&str, &[&str], &Query),
    body: &mut Body,
) -> Result<serde_json::Value, Refusal> {
    let id = |text: &str| text.parse().map_err(|_| no_such_route(method, path));
    match (method, path) {
        ("GET", ["jobs"]) => return Ok(jobs::list(server, client)),
        ("GET", ["jobs", job]) => return jobs::show(server, client, id(job)?, query.waits()?).await,
        ("DELETE", ["jobs", job]) | ("POST", ["jobs", job, "cancel" | "release"]) => {
            let (change, waits) = match path.last() {
                Some(&"release") => (Change::Release, query.waits()?),
                _ => (Change::Cancel, true),
            };
            jobs::change(server, client, id(job)?, change)?;
            return jobs::show(server, client, id(job)?, waits).await;
        }
        ("POST", ["previews", _, "discard"]) => {
            return act(server, client, path, query).map(|()| serde_json::json!({}));
        }
        ("GET", ["printer"]) => server.refresh_status().await,
        ("PUT", ["printer", "paper"]) => printer::put_paper(server, client, body).await?,
        ("PUT", ["printer", "options"]) => printer::put_options(server, client, body).await?,
        _ => return Err(no_such_route(method, path)),
    }
    Ok(printer::describe(server, client))
}

fn no_such_route(method: &str, path: &[&str]) -> Refusal {
    let is_known = matches!(path, ["jobs" | "printer"] | ["printer", "paper" | "options" | "test-page"]);
    Refusal::new(
        if is_known { StatusCode::METHOD_NOT_ALLOWED } else { StatusCode::NOT_FOUND },
        tr!("The API has no {request}", request = Quoted(&format!("{method} /api/{}", path.join("/")))),
        tr!("Use one of {routes}", routes = ROUTES),
    )
}

const ROUTES: &str = "POST /api/jobs, GET /api/jobs, GET /api/jobs/ID, DELETE /api/jobs/ID, POST /api/jobs/ID/release, \
    GET /api/printer, PUT /api/printer/paper, PUT /api/printer/options, POST /api/printer/test-page";

/// Lets only this machine pass, and whoever has the password.
pub(super) fn require_trust(server: &Server, client: &Client) -> Result<(), Refusal> {
    Err(match (client.trust, server.access.has_password()) {
        (Trust::Trusted, _) => return Ok(()),
        (Trust::WrongPassword, true) => Refusal::new(
            StatusCode::UNAUTHORIZED,
            tr!("The password is wrong"),
            tr!("Check it with the printer's owner"),
        ),
        (Trust::Stranger, true) => Refusal::new(
            StatusCode::UNAUTHORIZED,
            tr!("That needs the printer's password"),
            tr!("Send it by HTTP Basic authentication, with any user name"),
        ),
        (_, false) => Refusal::new(
            StatusCode::FORBIDDEN,
            tr!("Only the computer that shares the printer can do that"),
            tr!("Ask its owner, who can also set a password there with \"pjctl share --password\""),
        ),
    })
}
