//! What `lpadmin` is to do to one queue.

use std::fmt;

use super::SetupError;
use crate::model::{Family, MANUFACTURER, MediaType, Model, PageSize, Stock};
use crate::pjctl::scheduler::{self, DRIVER, PpdDefault, PpdFacts, Queue};
use crate::ppds::Ppd;
use crate::system_paper::{default_size, system_paper};

/// What Brother's driver starts with. Its users have not chosen these, and `Auto` serves them better.
const FACTORY_DEFAULTS: [(&str, &str); 2] =
    [("BrHalftonePattern", "BrDither"), ("BrFormFeedMode", "BrFixed")];

#[derive(Default)]
pub(super) struct Plan {
    uri: Option<String>,
    /// The model whose PPD replaces the queue's.
    model: Option<&'static Model>,
    paper: Vec<PpdDefault>,
    /// The old PPD's defaults, which the new one has too.
    kept: Vec<PpdDefault>,
    dropped: Vec<PpdDefault>,
    /// Factory defaults of the old driver, which give way to `Auto`.
    replaced: Vec<PpdDefault>,
}

impl Plan {
    /// `stored` is the paper that an RJ says it is set for.
    pub(super) fn for_new_queue(
        uri: String,
        model: &'static Model,
        media_type: Option<MediaType>,
        stored: Option<Stock>,
    ) -> Result<Self, SetupError> {
        let size = stored.map(|stock| stock.name());
        let paper = paper(model, size.as_deref(), media_type)?;
        Ok(Self { uri: Some(uri), model: Some(model), paper, ..Self::default() })
    }

    pub(super) fn for_change(
        queue: &Queue,
        uri: Option<String>,
        model: &'static Model,
        media_type: Option<MediaType>,
    ) -> Result<Self, SetupError> {
        let mut plan = Self { uri, ..Self::default() };
        let PpdFacts { mut defaults, is_earlier } = queue.ppd()?;
        if !queue.has_our_ppd() || Model::mentioned_in(queue.driver()) != Some(model) || is_earlier {
            plan.model = Some(model);
            (defaults, plan.dropped) =
                defaults.into_iter().partition(|it| Ppd::of(model).offers(&it.keyword, &it.choice));
        }
        let is_factory = |it: &PpdDefault| FACTORY_DEFAULTS.contains(&(&it.keyword, &it.choice));
        (plan.replaced, defaults) =
            defaults.into_iter().partition(|it| !queue.has_our_ppd() && is_factory(it));
        let size = defaults.iter().find(|it| it.keyword == "PageSize").map(|it| it.choice.as_str());
        // Brother's driver has no MediaType, and says what is loaded by a size such as RollA4.
        let implied = size.and_then(PageSize::named).and_then(|size| size.media_type);
        let media_type = media_type.or(implied.filter(|_| model.family() == Family::PocketJet));
        plan.paper = paper(model, size, media_type)?;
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
        let ppd = self.model.map(|model| Ppd::of(model).file(&default_size(model))).transpose()?;
        let mut args: Vec<String> = ["-p", name].iter().chain(more).map(|&arg| arg.to_owned()).collect();
        args.extend(self.uri.iter().flat_map(|uri| ["-v".to_owned(), uri.clone()]));
        args.extend(ppd.iter().flat_map(|file| ["-P".to_owned(), file.path().display().to_string()]));
        args.extend(self.kept.iter().chain(&self.paper).flat_map(|it| ["-o".to_owned(), it.to_string()]));
        Ok(scheduler::lpadmin(&args)?)
    }
}

/// The defaults for `media_type` on a queue whose size is `present`.
fn paper(
    model: &'static Model,
    present: Option<&str>,
    media_type: Option<MediaType>,
) -> Result<Vec<PpdDefault>, SetupError> {
    let choices = match (model.family(), media_type) {
        // The size takes its prefixed name, since CUPS lays out text by that name alone.
        (Family::PocketJet, _) => {
            let size = match present {
                Some(name) => {
                    PageSize::named(name).zip(media_type).map(|(size, media_type)| size.on(media_type))
                }
                None => Some(system_paper().on(media_type.unwrap_or(MediaType::CutSheet))),
            };
            [size.map(|size| size.name.to_owned()), media_type.map(|it| it.keyword().to_owned())]
        }
        (Family::Rj, None) => [Some(present.map_or_else(|| default_size(model), str::to_owned)), None],
        // An RJ's size says what kind of paper it is.
        (Family::Rj, Some(MediaType::Roll)) => {
            let width = present.and_then(|name| Stock::named(model, name)).map(|stock| stock.sheet[0]);
            let roll = width.and_then(|width| Stock::roll_for(model, width));
            [Some(roll.map_or_else(|| default_size(model), |roll| roll.name())), None]
        }
        (Family::Rj, Some(other)) => return Err(SetupError::NoSuchPaper(model.name, other.keyword())),
    };
    let default = |(keyword, choice): (&str, Option<String>)| {
        Some(PpdDefault { keyword: keyword.into(), choice: choice? })
    };
    Ok(["PageSize", "MediaType"].into_iter().zip(choices).filter_map(default).collect())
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
            (
                "Replaced",
                if self.replaced.is_empty() { String::new() } else { list(&self.replaced) + ", by Auto" },
            ),
            ("Dropped", list(&self.dropped)),
        ];
        let rows = rows.into_iter().filter(|row| !row.1.is_empty());
        f.write_str(
            &rows.map(|(label, value)| format!("  {label:<8} {value}")).collect::<Vec<_>>().join("\n"),
        )
    }
}
