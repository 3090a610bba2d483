//! Whether the printer's answer lets the next page start.

use super::{Cause, Misfit};
use crate::protocol::rj::PrintInformation;
use crate::protocol::status::{Fault, Status};

/// How things stand when an answer comes between two pages.
#[derive(Clone, Copy, Debug)]
pub(super) struct Gate {
    /// The answer's model codes are in our table, or have now come twice.
    pub(super) is_credible: bool,
    /// It cannot be one that has been waiting in the link since an earlier job.
    pub(super) is_fresh: bool,
    /// The job asks for the status and nothing else.
    pub(super) is_query: bool,
    /// The printer has the page's settings.
    pub(super) is_opened: bool,
    pub(super) misfit: Option<Misfit>,
    pub(super) page: Option<PrintInformation>,
    pub(super) last_failure: Option<Cause>,
    /// The printer may still print a label that it has kept.
    pub(super) is_watching: bool,
    pub(super) stays_busy: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Admission {
    Start,
    Report,
    Refuse(Misfit),
    /// Ask again once the link is quiet.
    AskAfresh,
    /// The same, after the page's settings.
    SendSettings,
    /// Ask again in a while.
    Pause,
    /// The same, and tell the user why. The printer `may_have_forgotten` its settings.
    Wait {
        cause: Cause,
        may_have_forgotten: bool,
    },
}

impl Gate {
    pub(super) fn admit(&self, status: Status) -> Admission {
        match (self.misfit, self.hindrance(status)) {
            _ if !self.is_credible => Admission::Pause,
            _ if self.is_query && self.is_fresh => Admission::Report,
            _ if self.is_query => Admission::AskAfresh,
            (Some(misfit), _) => Admission::Refuse(misfit),
            // An RJ's status may echo its old paper, so that field counts only after our media record.
            (None, Some(_)) if status.fault().is_none() && !self.is_opened => Admission::SendSettings,
            // A printer in error may have dropped our settings, and an RJ may keep its error until it is initialized.
            (None, Some(cause)) => Admission::Wait {
                cause,
                may_have_forgotten: status.error().is_some() && (self.is_opened || status.is_rj()),
            },
            // The result of an earlier page must not be taken for that of ours.
            (None, None) if status.is_printing() && !self.stays_busy || self.is_watching => Admission::Pause,
            (None, None) if self.is_fresh => Admission::Start,
            (None, None) => Admission::AskAfresh,
        }
    }

    /// An RJ that names no paper has none. The size that it names may only echo an old record, so that counts
    /// once the page has been refused.
    fn hindrance(&self, status: Status) -> Option<Cause> {
        let of_paper = match (self.last_failure, status.media(), self.page) {
            (_, None, Some(_)) => Some(Fault::NoPaper),
            (Some(Cause::WrongMedia { .. }), Some(loaded), Some(page)) => {
                (!page.accepts(loaded)).then_some(Fault::WrongMedia)
            }
            _ => None,
        };
        status.fault().or(of_paper).map(|fault| Cause::of(fault, status, self.page))
    }
}
