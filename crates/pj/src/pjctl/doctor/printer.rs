//! The printer itself: whether it is there, may be opened, fits the queue, and is ready.

use super::Report;
use crate::link::{Address, DeviceUri, OpenError, QueryError, check_access, query_status};
use crate::model::Model;
use crate::pjctl::scheduler::Queue;
use crate::protocol::status::{Fault, Status, StatusChannel};

pub(super) fn check(uri: &DeviceUri, queue: Option<&Queue>, report: &mut Report) {
    let address = &uri.address;
    if !check_device(address, report) {
        return;
    }
    match query_status(uri) {
        Ok(status) => {
            report.ok(format!("the printer at {address} answers, and is the {}", status.identity()));
            queue.into_iter().for_each(|queue| check_model(status, queue, report));
            check_condition(status, report);
        }
        Err(QueryError::Open(OpenError::Permission { .. })) => {
            report.note("this user may not open the printer, though CUPS may; use sudo to see its status");
        }
        Err(QueryError::Off) => report.note("the printer is not asked, since its URI says status=off"),
        Err(error @ QueryError::Silence) if uri.status == StatusChannel::Auto => {
            report.note(format!("the printer at {address} can only be served one-way: {error}"));
        }
        Err(error) => report.fail(format!("cannot ask the printer at {address}: {error}")),
    }
}

/// Returns false if the backend would not get as far as opening it.
pub(super) fn check_device(address: &Address, report: &mut Report) -> bool {
    let access = check_access(address);
    match &access {
        Ok(Some(node)) => {
            report.ok(format!("the printer is connected, and CUPS may open {}", node.display()))
        }
        Ok(None) => {}
        Err(error) => report.fail(format!("CUPS cannot reach the printer at {address}: {error}")),
    }
    access.is_ok()
}

fn check_model(status: Status, queue: &Queue, report: &mut Report) {
    let (identity, name) = (status.identity(), &queue.name);
    let Some(ppd) = Model::mentioned_in(queue.driver()) else { return };
    let finding =
        format!("the queue {name} has the PPD of the {}, but the printer is the {identity}", ppd.name);
    let cure = format!("change it with \"sudo pjctl setup --name {name} --model {identity}\"");
    match identity.model() {
        Some(model) if model == ppd => {}
        Some(model) if (model.resolution, model.head_pins()) == (ppd.resolution, ppd.head_pins()) => {
            report.note(format!("{finding}; {cure}"))
        }
        Some(_) => report.fail(format!("{finding}; {cure}")),
        None if identity.family() == Some(ppd.family()) => report.note(finding),
        None => report.fail(format!("{finding}; check the queue's URI")),
    }
}

fn check_condition(status: Status, report: &mut Report) {
    match status.fault() {
        None => report.ok("it has paper, and no error"),
        Some(fault @ Fault::NoPaper) if status.is_rj() => report.fail(format!("{fault}; load a roll")),
        Some(fault @ Fault::CoverOpen) => report.fail(format!("{fault}; close it")),
        Some(fault @ Fault::WrongMedia) => report.fail(format!("{fault}; load what the job's size names")),
        Some(fault @ Fault::Overheated) => report.fail(format!("{fault}; let it cool")),
        Some(fault @ Fault::NoPaper) => report.fail(format!("{fault}; insert a sheet")),
        Some(fault @ Fault::NeedsCharging) => report.fail(format!("{fault}; connect the charger")),
        Some(fault) => report.fail(format!("{fault}; switch it off and on again")),
    }
    if status.has_low_battery() {
        report.note("the battery is low; connect the charger soon");
    }
}
