//! Where an option's value comes from: the job, else the queue, else our default.

use log::warn;
use pj::cups::{Options, QueuePpd, Quoted};
use pj::tr;

use super::catalog::{foreign_keywords, groups};
use super::menu::{Menu, Setting};
use super::size::{default_size, listed_sizes, parse_size};
use crate::paper::SizeRequest;

/// What a job and its queue say about the paper.
pub(super) struct Media<T> {
    pub job_size: Option<SizeRequest>,
    pub queue_size: Option<SizeRequest>,
    pub kind: T,
    pub queue_kind: T,
    pub job_names_kind: bool,
}

pub(super) struct Sources<'a> {
    pub options: &'a Options,
    pub ppd: &'a QueuePpd,
}

impl Sources<'_> {
    pub fn choose<T: Copy>(&self, setting: &Setting<T>) -> T {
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

    /// Warns about each option of the job that belongs to the other family.
    pub fn check_family(&self) {
        for keyword in foreign_keywords(self.ppd.model) {
            if let Some(given) = self.options.get(keyword) {
                self.warn_of_lack(keyword, given);
            }
        }
    }

    fn warn_of_lack(&self, keyword: &str, given: &str) {
        warn!(
            "{}",
            tr!(
                "The {model} has no {keyword} setting, so {value} is ignored",
                model = self.ppd.model.name,
                keyword,
                value = Quoted(given)
            )
        );
    }

    fn warn_of_choice(&self, menu: &Menu, given: &str, default: &str) {
        if !menu.is_offered() {
            return self.warn_of_lack(menu.keyword, given);
        }
        let names: Vec<&str> = menu.choices.iter().map(|choice| choice.name.as_str()).collect();
        let allowed = match names[..] {
            [first, second, .., last] if second.ends_with(".5") => {
                tr!("{first} to {last}, in halves", first, last)
            }
            [first, .., last] if first.parse::<i32>().is_ok() => tr!("{first} to {last}", first, last),
            _ => names.join(", "),
        };
        warn_of_value(menu.keyword, given, &allowed, default);
    }

    pub fn media<T: Copy + PartialEq>(&self, media_type: &Setting<T>) -> Media<T> {
        let model = self.ppd.model;
        let parse_size = |name| parse_size(model, name);
        // `media` is a list that may name both a size and a type.
        let media = || self.options.get("media").into_iter().flat_map(|list| list.split(','));
        let is_type = |name: &&str| media_type.find(name).is_some();
        let job_type = self.options.get("MediaType").or_else(|| media().find(is_type));

        let our_name = default_size(model);
        let queue_name = self.ppd.default("PageSize").unwrap_or(&our_name);
        let job_name = (self.options.get("PageSize").or(self.options.get("PageRegion")))
            .or_else(|| media().find(|name| parse_size(name).is_some()))
            .or_else(|| media().find(|name| !is_type(name)));
        let job_size = job_name.and_then(parse_size);
        if let (Some(given), None) = (job_name, job_size) {
            let names: Vec<String> = listed_sizes(model).into_iter().map(|size| size.name).collect();
            warn_of_value("PageSize", given, &format!("{}, Custom.WxHmm", names.join(", ")), queue_name);
        }
        let kind = self.choose_from(media_type, job_type);
        let queue_kind = self.ppd.default("MediaType").and_then(|name| media_type.find(name));
        let queue_kind = queue_kind.unwrap_or(media_type.default()).1;
        let is_echo = kind == queue_kind && self.is_from_dialog();
        Media {
            job_size,
            queue_size: parse_size(queue_name),
            kind,
            queue_kind,
            job_names_kind: job_type.is_some_and(|name| is_type(&name)) && !is_echo,
        }
    }

    /// A print dialog sends every option back with its default, which is then no choice of the user's.
    fn is_from_dialog(&self) -> bool {
        self.options.get("MediaType").is_some()
            && groups(self.ppd.model)[1].menus.iter().all(|menu| self.options.get(menu.keyword).is_some())
    }

    /// Copies are uncollated unless asked otherwise, as in CUPS's own filters.
    pub fn collate(&self) -> bool {
        match (self.options.get("Collate"), self.options.get("multiple-document-handling")) {
            (Some(value), _) => ["true", "yes", "on"].iter().any(|yes| value.eq_ignore_ascii_case(yes)),
            (None, Some(handling)) => handling != "separate-documents-uncollated-copies",
            (None, None) => false,
        }
    }
}

fn warn_of_value(keyword: &str, given: &str, allowed: &str, default: &str) {
    warn!(
        "{}",
        tr!(
            "{keyword} cannot be {value}. Allowed: {allowed}. Using the default, {default}",
            keyword,
            value = Quoted(given),
            allowed,
            default
        )
    );
}
