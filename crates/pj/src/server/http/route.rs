//! The checks that every request passes, and where it goes then.

use http_body_util::Full;
use hyper::body::{Body as _, Bytes, Incoming};
use hyper::header::{self, HeaderName, HeaderValue};
use hyper::http::request::Parts;
use hyper::http::uri::Authority;
use hyper::{Method, Request, Response, StatusCode};

use super::{Body, Ends};
use crate::server::access::Client;
use crate::server::ipp::{self, Message};
use crate::server::jobs::SpoolError;
use crate::server::limits::{DOCUMENT_BYTES, REQUEST_BYTES};
use crate::server::operations::{self, Refusal};
use crate::server::printer::RESOURCE;
use crate::server::state::Server;
use crate::server::web;

pub(in crate::server) type Reply = Response<Full<Bytes>>;

const IPP: &str = "application/ipp";
/// The page loads nothing from elsewhere, runs no script that a name could smuggle in, and cannot be framed.
const POLICY: &str = "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

pub(in crate::server) fn reply(
    status: StatusCode,
    content_type: &'static str,
    body: impl Into<Bytes>,
) -> Reply {
    let mut reply = Response::new(Full::new(body.into()));
    *reply.status_mut() = status;
    for (name, value) in [
        (header::CONTENT_TYPE, content_type),
        (header::CACHE_CONTROL, "no-store"),
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    ] {
        reply.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    reply
}

fn refusal(status: StatusCode, message: impl Into<String>) -> Reply {
    reply(status, "text/plain; charset=utf-8", message.into())
}

fn header_text(request: &Parts, name: HeaderName) -> Option<&str> {
    request.headers.get(name).map(|value| value.to_str().unwrap_or_default())
}

pub(super) async fn route(server: &Server, ends: Ends, request: Request<Incoming>) -> Reply {
    let (request, incoming) = request.into_parts();
    if incoming.size_hint().lower() > DOCUMENT_BYTES + REQUEST_BYTES as u64 {
        return refusal(StatusCode::PAYLOAD_TOO_LARGE, SpoolError::TooLarge.to_string());
    }
    let mut body = Body::new(incoming);
    let is_ipp = header_text(&request, header::CONTENT_TYPE)
        .is_some_and(|kind| kind.to_ascii_lowercase().starts_with(IPP));
    let path = request.uri.path();
    let is_for_printer = path == "/"
        || path.strip_prefix(RESOURCE).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'));
    let reply = match identify(server, ends, &request).await {
        Err(refusal) => *refusal,
        Ok(_) if request.method == Method::OPTIONS => refusal(StatusCode::OK, ""),
        Ok(client) if request.method == Method::POST && is_for_printer && is_ipp => {
            print(server, &client, &mut body).await
        }
        Ok(_) if request.method == Method::POST && is_for_printer => {
            refusal(StatusCode::UNSUPPORTED_MEDIA_TYPE, format!("Send {IPP}"))
        }
        Ok(client) => web::answer(server, &client, &request, &mut body)
            .await
            .unwrap_or_else(|(status, message)| refusal(status, message)),
    };
    body.drain().await;
    reply
}

async fn identify(server: &Server, ends: Ends, request: &Parts) -> Result<Client, Box<Reply>> {
    let host = header_text(request, header::HOST).unwrap_or_default();
    let Some(authority) = host
        .parse::<Authority>()
        .ok()
        .filter(|it| !host.contains('@') && server.access.knows_host(it.host()))
    else {
        let cure = "The server does not go by that name. Use its address, or give the name to its option --allow-host";
        return Err(refusal(StatusCode::BAD_REQUEST, cure).into());
    };
    let origin =
        header_text(request, header::ORIGIN).map(|origin| origin.split_once("://").unwrap_or_default().1);
    if origin.is_some_and(|origin| !origin.eq_ignore_ascii_case(host)) {
        return Err(refusal(
            StatusCode::FORBIDDEN,
            "Another web site cannot use the printer. Open the printer's own page",
        )
        .into());
    }
    let is_local = ends.client.is_loopback() || ends.client == ends.server.ip().to_canonical();
    let password = header_text(request, header::AUTHORIZATION).filter(|_| request.method == Method::POST);
    Ok(Client {
        address: ends.client,
        is_keeper: is_local
            || if let Some(password) = password { server.access.accepts(password).await } else { false },
        authority: format!("{}:{}", authority.host(), authority.port_u16().unwrap_or(ends.server.port())),
        is_secure: ends.is_secure,
    })
}

async fn print(server: &Server, client: &Client, body: &mut Body) -> Reply {
    let bytes = body.attributes().await;
    let Some(head) = Message::head(&bytes) else {
        return refusal(StatusCode::BAD_REQUEST, "That is no IPP request");
    };
    let refuse = |status, message| operations::response(&head, Refusal(status, message));
    let response = match (bytes.len() <= REQUEST_BYTES).then(|| Message::decode(&bytes)) {
        Some(Ok(request)) => operations::answer(server, client, &request, body).await,
        Some(Err(error)) => refuse(ipp::StatusCode::BadRequest, error.to_string()),
        None => refuse(
            ipp::StatusCode::RequestEntityTooLarge,
            format!("The attributes take more than {} KiB", REQUEST_BYTES >> 10),
        ),
    };
    let mut reply = reply(StatusCode::OK, IPP, response.encode());
    if response.code == ipp::StatusCode::NotAuthorized as u16 && server.access.has_password() {
        *reply.status_mut() = StatusCode::UNAUTHORIZED;
        reply
            .headers_mut()
            .insert(header::WWW_AUTHENTICATE, HeaderValue::from_static("Basic realm=\"pj-server\""));
    }
    reply
}
