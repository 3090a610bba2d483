//! The parameters that follow the question mark.

use hyper::http::request::Parts;
use percent_encoding::percent_decode_str;

use crate::cups::QueuePpd;
use crate::options::{refusal, values};
use crate::problem::Problem;
use crate::server::jobs::Ticket;

/// The parameters that are about the request. All others are print options.
const OWN: [&str; 3] = ["name", "user", "wait"];

pub(in crate::server) struct Query(Vec<(String, String)>);

impl Query {
    /// As with `lp -o`, a name alone means true.
    pub(in crate::server) fn of(request: &Parts) -> Self {
        let decoded =
            |text: &str| percent_decode_str(&text.replace('+', " ")).decode_utf8_lossy().trim().to_owned();
        let pairs = request.uri.query().unwrap_or_default().split('&').filter(|pair| !pair.is_empty());
        let pairs = pairs.map(|pair| pair.split_once('=').unwrap_or((pair, "true")));
        Self(pairs.map(|(name, value)| (decoded(name), decoded(value))).collect())
    }

    pub(in crate::server) fn get(&self, name: &str) -> Option<&str> {
        self.0.iter().rfind(|pair| pair.0 == name).map(|pair| pair.1.as_str())
    }

    pub(super) fn waits(&self) -> Result<bool, Problem> {
        self.get("wait").map_or(Ok(false), |given| {
            values::switch(given).ok_or_else(|| refusal("wait", given, "true, false"))
        })
    }

    /// Adds the print options to `ticket`. It also checks `wait`, so that no job is made before a refusal.
    pub(super) fn fill(&self, mut ticket: Ticket, queue: &QueuePpd) -> Result<Ticket, Problem> {
        self.waits()?;
        let mut options = self.0.iter().filter(|(name, _)| !OWN.contains(&name.as_str()));
        options.try_for_each(|(name, value)| ticket.take(queue, name, value)).map(|()| ticket)
    }
}
