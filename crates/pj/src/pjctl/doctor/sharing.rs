//! The service that `pjctl share` starts.

use super::Report;
use crate::link::DeviceUri;
use crate::pjctl::share::{Settings, answers, systemctl};
use crate::pjctl::target::parse_uri;

/// Whether the printer is meant to be shared.
pub(super) fn is_on() -> bool {
    systemctl(&["is-enabled"]).is_ok()
}

/// Returns the shared printer, if this user may read which it is.
pub(super) fn check(report: &mut Report) -> Option<DeviceUri> {
    let settings =
        Settings::read().inspect_err(|_| report.note("the shared printer is not checked; use sudo for that"));
    let settings = settings.unwrap_or_default();
    let port = settings.port();
    if systemctl(&["is-active"]).is_err() {
        report.fail("sharing is on, but its service has stopped; \"journalctl -u pj-server\" says why, and \"sudo pjctl share\" starts it");
    } else if answers(port) {
        report.ok(format!("the printer is shared on port {port}"));
    } else {
        report.fail(format!(
            "the sharing service does not answer on port {port}; \"sudo pjctl share\" starts it again"
        ));
    }
    parse_uri(&settings.get("PJ_URI")?).ok()
}
