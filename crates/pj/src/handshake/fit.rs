//! Whether a job can print on the printer that answered.

use std::fmt;

use crate::model::{Identity, Model, Resolution};
use crate::protocol::pocketjet::{Command, max_line_bytes, preset_heights};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Misfit {
    /// The model of the queue's PPD, unless the data shows that it was made for another.
    made_for: Option<&'static Model>,
    printer: Identity,
    reason: Reason,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Reason {
    Protocol,
    Resolution { job: Resolution, printer: Resolution },
    Setting(Command<'static>),
}

impl Misfit {
    /// A PocketJet that is newer than the model table is given the benefit of the doubt.
    pub(super) fn find(
        queue: Option<&'static Model>,
        settings: &[Command<'static>],
        printer: Identity,
    ) -> Option<Self> {
        let resolution =
            settings.iter().rev().find_map(resolution_shown).or(queue.map(|model| model.resolution));
        let reason = match printer.model() {
            None => (!printer.is_pocketjet()).then_some(Reason::Protocol),
            Some(model) => match resolution {
                Some(job) if job != model.resolution => {
                    Some(Reason::Resolution { job, printer: model.resolution })
                }
                _ => settings.iter().find(|setting| !setting.exists_on(model)).copied().map(Reason::Setting),
            },
        }?;
        Some(Self { made_for: queue.filter(|model| Some(model.resolution) == resolution), printer, reason })
    }
}

/// No preset height serves both resolutions, and only the finer head has the widest lines.
fn resolution_shown(setting: &Command<'_>) -> Option<Resolution> {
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
        let made_for = self.made_for.map_or("PocketJet", |model| model.name);
        write!(f, "The job is for a {made_for}, but the printer is the {}, which ", self.printer)?;
        match self.reason {
            Reason::Protocol => f.write_str("takes other commands"),
            Reason::Resolution { job, printer } => {
                write!(f, "prints at {} dpi, not {}", printer.dpi(), job.dpi())
            }
            Reason::Setting(setting) => write!(f, "does not take \"{setting}\""),
        }
    }
}
