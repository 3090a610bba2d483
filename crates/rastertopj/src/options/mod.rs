//! A job's settings, from its options and its queue's defaults.

mod catalog;
mod document;
mod menu;
mod selection;
mod size;
mod sources;
mod spelling;
mod text;

pub(crate) use catalog::{Group, groups};
pub(crate) use document::{layout_request, needs_stock_filters, text_needs_stock_filters};
pub(crate) use menu::Menu;
pub(crate) use selection::{OptionError, Selection};
pub(crate) use size::{default_size, listed_sizes};
pub(crate) use text::{stated_charset, text_request};

use std::io::Write;

use pj::cups::{Options, QueuePpd};
use pj::model::{MediaType, Model, PageSize, Paper, Sensor, Span, Stock};
use pj::protocol::pocketjet::FormFeedMode;
use pj::protocol::{pocketjet, rj};
use pj::tr;

use crate::geometry::Dpi;
use crate::layout::Scaling;
use crate::output::{Finishing, Job, LineWriter, PageWriter, Writer};
use crate::page::RenderedPage;
use crate::paper::{Loaded, PaperRequest, SizeRequest, StockKind, StockRequest};
use crate::render::halftone::{ImageSettings, Pattern};
use crate::stock::{self, Layout};
use catalog::{ImageOptions, MediaChoice, PocketJetOptions, RjOptions, page_layout, skip_blank};
use size::parse_size;
use sources::Sources;

#[derive(Debug)]
pub(crate) struct Settings {
    pub(crate) model: &'static Model,
    pub(crate) collate: bool,
    pub(crate) leaves_layout_to_cups: bool,
    pub(crate) skips_blank: bool,
    /// Ink that lies outside the print area may be moved in.
    pub(crate) may_move: bool,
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
        spelling::check(options, ppd.model);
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
        let may_move = match family {
            FamilySettings::PocketJet { .. } => document::scaling(options) != Scaling::None,
            FamilySettings::Rj { finishing, .. } => finishing.fits_ends,
        };
        let leaves_layout_to_cups = sources.choose(&page_layout());
        let (collate, skips_blank) = (sources.collate(), sources.choose(&skip_blank()));
        Self { model: ppd.model, collate, leaves_layout_to_cups, skips_blank, may_move, family, image }
    }

    pub(crate) fn printer(&self) -> Dpi {
        self.model.resolution.into()
    }

    pub(crate) fn is_mirrored(&self) -> bool {
        self.image.mirror
    }

    pub(crate) fn has_auto_halftone(&self) -> bool {
        self.image.pattern == Pattern::Auto
    }

    /// The paper for a document.
    pub(crate) fn loaded(&self) -> Loaded {
        match &self.family {
            FamilySettings::PocketJet { paper, .. } => paper.loaded(self.model),
            FamilySettings::Rj { stock, .. } => stock.loaded(self.model),
        }
    }

    /// Goes on as if the job had asked for the paper size called `name`.
    pub(crate) fn assume_size(&mut self, name: &str) {
        let (FamilySettings::PocketJet { paper: PaperRequest { job_size, .. }, .. }
        | FamilySettings::Rj { stock: StockRequest { job_size, .. }, .. }) = &mut self.family;
        *job_size = parse_size(self.model, name);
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
            FamilySettings::PocketJet { paper, .. } => stock::on_pocketjet(page, paper, self.model),
            FamilySettings::Rj { stock: request, .. } => stock::on_rj(page, request, self.model),
        }
    }

    /// Advice on options that do not suit `paper`.
    pub(crate) fn conflict(&self, paper: &Paper) -> Option<String> {
        match &self.family {
            FamilySettings::PocketJet { commands, .. } => feed_conflict(commands, paper),
            FamilySettings::Rj { stock, .. } => stock.conflict(&paper.stock?, self.model),
        }
    }
}

fn pocketjet_settings(sources: &Sources<'_>) -> FamilySettings {
    let catalog = PocketJetOptions::of(sources.ppd.model);
    let media = sources.media(&catalog.media_type);
    // The type that the queue's size implies, as `RollA4` does, is what is loaded, unless the job names its own.
    let kind = media.kind.unwrap_or(MediaType::CutSheet);
    let (queue_size, media_type) = match media.queue_size {
        Some(SizeRequest::Named(name)) if media.job_names_kind && media.kind.is_some() => {
            let mut plain = PageSize::ALL.iter().filter(|plain| plain.media_type.is_none());
            (plain.find(|plain| plain.size == name.size).map(SizeRequest::Named), kind)
        }
        Some(SizeRequest::Named(name)) => (media.queue_size, name.media_type.unwrap_or(kind)),
        other => (other, kind),
    };
    FamilySettings::PocketJet {
        paper: PaperRequest {
            job_size: media.job_size,
            queue_size,
            media_type,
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
    let kind = |choice| match choice {
        MediaChoice::Auto => StockKind::BySize,
        MediaChoice::Roll => StockKind::Roll,
        MediaChoice::Gap => StockKind::OwnLabel(Sensor::Gap(gap)),
        MediaChoice::BlackMark => StockKind::OwnLabel(Sensor::BlackMark(mark)),
    };
    let queue_stock =
        media.queue_size.and_then(|size| kind(media.queue_kind).stock_for(size, sources.ppd.model));
    FamilySettings::Rj {
        stock: StockRequest {
            job_size: media.job_size,
            queue_size: media.queue_size,
            kind: kind(media.kind),
            queue_stock: queue_stock.unwrap_or(widest_roll),
            has_own_kind: media.kind != media.queue_kind,
            trim: sources.choose(&catalog.trim),
        },
        commands: rj::JobSettings {
            margin: sources.choose(&catalog.feed_margin),
            peeler: sources.choose(&catalog.peeler),
            wait_tenths: sources.choose(&catalog.wait_tenths),
            compression: sources.choose(&catalog.compress),
            keeps_stored_paper: sources.choose(&catalog.stored_paper),
        },
        finishing: Finishing {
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
        Some(tr!(
            "The chosen feed mode is not meant for this paper ({media_type}). Choose BrFormFeedMode=Auto, or another MediaType",
            media_type
        ))
    } else if commands.dash_line && (paper.media_type, mode) != (MediaType::Roll, FormFeedMode::FixedPage) {
        Some(tr!("The dashed line needs a roll and a fixed page length. Choose MediaType=Roll and BrFormFeedMode=BrFixed").into())
    } else {
        None
    }
}
