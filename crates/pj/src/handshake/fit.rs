//! Whether a job can print on the printer that answered.

use std::fmt;

use crate::model::{Dots, Family, Identity, Model, Resolution};
use crate::protocol::pocketjet::{Command, max_line_bytes, preset_heights};
use crate::protocol::{AnyCommand, rj};
use crate::tr;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Misfit {
    family: Family,
    /// The model of the queue's PPD, unless the data shows that it was made for another.
    made_for: Option<&'static Model>,
    printer: Identity,
    reason: Reason,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Reason {
    Protocol,
    Resolution { job: Resolution, printer: Resolution },
    Head(Dots),
    Setting(AnyCommand<'static>),
}

impl Misfit {
    /// A model that is newer than the table is given the benefit of the doubt.
    pub(super) fn find(
        family: Family,
        queue: Option<&'static Model>,
        settings: &[AnyCommand<'static>],
        printer: Identity,
    ) -> Option<Self> {
        let queue = queue.filter(|model| model.family() == family);
        let resolution =
            settings.iter().rev().find_map(resolution_shown).or(queue.map(|model| model.resolution));
        let reason = match (printer.model(), resolution) {
            _ if printer.family() != Some(family) => Reason::Protocol,
            (Some(model), Some(job)) if job != model.resolution => {
                Reason::Resolution { job, printer: model.resolution }
            }
            (model, _) => {
                let model = model?;
                let head = model.head_pins().filter(|&pins| needs_other_head(pins, queue, settings));
                let lacking = || settings.iter().find(|setting| !setting.exists_on(model)).copied();
                head.map(Reason::Head).or_else(|| lacking().map(Reason::Setting))?
            }
        };
        let made_for = queue.filter(|model| Some(model.resolution) == resolution);
        Some(Self { family, made_for, printer, reason })
    }
}

/// Every RJ paper sits within a few pins of the middle of its head.
fn needs_other_head(pins: Dots, queue: Option<&Model>, settings: &[AnyCommand<'_>]) -> bool {
    const OFF_CENTRE: i32 = 64;
    let shown = settings.iter().find_map(|setting| match setting {
        AnyCommand::Rj(rj::Command::MediaInformation(record)) => {
            Some(record.pins().start + record.pins().end())
        }
        _ => None,
    });
    shown.or(queue.and_then(Model::head_pins)).is_some_and(|needed| (needed - pins).0.abs() > OFF_CENTRE)
}

/// No preset height serves both resolutions, and only the finer head has the widest lines.
fn resolution_shown(setting: &AnyCommand<'_>) -> Option<Resolution> {
    let AnyCommand::PocketJet(setting) = setting else { return None };
    match *setting {
        Command::PaperHeight { lines } => {
            [Resolution::Dpi200, Resolution::Dpi300].into_iter().find(|&resolution| {
                preset_heights(resolution).iter().any(|paper| paper.lines.len.0 == i32::from(lines))
            })
        }
        Command::PaperWidth { bytes } => {
            (bytes > max_line_bytes(Resolution::Dpi200)).then_some(Resolution::Dpi300)
        }
        _ => None,
    }
}

impl fmt::Display for Misfit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let wanted = match self.family {
            Family::PocketJet => {
                tr!("a {pocketjet}", pocketjet = self.made_for.map_or("PocketJet", |it| it.name))
            }
            Family::Rj => tr!("an {rj}", rj = self.made_for.map_or("RJ", |it| it.name)),
        };
        let found = self.printer;
        f.write_str(&match self.reason {
            Reason::Protocol => tr!("The job is for {wanted}, but the printer is the {found}, which takes other commands", wanted, found),
            Reason::Resolution { job, printer } => tr!("The job is for {wanted}, but the printer is the {found}, which prints at {found_dpi} dpi, not {wanted_dpi}", wanted, found, found_dpi = printer.dpi(), wanted_dpi = job.dpi()),
            Reason::Head(pins) => tr!("The job is for {wanted}, but the printer is the {found}, which has a head of another width, {dots} dots", wanted, found, dots = pins.0),
            Reason::Setting(setting) => tr!("The job is for {wanted}, but the printer is the {found}, which does not take \"{setting}\"", wanted, found, setting),
        })
    }
}
