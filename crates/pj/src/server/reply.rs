//! Answers over HTTP.

use http_body_util::Full;
use hyper::body::Bytes;
use hyper::header::{self, HeaderValue};
use hyper::{Response, StatusCode};
use serde_json::json;

use super::jobs::{QueueError, SpoolError};
use crate::problem::Problem;

pub(super) type Reply = Response<Full<Bytes>>;

/// The page loads nothing from elsewhere, runs no script that a name could smuggle in, and cannot be framed.
const POLICY: &str = "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

pub(super) fn reply(status: StatusCode, content_type: &'static str, body: impl Into<Bytes>) -> Reply {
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

pub(super) fn text_reply(status: StatusCode, text: impl Into<String>) -> Reply {
    reply(status, "text/plain; charset=utf-8", text.into())
}

pub(super) fn json_reply(status: StatusCode, value: &serde_json::Value) -> Reply {
    reply(status, "application/json", format!("{value:#}\n"))
}

/// Has a client ask its user for the password.
pub(super) fn challenge(reply: &mut Reply) {
    *reply.status_mut() = StatusCode::UNAUTHORIZED;
    reply
        .headers_mut()
        .insert(header::WWW_AUTHENTICATE, HeaderValue::from_static("Basic realm=\"pj-server\""));
}

/// A request that is not carried out.
#[derive(Debug)]
pub(super) struct Refusal {
    pub(super) status: StatusCode,
    problem: Problem,
}

impl Refusal {
    pub(super) fn new(status: StatusCode, cause: impl Into<String>, cure: impl Into<String>) -> Self {
        Self { status, problem: Problem::new(cause, cure) }
    }

    pub(super) fn as_json(&self) -> Reply {
        json_reply(self.status, &json!({ "cause": self.problem.cause, "cure": self.problem.cure }))
    }

    pub(super) fn as_text(&self) -> Reply {
        text_reply(self.status, self.problem.to_string())
    }
}

impl From<Problem> for Refusal {
    fn from(problem: Problem) -> Self {
        Self { status: StatusCode::BAD_REQUEST, problem }
    }
}

impl From<QueueError> for Refusal {
    fn from(error: QueueError) -> Self {
        let status = match error {
            QueueError::NotFound(_) => StatusCode::NOT_FOUND,
            QueueError::Full | QueueError::Disk(_) => StatusCode::SERVICE_UNAVAILABLE,
            QueueError::NotPossible(_) | QueueError::HasDocument => StatusCode::CONFLICT,
        };
        Self { status, problem: error.problem() }
    }
}

impl From<SpoolError> for Refusal {
    fn from(error: SpoolError) -> Self {
        let status = match error {
            SpoolError::TooLarge => StatusCode::PAYLOAD_TOO_LARGE,
            SpoolError::Full | SpoolError::Disk(_) => StatusCode::INSUFFICIENT_STORAGE,
            SpoolError::Empty | SpoolError::Compression | SpoolError::Interrupted => StatusCode::BAD_REQUEST,
        };
        Self { status, problem: error.problem() }
    }
}
