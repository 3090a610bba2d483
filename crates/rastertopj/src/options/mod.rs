//! A job's settings, from its options and its queue's defaults.

mod document;
mod selection;
mod text;

pub(crate) use document::{layout_request, needs_stock_filters, text_needs_stock_filters};
pub(crate) use selection::{OptionError, Selection};
pub(crate) use text::{stated_charset, text_request};

use std::io::Write;

use pj::cups::{Options, QueuePpd};
use pj::model::{Dots, EnergyRank, Family, MediaType, Model, Paper};
use pj::options::Sources;
use pj::options::catalog::{CommonOptions, PocketJetOptions, RjOptions};
use pj::protocol::pocketjet::FormFeedMode;
use pj::protocol::{pocketjet, rj};
use pj::tr;

use crate::geometry::Dpi;
use crate::layout::Scaling;
use crate::output::{Finishing, Job, LineWriter, PageWriter, Writer};
use crate::page::RenderedPage;
use crate::paper::{Loaded, SheetRequest, SizeRequest, StockRequest};
use crate::render::halftone::{ImageSettings, Pattern};
use crate::stock::{self, Layout};

#[derive(Debug)]
pub(crate) struct Settings {
    pub(crate) model: &'static Model,
    pub(crate) collate: bool,
    pub(crate) leaves_layout_to_cups: bool,
    pub(crate) skips_blank: bool,
    /// Ink that lies outside the print area may be moved in.
    pub(crate) may_move: bool,
    /// How far the print moves to the right and down, before it is mirrored.
    offset: [Dots; 2],
    family: FamilySettings,
    image: ImageSettings,
}

#[derive(Debug)]
enum FamilySettings {
    PocketJet { paper: SheetRequest, commands: pocketjet::JobSettings },
    Rj { stock: StockRequest, commands: rj::JobSettings, density: Option<EnergyRank>, finishing: Finishing },
}

impl Settings {
    /// Warns about each value that it cannot use.
    pub(crate) fn resolve(options: &Options, ppd: &QueuePpd) -> Self {
        let sources = Sources { options, ppd };
        sources.warn_of_mistakes();
        let family = match ppd.model.family() {
            Family::PocketJet => pocketjet_settings(&sources),
            Family::Rj => rj_settings(&sources),
        };
        // Half a turn is a mirror image that is sent from its end.
        let is_reversed = matches!(family, FamilySettings::Rj { finishing, .. } if finishing.is_reversed);
        let catalog = CommonOptions::new();
        let is_mirrored = sources.choose(&catalog.mirror);
        let [right, down] = catalog.offset.each_ref().map(|offset| sources.choose(offset).dots(ppd.model));
        let image = ImageSettings {
            pattern: sources.choose(&catalog.pattern),
            brightness: sources.choose(&catalog.brightness),
            contrast: sources.choose(&catalog.contrast),
            negative: sources.choose(&catalog.negative),
            mirror: is_mirrored != is_reversed,
        };
        let may_move = match family {
            FamilySettings::PocketJet { .. } => document::scaling(options) != Scaling::None,
            FamilySettings::Rj { finishing, .. } => finishing.fits_ends,
        };
        Self {
            model: ppd.model,
            collate: sources.collate(),
            leaves_layout_to_cups: sources.choose(&catalog.leaves_layout_to_cups),
            skips_blank: sources.choose(&catalog.skips_blank),
            may_move,
            offset: [if is_mirrored { Dots(0) - right } else { right }, down],
            family,
            image,
        }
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
        let chosen = match &self.family {
            FamilySettings::PocketJet { paper, .. } => paper.for_document(self.model),
            FamilySettings::Rj { stock, .. } => stock.for_document(self.model),
        };
        Loaded::new(chosen, self.lowered())
    }

    fn lowered(&self) -> Dots {
        self.offset[1].max(Dots(0))
    }

    pub(crate) fn has_offset(&self) -> bool {
        self.offset != [Dots(0); 2]
    }

    /// Goes on as if the job had asked for the paper size called `name`.
    pub(crate) fn assume_size(&mut self, name: &str) {
        let (FamilySettings::PocketJet { paper: SheetRequest { job_size, .. }, .. }
        | FamilySettings::Rj { stock: StockRequest { job_size, .. }, .. }) = &mut self.family;
        *job_size = SizeRequest::parse(self.model, name);
    }

    pub(crate) fn start_job(&self, output: impl Write + 'static) -> Job {
        let writer: Box<dyn Writer> = match self.family {
            FamilySettings::PocketJet { commands, .. } => {
                Box::new(LineWriter::new(self.model.resolution, commands, output))
            }
            FamilySettings::Rj { ref stock, commands, density, finishing } => {
                let encoder = rj::Encoder::new(self.model, commands).with_energy_rank(density);
                Box::new(PageWriter::new(self.model, encoder, stock.clone(), finishing, output))
            }
        };
        Job::start(self.image, writer).moved(self.offset.map(|offset| offset.0))
    }

    pub(crate) fn lay_out(&self, page: &RenderedPage) -> Layout {
        match &self.family {
            FamilySettings::PocketJet { paper, .. } => stock::on_pocketjet(page, paper, self.model),
            FamilySettings::Rj { stock: request, .. } => {
                let layout = stock::on_rj(page, request, self.model);
                let length = layout.paper.length + self.lowered();
                let paper = layout.paper.stock.map(|stock| stock.paper(self.model, Some(length)));
                Layout { paper: paper.unwrap_or(layout.paper), ..layout }
            }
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
    FamilySettings::PocketJet {
        paper: SheetRequest::of(sources, &catalog),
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

fn rj_settings(sources: &Sources<'_>) -> FamilySettings {
    let catalog = RjOptions::of(sources.ppd.model);
    FamilySettings::Rj {
        stock: StockRequest::of(sources, &catalog),
        commands: rj::JobSettings {
            margin: sources.choose(&catalog.feed_margin).dots(sources.ppd.model),
            peeler: sources.choose(&catalog.peeler),
            wait_tenths: sources.choose(&catalog.wait_tenths),
            compression: sources.choose(&catalog.compress),
            keeps_stored_paper: sources.choose(&catalog.stored_paper),
        },
        density: sources.choose(&catalog.density),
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
