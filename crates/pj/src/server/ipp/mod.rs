//! IPP (RFC 8010 and 8011). `message` and `codec` have no input or output, and `operations` answers a request.

mod asked_paper;
mod codec;
mod description;
mod job_description;
mod media;
mod message;
mod operations;
mod template;

use hyper::StatusCode as HttpStatus;

use super::access::Client;
use super::body::Body;
use super::limits::REQUEST_BYTES;
use super::reply::{Reply, challenge, reply, text_reply};
use super::state::Server;
use codec::{Measure, Message};
use message::{Attribute, Attributes, GroupTag, Operation, StatusCode, Syntax, Value};
use operations::Refusal;

pub(super) const MIME_TYPE: &str = "application/ipp";

pub(super) async fn answer(server: &Server, client: &Client, body: &mut Body) -> Reply {
    let mut measure = Measure::default();
    let bytes = body.head(|bytes| measure.length(bytes)).await;
    let Some(head) = Message::head(&bytes) else {
        return text_reply(HttpStatus::BAD_REQUEST, "That is no IPP request");
    };
    let refuse = |status, message| operations::response(&head, Refusal(status, message));
    let response = match (bytes.len() <= REQUEST_BYTES).then(|| Message::decode(&bytes)) {
        Some(Ok(request)) => operations::answer(server, client, &request, body).await,
        Some(Err(error)) => refuse(StatusCode::BadRequest, error.to_string()),
        None => refuse(
            StatusCode::RequestEntityTooLarge,
            format!("The attributes take more than {} KiB", REQUEST_BYTES >> 10),
        ),
    };
    let mut reply = reply(HttpStatus::OK, MIME_TYPE, response.encode());
    if response.code == StatusCode::NotAuthorized as u16 && server.access.has_password() {
        challenge(&mut reply);
    }
    reply
}

/// Reads a request as the server does, and checks that what was read can be written and read again.
#[cfg(fuzzing)]
pub(crate) fn fuzz_request(bytes: &[u8]) {
    if let Some(Ok(message)) = Measure::default().length(bytes).map(|len| Message::decode(&bytes[..len])) {
        assert!(Message::decode(&message.encode()).is_ok());
    }
}
