//! Which way the status comes: in band, by SNMP, or not at all.

use std::time::Instant;

use super::limits::TRIAL;
use super::{LinkKind, Witness};
use crate::protocol::status::StatusChannel;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Route {
    /// Both ways are being asked, and neither has answered.
    Trying,
    By(Witness),
    OneWay,
}

#[derive(Debug)]
pub(super) struct Channel {
    route: Route,
    /// The URI leaves the route to us.
    is_free: bool,
    is_network: bool,
    /// A page has started by SNMP, so a status in band no longer changes the route.
    is_fixed: bool,
    first_asked: Option<Instant>,
    has_told_of_one_way: bool,
}

impl Channel {
    pub(super) fn new(choice: StatusChannel) -> Self {
        let route = match choice {
            StatusChannel::Auto => Route::Trying,
            StatusChannel::InBand => Route::By(Witness::InBand),
            StatusChannel::Snmp => Route::By(Witness::Poll),
            StatusChannel::Off => Route::OneWay,
        };
        let is_free = choice == StatusChannel::Auto;
        Self {
            route,
            is_free,
            is_network: false,
            is_fixed: false,
            first_asked: None,
            has_told_of_one_way: !is_free,
        }
    }

    pub(super) fn handle_connected(&mut self, kind: LinkKind) {
        self.is_network = kind == LinkKind::Network;
    }

    pub(super) fn is_network(&self) -> bool {
        self.is_network
    }

    pub(super) fn witness(&self) -> Option<Witness> {
        if let Route::By(witness) = self.route { Some(witness) } else { None }
    }

    pub(super) fn is_trying(&self) -> bool {
        self.route == Route::Trying
    }

    pub(super) fn is_one_way(&self) -> bool {
        self.route == Route::OneWay
    }

    pub(super) fn asks_in_band(&self) -> bool {
        matches!(self.route, Route::Trying | Route::By(Witness::InBand))
    }

    /// An agent that has been silent is asked for as long as the job lasts.
    pub(super) fn polls(&self) -> bool {
        self.witness().map_or(self.is_free && self.is_network, |witness| witness == Witness::Poll)
    }

    pub(super) fn note_request(&mut self, now: Instant) {
        self.first_asked.get_or_insert(now);
    }

    pub(super) fn note_page(&mut self) {
        self.is_fixed |= self.witness().is_some();
    }

    /// Takes up a status that has come by this `witness`, and returns whether that is the route now.
    ///
    /// Errors are announced in band, so that way is preferred until a page has started.
    pub(super) fn hear(&mut self, witness: Witness) -> bool {
        if self.is_free && (self.witness().is_none() || witness == Witness::InBand && !self.is_fixed) {
            self.route = Route::By(witness);
        }
        self.witness() == Some(witness)
    }

    pub(super) fn go_one_way(&mut self) {
        self.route = Route::OneWay;
    }

    /// Until when a page that went one-way is kept, in case the printer is only slow.
    pub(super) fn trial_end(&self) -> Option<Instant> {
        self.first_asked.filter(|_| self.is_one_way() && !self.has_told_of_one_way).map(|asked| asked + TRIAL)
    }

    /// Returns true once, if the user has not chosen to print one-way.
    pub(super) fn take_one_way_news(&mut self) -> bool {
        !std::mem::replace(&mut self.has_told_of_one_way, true)
    }
}
