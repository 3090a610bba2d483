//! Finds everything that keeps a note of one printer's paper.

use serde_json::Value;

use super::PaperError;
use crate::cups::QueuePpd;
use crate::pjctl::scheduler::Queue;
use crate::pjctl::share::Settings;
use crate::pjctl::shared::Shared;
use crate::pjctl::target::{Named, PrinterName, TargetError, parse_uri};

pub(super) enum Holder {
    Queue(Queue, QueuePpd),
    /// With its answer to `GET /api/printer`.
    Server(Shared, Value),
}

pub(super) struct Holders {
    pub(super) holders: Vec<Holder>,
    /// The printer's device URI, if it is known.
    pub(super) uri: Option<String>,
}

impl Holders {
    /// A queue that is named is the only queue among them, since a second one may be meant for other paper.
    pub(super) fn find(printer: &PrinterName) -> Result<Self, PaperError> {
        let named = printer.look_up()?;
        if let Some(shared) = named.as_ref().and_then(|named| Shared::at(&named.uri)) {
            let printer = shared.printer()?;
            return Ok(Self { holders: vec![Holder::Server(shared, printer)], uri: None });
        }
        // A machine that only shares its printer may have no CUPS.
        let mut queues = Queue::all().unwrap_or_default();
        queues.retain(Queue::has_our_ppd);
        let shared = Shared::on_this_machine(Settings::read().unwrap_or_default().port());
        let served = shared.printer().ok().and_then(|it| Some((it["device"].as_str()?.to_owned(), it)));
        let device = served.as_ref().map(|(device, _)| device.clone());
        let uri = match named {
            Some(Named { uri, queue: Some(name) }) => {
                queues.retain(|queue| queue.name == name);
                (!queues.is_empty()).then_some(uri).ok_or(PaperError::OtherDriver(name))?
            }
            Some(Named { uri, queue: None }) => uri,
            None => only_printer(&queues, device)?,
        };
        let mut holders = Vec::new();
        for queue in queues.into_iter().filter(|queue| is_same_printer(&queue.uri, &uri)) {
            let ppd = queue.ppd()?.ours.ok_or_else(|| PaperError::OtherDriver(queue.name.clone()))?;
            holders.push(Holder::Queue(queue, ppd));
        }
        let served = served.filter(|(device, _)| is_same_printer(device, &uri));
        holders.extend(served.map(|(_, printer)| Holder::Server(shared, printer)));
        Ok(Self { holders, uri: Some(uri) })
    }
}

fn only_printer(queues: &[Queue], shared: Option<String>) -> Result<String, PaperError> {
    let of_queues = queues.iter().map(|queue| (queue.name.clone(), queue.uri.clone()));
    let (names, uris): (Vec<_>, Vec<_>) = of_queues.chain(shared.map(|uri| (uri.clone(), uri))).unzip();
    let first = uris.first().ok_or(PaperError::Nowhere)?;
    if uris.iter().all(|uri| is_same_printer(uri, first)) {
        Ok(first.clone())
    } else {
        Err(TargetError::Several(names).into())
    }
}

fn is_same_printer(one: &str, other: &str) -> bool {
    let parsed = parse_uri(one).ok().zip(parse_uri(other).ok());
    one == other || parsed.is_some_and(|(one, other)| one.address.is_same_printer(&other.address))
}
