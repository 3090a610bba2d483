//! What `lpadmin` is to do to one queue.

use std::fmt;

use super::SetupError;
use crate::model::{MANUFACTURER, MediaType, Model, PageSize};
use crate::pjctl::ppds::Ppd;
use crate::pjctl::scheduler::{self, DRIVER, PpdDefault, Queue};
use crate::pjctl::system_paper::system_paper;

#[derive(Default)]
pub(super) struct Plan {
    uri: Option<String>,
    /// The model whose PPD replaces the queue's.
    model: Option<&'static Model>,
    paper: Vec<PpdDefault>,
    /// The old PPD's defaults, which the new one has too.
    kept: Vec<PpdDefault>,
    dropped: Vec<PpdDefault>,
}

impl Plan {
    pub(super) fn for_new_queue(uri: String, model: &'static Model, media_type: Option<MediaType>) -> Self {
        Self { uri: Some(uri), model: Some(model), paper: paper(None, media_type), ..Self::default() }
    }

    pub(super) fn for_change(
        queue: &Queue,
        uri: Option<String>,
        model: &'static Model,
        media_type: Option<MediaType>,
    ) -> Result<Self, SetupError> {
        let mut plan = Self { uri, ..Self::default() };
        let mut defaults = queue.defaults()?;
        if !queue.has_our_ppd() || Model::mentioned_in(queue.driver()) != Some(model) {
            plan.model = Some(model);
            (defaults, plan.dropped) =
                defaults.into_iter().partition(|it| Ppd::of(model).offers(&it.keyword, &it.choice));
        }
        let size = defaults.iter().find(|it| it.keyword == "PageSize").map(|it| it.choice.as_str());
        plan.paper = paper(size, media_type);
        plan.paper.retain(|wanted| !defaults.contains(wanted));
        if plan.model.is_some() {
            defaults.retain(|old| plan.paper.iter().all(|new| new.keyword != old.keyword));
            plan.kept = defaults;
        }
        Ok(plan)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.uri.is_none() && self.model.is_none() && self.paper.is_empty()
    }

    /// In one request, so that a refusal leaves the queue as it was.
    pub(super) fn apply(&self, name: &str, more: &[&str]) -> Result<(), SetupError> {
        let ppd = self.model.map(|model| Ppd::of(model).file(system_paper())).transpose()?;
        let mut args: Vec<String> = ["-p", name].iter().chain(more).map(|&arg| arg.to_owned()).collect();
        args.extend(self.uri.iter().flat_map(|uri| ["-v".to_owned(), uri.clone()]));
        args.extend(ppd.iter().flat_map(|file| ["-P".to_owned(), file.path().display().to_string()]));
        args.extend(self.kept.iter().chain(&self.paper).flat_map(|it| ["-o".to_owned(), it.to_string()]));
        Ok(scheduler::lpadmin(&args)?)
    }
}

/// The defaults for `media_type` on a queue whose size is `present`.
///
/// The size takes its prefixed name, since CUPS lays out text and pictures by that name alone.
fn paper(present: Option<&str>, media_type: Option<MediaType>) -> Vec<PpdDefault> {
    let size = match (present, media_type) {
        (Some(name), _) => {
            PageSize::named(name).zip(media_type).map(|(size, media_type)| size.on(media_type))
        }
        (None, _) => Some(system_paper().on(media_type.unwrap_or(MediaType::CutSheet))),
    };
    let choices =
        [("PageSize", size.map(|size| size.name)), ("MediaType", media_type.map(MediaType::keyword))];
    let default = |(keyword, choice): (&str, Option<&str>)| {
        Some(PpdDefault { keyword: keyword.into(), choice: choice?.into() })
    };
    choices.into_iter().filter_map(default).collect()
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list =
            |defaults: &[PpdDefault]| defaults.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ");
        let driver = self.model.map(|model| format!("{MANUFACTURER} {}, {DRIVER}", model.name));
        let rows = [
            ("Device", self.uri.clone().unwrap_or_default()),
            ("Driver", driver.unwrap_or_default()),
            ("Paper", list(&self.paper)),
            ("Kept", list(&self.kept)),
            ("Dropped", list(&self.dropped)),
        ];
        let rows = rows.into_iter().filter(|row| !row.1.is_empty());
        f.write_str(
            &rows.map(|(label, value)| format!("  {label:<8} {value}")).collect::<Vec<_>>().join("\n"),
        )
    }
}
