//! What cupsd says of one queue.

use super::{Report, printer};
use crate::link::Address;
use crate::pjctl::scheduler::{Queue, SchedulerError, StuckJob};

const PROCESSING: &str = "4";
const STOPPED: &str = "5";

pub(super) fn check(queue: &Queue, report: &mut Report) -> Result<(), SchedulerError> {
    let (name, failures) = (&queue.name, report.failures);
    let setup = format!("\"sudo pjctl setup --name {name}\"");
    if queue.attribute("printer-state") == STOPPED {
        report.fail(format!("the queue {name} is paused; resume it with \"sudo cupsenable {name}\""));
    }
    if queue.attribute("printer-is-accepting-jobs") == "false" {
        report.fail(format!("the queue {name} refuses jobs; open it with \"sudo cupsaccept {name}\""));
    }
    if queue.has_filter_trouble() {
        report
            .fail(format!("CUPS cannot run a filter of the queue {name}; mend the files, then restart CUPS"));
    }
    if !queue.has_our_ppd() && !queue.is_raw() && !queue.is_driverless() {
        report.fail(format!("the queue {name} has another driver, {}; move it with {setup}", queue.driver()));
    }
    for StuckJob { id, message, is_held } in queue.stuck_jobs()? {
        let why = if message.is_empty() { String::new() } else { format!(" with the message \"{message}\"") };
        report.fail(if is_held {
            format!("the job {id} is held{why}; \"lp -i {id} -H resume\" releases it")
        } else {
            format!("the job {id} has stopped{why}; \"lp -i {id} -H restart\" tries it again, and \"cancel {id}\" removes it")
        });
    }
    if report.failures == failures {
        report.ok(format!("the queue {name} is enabled, with the driver {}", queue.driver()));
    }
    if queue.has_our_ppd() && queue.ppd().is_ok_and(|ppd| ppd.is_earlier) {
        report.note(format!(
            "the queue {name} has an earlier PPD, with which CUPS may crop documents or wrap text; renew it with {setup}"
        ));
    }

    let Some(uri) = queue.our_uri() else {
        if queue.has_our_backend() {
            report.fail(format!(
                "the queue {name} has a URI that pj cannot use; give it another with {setup} and --uri"
            ));
        } else {
            report.note(format!(
                "the printer is not checked, since the queue {name} reaches it in another way"
            ));
        }
        return Ok(());
    };
    if !queue.has_our_backend() {
        report.note(format!("the queue {name} prints without status; move it to our backend with {setup}"));
    }
    // A job has the link, so only its backend can say what the printer lacks.
    if queue.attribute("printer-state") != PROCESSING {
        printer::check(&uri, Some(queue), report);
    } else if let Some(finding) = hindrance(queue.attribute("printer-state-reasons"), &uri.address) {
        printer::check_device(&uri.address, report);
        report.fail(finding);
    } else {
        report.ok(format!("the queue {name} is printing"));
    }
    Ok(())
}

fn hindrance(reasons: &str, address: &Address) -> Option<String> {
    let (_, cause) = [
        ("media-empty", "it has no paper; insert a sheet or a roll"),
        ("media-needed", "it has the wrong paper; \"lpstat -p\" names the right one"),
        ("cover-open", "its cover is open; close it"),
        ("battery-empty", "its battery is empty; connect the charger"),
        ("offline", "it does not answer; check that it is on, and plugged in or in range"),
        ("connecting", "it cannot be opened; \"lpstat -p\" shows why, and the cure"),
        ("other-error", "it reports an error; switch it off and on again"),
    ]
    .into_iter()
    .find(|(reason, _)| reasons.contains(reason))?;
    Some(format!("a job is waiting for the printer at {address}: {cause}"))
}
