//! A running `pj-server`, through its HTTP API.

use std::io;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::Value;

use super::http::Request;
use super::password;
use crate::cups::one_line;
use crate::installation::SHARE_PORT;

const NEEDS_PASSWORD: u16 = 401;

#[derive(Debug, thiserror::Error)]
pub(super) enum SharedError {
    #[error("cannot reach the shared printer at {0}: {1}; check that it is on, and its address")]
    Unreachable(String, io::Error),
    #[error("no pj-server of this release answers at {0}; check the address and the port")]
    Foreign(String),
    #[error("{0}")]
    Refused(String),
}

#[derive(Debug)]
pub(super) struct Shared {
    /// Its host and port.
    pub(super) authority: String,
}

impl Shared {
    pub(super) fn on_this_machine(port: u16) -> Self {
        Self { authority: format!("127.0.0.1:{port}") }
    }

    /// `None` unless `uri` is one by which a client prints to a server, or opens its page.
    pub(super) fn at(uri: &str) -> Option<Self> {
        let (_, rest) = uri.split_once("://").filter(|(scheme, _)| matches!(*scheme, "ipp" | "http"))?;
        let host = rest.split(['/', '?']).next().filter(|host| host.chars().all(|c| c.is_ascii_graphic()))?;
        let has_port = host.rsplit_once(':').is_some_and(|(_, port)| port.parse::<u16>().is_ok());
        Some(Self { authority: if has_port { host.to_owned() } else { format!("{host}:{SHARE_PORT}") } })
    }

    pub(super) fn printer(&self) -> Result<Value, SharedError> {
        self.call(&Request::get("/api/printer"))
    }

    /// Changes the printer's `paper` or its `options`, and returns the printer.
    pub(super) fn change(&self, part: &str, fields: &Value) -> Result<Value, SharedError> {
        let (path, body) = (format!("/api/printer/{part}"), fields.to_string());
        self.call(&Request { method: "PUT", path: &path, body: &body, ..Request::default() })
    }

    fn call(&self, request: &Request<'_>) -> Result<Value, SharedError> {
        let unreachable = |error| SharedError::Unreachable(self.authority.clone(), error);
        let mut answer = request.send(&self.authority).map_err(unreachable)?;
        if answer.status == NEEDS_PASSWORD {
            let basic = format!(
                "Basic {}",
                STANDARD.encode(format!(":{}", password::ask(false).unwrap_or_default()))
            );
            answer = Request { authorization: Some(&basic), ..*request }
                .send(&self.authority)
                .map_err(unreachable)?;
        }
        let json: Value = serde_json::from_str(&answer.body).unwrap_or_default();
        match (json["cause"].as_str(), json["cure"].as_str()) {
            (Some(cause), Some(cure)) => Err(SharedError::Refused(one_line(&format!("{cause}. {cure}")))),
            _ if json["paper"].is_object() => Ok(json),
            _ => Err(SharedError::Foreign(self.authority.clone())),
        }
    }
}
