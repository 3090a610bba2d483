//! A job's settings: its own options, else the queue's defaults, else ours.

mod catalog;
mod menu;
mod size;

pub(crate) use catalog::Catalog;
pub(crate) use menu::Menu;

use log::warn;
use pj::cups::{Options, QueuePpd, Quoted};
use pj::model::{MediaType, Model, PageSize, Paper};
use pj::protocol::pocketjet::{FormFeedMode, JobSettings};

use crate::halftone::ImageSettings;
use crate::place::{PaperRequest, SizeRequest};
use menu::Setting;
use size::parse_size;

/// The default paper size of a new PPD, as in Brother's driver.
pub(crate) const DEFAULT_PAGE_SIZE: &str = "Letter";

#[derive(Debug)]
pub(crate) struct Settings {
    pub(crate) model: &'static Model,
    pub(crate) paper: PaperRequest,
    pub(crate) printer: JobSettings,
    pub(crate) image: ImageSettings,
    pub(crate) collate: bool,
}

impl Settings {
    /// Warns about each value that it cannot use.
    pub(crate) fn resolve(options: &Options, ppd: &QueuePpd) -> Self {
        let catalog = Catalog::of(ppd.model);
        let sources = Sources { options, ppd };
        Self {
            model: ppd.model,
            paper: sources.paper(&catalog),
            printer: JobSettings {
                two_ply: sources.choose(&catalog.two_ply),
                density: sources.choose(&catalog.density),
                form_feed_mode: sources.choose(&catalog.form_feed_mode),
                dash_line: sources.choose(&catalog.dash_line),
                extra_feed: sources.choose(&catalog.extra_feed),
                speed: sources.choose(&catalog.speed),
                roll_case: sources.choose(&catalog.roll_case),
            },
            image: ImageSettings {
                pattern: sources.choose(&catalog.pattern),
                brightness: sources.choose(&catalog.brightness),
                contrast: sources.choose(&catalog.contrast),
                negative: sources.choose(&catalog.negative),
                mirror: sources.choose(&catalog.mirror),
            },
            collate: sources.collate(),
        }
    }

    /// Advice on a combination that the manual allows and Brother's driver does not. It is still sent.
    pub(crate) fn conflict(&self, paper: &Paper) -> Option<String> {
        let mode = self.printer.form_feed_mode_on(paper);
        let media_type = paper.media_type.keyword();
        if !mode.suits(paper) {
            Some(format!(
                "The chosen feed mode is not meant for this paper ({media_type}). Choose BrFormFeedMode=Auto, or another MediaType"
            ))
        } else if self.printer.dash_line
            && (paper.media_type, mode) != (MediaType::Roll, FormFeedMode::FixedPage)
        {
            Some("The dashed line needs a roll and a fixed page length. Choose MediaType=Roll and BrFormFeedMode=BrFixed".into())
        } else {
            None
        }
    }
}

struct Sources<'a> {
    options: &'a Options,
    ppd: &'a QueuePpd,
}

impl Sources<'_> {
    fn choose<T: Copy>(&self, setting: &Setting<T>) -> T {
        self.choose_from(setting, self.options.get(setting.menu.keyword))
    }

    fn choose_from<T: Copy>(&self, setting: &Setting<T>, from_job: Option<&str>) -> T {
        if let Some((_, value)) = from_job.and_then(|name| setting.find(name)) {
            return value;
        }
        let (default_name, default) = self.queue_default(setting);
        if let Some(given) = from_job {
            self.warn_of_choice(&setting.menu, given, default_name);
        }
        default
    }

    fn queue_default<'s, T: Copy>(&self, setting: &'s Setting<T>) -> (&'s str, T) {
        let ours = setting.default();
        let Some(name) = self.ppd.default(setting.menu.keyword) else { return ours };
        setting.find(name).unwrap_or_else(|| {
            self.warn_of_choice(&setting.menu, name, ours.0);
            ours
        })
    }

    fn warn_of_choice(&self, menu: &Menu, given: &str, default: &str) {
        if !menu.is_offered() {
            return warn!(
                "The {} has no {} setting, so {} is ignored",
                self.ppd.model.name,
                menu.keyword,
                Quoted(given)
            );
        }
        let names: Vec<&str> = menu.choices.iter().map(|choice| choice.name.as_str()).collect();
        let allowed = match names[..] {
            [first, .., last] if first.parse::<i32>().is_ok() => format!("{first} to {last}"),
            _ => names.join(", "),
        };
        warn_of_value(menu.keyword, given, &allowed, default);
    }

    fn paper(&self, catalog: &Catalog) -> PaperRequest {
        // `media` is a list that may name both a size and a type.
        let media = || self.options.get("media").into_iter().flat_map(|list| list.split(','));
        let is_type = |name: &&str| catalog.media_type.find(name).is_some();
        let job_type = self.options.get("MediaType").or_else(|| media().find(is_type));

        let queue_name = self.ppd.default("PageSize").unwrap_or(DEFAULT_PAGE_SIZE);
        let job_name = (self.options.get("PageSize").or(self.options.get("PageRegion")))
            .or_else(|| media().find(|name| parse_size(name).is_some()))
            .or_else(|| media().find(|name| !is_type(name)));
        let job_size = job_name.and_then(parse_size);
        if let (Some(given), None) = (job_name, job_size) {
            let names: Vec<&str> =
                PageSize::ALL.iter().map(|size| size.name).chain(["Custom.WxHmm"]).collect();
            warn_of_value("PageSize", given, &names.join(", "), queue_name);
        }
        // A job's own type outranks the one that the queue's size implies.
        let job_names_type = job_type.is_some_and(|name| is_type(&name));
        PaperRequest {
            job_size,
            queue_size: parse_size(queue_name)
                .filter(|size| !job_names_type || matches!(size, SizeRequest::Custom(_))),
            media_type: self.choose_from(&catalog.media_type, job_type),
            alignment: self.choose(&catalog.feed_alignment),
        }
    }

    /// Copies are uncollated unless asked otherwise, as in CUPS's own filters.
    fn collate(&self) -> bool {
        match (self.options.get("Collate"), self.options.get("multiple-document-handling")) {
            (Some(value), _) => ["true", "yes", "on"].iter().any(|yes| value.eq_ignore_ascii_case(yes)),
            (None, Some(handling)) => handling != "separate-documents-uncollated-copies",
            (None, None) => false,
        }
    }
}

fn warn_of_value(keyword: &str, given: &str, allowed: &str, default: &str) {
    warn!("{keyword} cannot be {}. Allowed: {allowed}. Using the default, {default}", Quoted(given));
}
