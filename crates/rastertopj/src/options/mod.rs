//! A job's settings, from its options and its queue's defaults.

mod catalog;
mod menu;
mod size;
mod sources;

pub(crate) use catalog::{Group, groups};
pub(crate) use menu::Menu;
pub(crate) use size::{default_size, listed_sizes};

use std::io::Write;

use pj::cups::{Options, QueuePpd};
use pj::model::{MediaType, Model, Paper, Sensor, Span, Stock};
use pj::protocol::pocketjet::FormFeedMode;
use pj::protocol::{pocketjet, rj};

use crate::halftone::ImageSettings;
use crate::job::{Finishing, Job, LineWriter, PageWriter, Writer};
use crate::page::RenderedPage;
use crate::place::{Layout, PaperRequest, SizeRequest, StockKind, StockRequest, Trim};
use catalog::{ImageOptions, MediaChoice, PocketJetOptions, RjOptions};
use sources::Sources;

#[derive(Debug)]
pub(crate) struct Settings {
    pub(crate) model: &'static Model,
    pub(crate) collate: bool,
    family: FamilySettings,
    image: ImageSettings,
}

#[derive(Debug)]
enum FamilySettings {
    PocketJet { paper: PaperRequest, commands: pocketjet::JobSettings },
    Rj { stock: StockRequest, commands: rj::JobSettings, finishing: Finishing },
}

impl Settings {
    /// Warns about each value that it cannot use.
    pub(crate) fn resolve(options: &Options, ppd: &QueuePpd) -> Self {
        let sources = Sources { options, ppd };
        sources.check_family();
        let family = match Stock::default_for(ppd.model) {
            Some(widest_roll) => rj_settings(&sources, widest_roll),
            None => pocketjet_settings(&sources),
        };
        // Half a turn is a mirror image that is sent from its end.
        let is_reversed = matches!(family, FamilySettings::Rj { finishing, .. } if finishing.is_reversed);
        let catalog = ImageOptions::new();
        let image = ImageSettings {
            pattern: sources.choose(&catalog.pattern),
            brightness: sources.choose(&catalog.brightness),
            contrast: sources.choose(&catalog.contrast),
            negative: sources.choose(&catalog.negative),
            mirror: sources.choose(&catalog.mirror) != is_reversed,
        };
        Self { model: ppd.model, collate: sources.collate(), family, image }
    }

    pub(crate) fn start_job(&self, output: impl Write + 'static) -> Job {
        let writer: Box<dyn Writer> = match self.family {
            FamilySettings::PocketJet { commands, .. } => {
                Box::new(LineWriter::new(self.model.resolution, commands, output))
            }
            FamilySettings::Rj { stock, commands, finishing } => {
                Box::new(PageWriter::new(self.model, commands, stock, finishing, output))
            }
        };
        Job::start(self.image, writer)
    }

    pub(crate) fn lay_out(&self, page: &RenderedPage) -> Layout {
        match &self.family {
            FamilySettings::PocketJet { paper, .. } => Layout::new(page, paper, self.model),
            FamilySettings::Rj { stock, .. } => stock.lay_out(page, self.model),
        }
    }

    /// Advice on options that do not suit `paper`.
    pub(crate) fn conflict(&self, paper: &Paper) -> Option<String> {
        match &self.family {
            FamilySettings::PocketJet { commands, .. } => feed_conflict(commands, paper),
            FamilySettings::Rj { stock, .. } => stock.conflict(&paper.stock?),
        }
    }
}

fn pocketjet_settings(sources: &Sources<'_>) -> FamilySettings {
    let catalog = PocketJetOptions::of(sources.ppd.model);
    let media = sources.media(&catalog.media_type);
    FamilySettings::PocketJet {
        paper: PaperRequest {
            job_size: media.job_size,
            // A job's own type outranks the one that the queue's size implies.
            queue_size: (media.queue_size)
                .filter(|size| !media.job_names_kind || matches!(size, SizeRequest::Custom(_))),
            media_type: media.kind,
            alignment: sources.choose(&catalog.feed_alignment),
        },
        commands: pocketjet::JobSettings {
            two_ply: sources.choose(&catalog.two_ply),
            density: sources.choose(&catalog.density),
            form_feed_mode: sources.choose(&catalog.form_feed_mode),
            dash_line: sources.choose(&catalog.dash_line),
            extra_feed: sources.choose(&catalog.extra_feed),
            speed: sources.choose(&catalog.speed),
            roll_case: sources.choose(&catalog.roll_case),
        },
    }
}

fn rj_settings(sources: &Sources<'_>, widest_roll: Stock) -> FamilySettings {
    let catalog = RjOptions::of(sources.ppd.model);
    let media = sources.media(&catalog.media_type);
    let gap = sources.choose(&catalog.label_gap);
    let mark =
        Span { start: sources.choose(&catalog.mark_offset), len: sources.choose(&catalog.mark_length) };
    let trim = sources.choose(&catalog.trim);
    FamilySettings::Rj {
        stock: StockRequest {
            size: media.job_size.or(media.queue_size),
            kind: match media.kind {
                MediaChoice::Auto => StockKind::BySize,
                MediaChoice::Roll => StockKind::Roll,
                MediaChoice::Gap => StockKind::OwnLabel(Sensor::Gap(gap)),
                MediaChoice::BlackMark => StockKind::OwnLabel(Sensor::BlackMark(mark)),
            },
            is_receipt: trim != Trim::Nothing,
            widest_roll,
        },
        commands: rj::JobSettings {
            margin: sources.choose(&catalog.feed_margin),
            peeler: sources.choose(&catalog.peeler),
            wait_tenths: sources.choose(&catalog.wait_tenths),
            compression: sources.choose(&catalog.compress),
            keeps_stored_paper: sources.choose(&catalog.stored_paper),
        },
        finishing: Finishing {
            trim,
            fits_ends: sources.choose(&catalog.fit_ends),
            is_reversed: sources.choose(&catalog.rotate),
        },
    }
}

/// Advice on a combination that the manual allows and Brother's driver does not. It is still sent.
fn feed_conflict(commands: &pocketjet::JobSettings, paper: &Paper) -> Option<String> {
    let mode = commands.form_feed_mode_on(paper);
    let media_type = paper.media_type.keyword();
    if !mode.suits(paper) {
        Some(format!(
            "The chosen feed mode is not meant for this paper ({media_type}). Choose BrFormFeedMode=Auto, or another MediaType"
        ))
    } else if commands.dash_line && (paper.media_type, mode) != (MediaType::Roll, FormFeedMode::FixedPage) {
        Some("The dashed line needs a roll and a fixed page length. Choose MediaType=Roll and BrFormFeedMode=BrFixed".into())
    } else {
        None
    }
}
