//! Which printer is meant, and what model it is.

use super::SetupError;
use crate::link::{Address, DeviceUri, UsbPrinter, query_status};
use crate::model::{Family, MediaSize, Model};
use crate::pjctl::list::find_printers;
use crate::pjctl::scheduler::{Queue, usb_model};
use crate::pjctl::target::{TargetError, parse_uri};

pub(in crate::pjctl) struct Printer {
    /// For a new queue, and for an old one if the user gave it.
    pub(in crate::pjctl) uri: String,
    is_uri_given: bool,
    parsed: DeviceUri,
    /// From the user or from the printer, so it outranks a queue's PPD.
    model: Option<&'static Model>,
    /// The model is the user's word alone.
    pub(super) is_unchecked: bool,
}

impl Printer {
    /// The choice depends on the printers and not on which have a queue, so a second run makes the same one.
    pub(in crate::pjctl) fn choose(
        uri: Option<&str>,
        model: Option<&'static Model>,
        named: Option<&Queue>,
        queues: &[Queue],
    ) -> Result<Self, SetupError> {
        let mut printer = match (uri, named) {
            (Some(uri), _) => Self { is_uri_given: true, ..Self::at(uri, None)? },
            (None, Some(queue)) if queue.our_uri().is_some() => Self::at(&queue.uri, None)?,
            (None, _) => Self::only_one(model.or(named.and_then(Queue::model)), queues)?,
        };
        if model.is_some() && printer.model.is_none() {
            // A queue can be made for a printer that is off, or that is newer than the driver.
            printer.model = query_status(&printer.parsed).ok().and_then(|status| status.identity().model());
            printer.is_unchecked = printer.model.is_none();
        }
        if let Some((given, found)) = model.zip(printer.model).filter(|(given, found)| given != found) {
            return Err(SetupError::OtherModel { given: given.name, found: found.name });
        }
        printer.model = printer.model.or(model);
        Ok(printer)
    }

    fn at(uri: &str, model: Option<&'static Model>) -> Result<Self, TargetError> {
        let parsed = parse_uri(uri)?;
        let uri = DeviceUri::adopt(uri).unwrap_or_default();
        Ok(Self {
            uri,
            is_uri_given: false,
            is_unchecked: false,
            model: model.or(usb_model(&parsed.address)),
            parsed,
        })
    }

    /// One on USB comes first, then one on the network, and then one that only a queue knows of.
    fn only_one(model: Option<&'static Model>, queues: &[Queue]) -> Result<Self, SetupError> {
        let is_wanted = |found| model.is_none_or(|model| Some(model) == found);
        let on_usb = UsbPrinter::list().map(|printer| Address::Usb(printer.address));
        let mut choices: Vec<_> = on_usb.filter_map(|it| Some((it.uri(), Some(usb_model(&it)?)))).collect();
        choices.retain(|choice| is_wanted(choice.1));
        if choices.is_empty() {
            choices =
                find_printers().into_iter().map(|found| (found.address.uri(), Some(found.model))).collect();
            choices.retain(|choice| is_wanted(choice.1));
        }
        if choices.is_empty() {
            let ours = queues.iter().filter(|queue| is_ours(queue) && is_wanted(queue.model()));
            choices = ours.map(|queue| (queue.uri.clone(), None)).collect();
        }
        let mut printers =
            choices.into_iter().map(|(uri, model)| Self::at(&uri, model)).collect::<Result<Vec<_>, _>>()?;
        let first = &printers.first().ok_or(TargetError::NoPrinter)?.parsed.address;
        if printers.iter().any(|other| !other.parsed.address.is_same_printer(first)) {
            return Err(SetupError::Several(printers.into_iter().map(|printer| printer.uri).collect()));
        }
        Ok(printers.swap_remove(0))
    }

    /// Whether `queue` prints documents on this printer.
    pub(in crate::pjctl) fn has(&self, queue: &Queue) -> bool {
        let is_here = |uri: DeviceUri| uri.address.is_same_printer(&self.parsed.address);
        is_ours(queue) && (queue.our_uri().is_some_and(is_here) || self.is_behind_first_usb_port(queue))
    }

    /// Brother's installer points a queue at `usb:/dev/usb/lp0`, whichever printer that may be.
    fn is_behind_first_usb_port(&self, queue: &Queue) -> bool {
        queue.uri.starts_with("usb:/dev/")
            && usb_model(&self.parsed.address).is_some_and(|it| Some(it) == queue.model())
    }

    /// The URI that `queue` is to have, if not the one that it has.
    pub(in crate::pjctl) fn uri_for(&self, queue: &Queue) -> Option<String> {
        let kept = queue.our_uri().filter(|_| !self.is_behind_first_usb_port(queue));
        match kept {
            Some(kept) if !self.is_uri_given || kept == self.parsed => {
                DeviceUri::adopt(&queue.uri).filter(|_| !queue.has_our_backend())
            }
            _ => Some(self.uri.clone()),
        }
    }

    /// The paper that an RJ is set for, if it answers.
    pub(in crate::pjctl) fn reported_paper(&self, model: &Model) -> Option<MediaSize> {
        (model.family() == Family::Rj).then(|| query_status(&self.parsed).ok())??.media()
    }

    pub(in crate::pjctl) fn model(&self, queue: Option<&Queue>) -> Result<&'static Model, SetupError> {
        let same_printer = queue.filter(|queue| self.has(queue));
        if let Some(model) = self.model.or(same_printer.and_then(Queue::model)) {
            return Ok(model);
        }
        let address = || self.parsed.address.clone();
        let identity =
            query_status(&self.parsed).map_err(|error| SetupError::NoModel(address(), error))?.identity();
        identity.model().ok_or_else(|| SetupError::Unsupported(address(), identity.to_string()))
    }
}

/// A raw queue is left alone, since its users send their own data.
fn is_ours(queue: &Queue) -> bool {
    queue.model().is_some() && queue.our_uri().is_some() && !queue.is_raw()
}
