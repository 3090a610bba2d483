//! The checks that every request passes, and where it goes then.

use hyper::body::{Body as _, Incoming};
use hyper::header::{self, AsHeaderName, HeaderValue};
use hyper::http::request::Parts;
use hyper::http::uri::Authority;
use hyper::{Method, Request, StatusCode};

use super::Ends;
use crate::language::Language;
use crate::server::access::{Client, Trust};
use crate::server::body::Body;
use crate::server::jobs::SpoolError;
use crate::server::limits::{DOCUMENT_BYTES, REQUEST_BYTES};
use crate::server::printer::RESOURCE;
use crate::server::reply::{Refusal, Reply, challenge, text_reply};
use crate::server::state::Server;
use crate::server::{api, ipp, web};
use crate::tr;

/// What a browser is told that an allowed site may do.
const CROSS_ORIGIN: [(&str, &str); 4] = [
    ("access-control-allow-methods", "GET, POST, PUT, DELETE"),
    ("access-control-allow-headers", "Authorization, Content-Type"),
    ("access-control-allow-private-network", "true"),
    ("vary", "Origin"),
];

fn header_text(request: &Parts, name: impl AsHeaderName) -> Option<&str> {
    request.headers.get(name).map(|value| value.to_str().unwrap_or_default())
}

/// Answers in the language that the client asks for.
pub(super) async fn route(server: &Server, ends: Ends, request: Request<Incoming>) -> Reply {
    let (request, incoming) = request.into_parts();
    let is_too_large = incoming.size_hint().lower() > DOCUMENT_BYTES + REQUEST_BYTES as u64;
    let (mut body, path) = (Body::new(incoming), request.uri.path().split('/').skip(1).collect::<Vec<_>>());
    let is_api = path.first() == Some(&"api");
    let origin = request.headers.get(header::ORIGIN);
    let allowed_site =
        origin.filter(|it| is_api && it.to_str().is_ok_and(|it| server.access.allows_origin(it)));
    let answer = async {
        let answer = match identify(server, ends, &request, (is_api, allowed_site.is_some())).await {
            Err(refusal) => Err(refusal),
            Ok(_) if is_too_large => Err(SpoolError::TooLarge.into()),
            Ok(client) => dispatch(server, &client, (&request, &path), &mut body).await,
        };
        answer.unwrap_or_else(|refusal| if is_api { refusal.as_json() } else { refusal.as_text() })
    };
    let language = Language::accepted(header_text(&request, header::ACCEPT_LANGUAGE).unwrap_or_default());
    let mut reply = language.speak_in(answer).await;
    // The page asks for the password itself, and with no challenge the browser does not.
    if is_api && reply.status() == StatusCode::UNAUTHORIZED && !request.headers.contains_key(web::OWN_SCRIPT)
    {
        challenge(&mut reply);
    }
    if let Some(site) = allowed_site {
        reply.headers_mut().insert(header::ACCESS_CONTROL_ALLOW_ORIGIN, site.clone());
        for (name, value) in CROSS_ORIGIN {
            reply.headers_mut().insert(name, HeaderValue::from_static(value));
        }
    }
    if !is_too_large {
        body.drain().await;
    }
    reply
}

async fn dispatch(
    server: &Server,
    client: &Client,
    (request, path): (&Parts, &[&str]),
    body: &mut Body,
) -> Result<Reply, Refusal> {
    let is_ipp = header_text(request, header::CONTENT_TYPE)
        .is_some_and(|kind| kind.to_ascii_lowercase().starts_with(ipp::MIME_TYPE));
    let below_printer = request.uri.path().strip_prefix(RESOURCE);
    let is_for_printer =
        path == [""] || below_printer.is_some_and(|rest| rest.is_empty() || rest.starts_with('/'));
    match (&request.method, path) {
        (&Method::OPTIONS, _) => Ok(text_reply(StatusCode::OK, "")),
        (&Method::POST, _) if is_for_printer && is_ipp => Ok(ipp::answer(server, client, body).await),
        (&Method::POST, _) if is_for_printer => Err(Refusal::new(
            StatusCode::UNSUPPORTED_MEDIA_TYPE,
            tr!("This address takes only IPP"),
            tr!("Send a file to /api/jobs"),
        )),
        (_, ["api", path @ .., ""] | ["api", path @ ..]) => {
            api::answer(server, client, (request, path), body).await
        }
        _ => web::answer(server, client, (request, path), body).await,
    }
}

async fn identify(
    server: &Server,
    ends: Ends,
    request: &Parts,
    (is_api, is_site_allowed): (bool, bool),
) -> Result<Client, Refusal> {
    let host = header_text(request, header::HOST).unwrap_or_default();
    let authority = host.parse::<Authority>().ok();
    let Some(authority) = authority.filter(|it| !host.contains('@') && server.access.knows_host(it.host()))
    else {
        return Err(Refusal::new(
            StatusCode::BAD_REQUEST,
            tr!("The server does not go by that name"),
            tr!("Use its address, or give the name to its option --allow-host"),
        ));
    };
    // A browser names the site unless the request is a plain GET. A link to the page is welcome, but none to the API.
    let is_foreign = match header_text(request, header::ORIGIN) {
        Some(origin) => !origin.split_once("://").unwrap_or_default().1.eq_ignore_ascii_case(host),
        None => is_api && matches!(header_text(request, "sec-fetch-site"), Some("cross-site" | "same-site")),
    };
    if is_foreign && !is_site_allowed {
        return Err(Refusal::new(
            StatusCode::FORBIDDEN,
            tr!("Another web site cannot use the printer"),
            tr!("Open the printer's own page, or name the site in the server's PJ_ALLOW_ORIGIN"),
        ));
    }
    let is_local = ends.client.is_loopback() || ends.client == ends.server.ip().to_canonical();
    let password =
        header_text(request, header::AUTHORIZATION).filter(|_| is_api || request.method == Method::POST);
    let trust = match password {
        _ if is_local => Trust::Trusted,
        Some(password) if server.access.accepts(password).await => Trust::Trusted,
        Some(_) => Trust::WrongPassword,
        None => Trust::Stranger,
    };
    let port = authority.port_u16().unwrap_or(ends.server.port());
    Ok(Client {
        address: ends.client,
        trust,
        authority: format!("{}:{port}", authority.host()),
        is_secure: ends.is_secure,
    })
}
