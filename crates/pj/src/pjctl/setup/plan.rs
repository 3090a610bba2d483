//! What `lpadmin` is to do to one queue.

use std::fmt;

use super::SetupError;
use crate::cups::QueuePpd;
use crate::model::{MANUFACTURER, MediaSize, MediaType, Model, PageSize};
use crate::paper::{Statement, adopt_reported, factory_size, usual_queue};
use crate::pjctl::scheduler::{self, PpdDefault, PpdFacts, Queue};
use crate::ppd::{DRIVER, Ppd};

/// What Brother's driver starts with. Its users have not chosen these, and `Auto` serves them better.
const FACTORY_DEFAULTS: [(&str, &str); 2] =
    [("BrHalftonePattern", "BrDither"), ("BrFormFeedMode", "BrFixed")];

pub(super) struct Plan {
    uri: Option<String>,
    /// What the queue's PPD is to hold.
    ppd: QueuePpd,
    /// The queue has no PPD yet, or another driver's, another model's or an earlier release's.
    is_new_driver: bool,
    /// The printer has reported a label that the queue did not list.
    pub(super) adopts_own_label: bool,
    /// The defaults for paper that change.
    paper: Vec<PpdDefault>,
    /// The old PPD's defaults, which the new one has too.
    kept: Vec<PpdDefault>,
    dropped: Vec<PpdDefault>,
    /// Factory defaults of the old driver, which give way to `Auto`.
    replaced: Vec<PpdDefault>,
}

impl Plan {
    fn new(uri: Option<String>, ppd: QueuePpd, is_new_driver: bool) -> Self {
        let [paper, kept, dropped, replaced] = Default::default();
        Self { uri, ppd, is_new_driver, adopts_own_label: false, paper, kept, dropped, replaced }
    }

    /// `reported` is the paper that an RJ says it is set for.
    pub(super) fn for_new_queue(
        uri: String,
        model: &'static Model,
        media_type: Option<MediaType>,
        reported: Option<MediaSize>,
    ) -> Result<Self, SetupError> {
        let mut plan = Self::new(Some(uri), usual_queue(model), true);
        plan.choose_paper(media_type, reported, &[])?;
        Ok(plan)
    }

    /// It asks for the `report` of an RJ only if nobody has chosen the queue's paper.
    pub(super) fn for_change(
        queue: &Queue,
        (uri, model): (Option<String>, &'static Model),
        media_type: Option<MediaType>,
        report: impl FnOnce() -> Option<MediaSize>,
    ) -> Result<Self, SetupError> {
        let PpdFacts { mut defaults, is_earlier, ours } = queue.ppd()?;
        let is_new_driver =
            !queue.has_our_ppd() || Model::mentioned_in(queue.driver()) != Some(model) || is_earlier;
        let mut plan = Self::new(uri, usual_queue(model), is_new_driver);
        if let Some(old) = ours.filter(|old| old.model.family() == model.family()) {
            (plan.ppd.own_sizes, plan.ppd.is_paper_stated) = (old.own_sizes, old.is_paper_stated);
        }
        let new = Ppd::new(&plan.ppd);
        (defaults, plan.dropped) = defaults.into_iter().partition(|it| new.offers(&it.keyword, &it.choice));
        let is_factory = |it: &PpdDefault| FACTORY_DEFAULTS.contains(&(&it.keyword, &it.choice));
        (plan.replaced, defaults) =
            defaults.into_iter().partition(|it| !queue.has_our_ppd() && is_factory(it));
        defaults.iter().for_each(|it| plan.ppd.set_default(&it.keyword, &it.choice));

        let size = plan.ppd.default("PageSize").unwrap_or_default();
        // Brother's driver has no MediaType, and says what is loaded by a size such as RollA4.
        let implied = PageSize::named(size).and_then(|size| size.media_type);
        let is_unchosen = !plan.ppd.is_paper_stated && size == factory_size(model);
        plan.choose_paper(media_type.or(implied), is_unchosen.then(report).flatten(), &defaults)?;
        if is_new_driver {
            defaults.retain(|old| plan.paper.iter().all(|new| new.keyword != old.keyword));
            plan.kept = defaults;
        }
        Ok(plan)
    }

    /// `present` are the defaults that the queue has now.
    fn choose_paper(
        &mut self,
        media_type: Option<MediaType>,
        reported: Option<MediaSize>,
        present: &[PpdDefault],
    ) -> Result<(), SetupError> {
        let (model, ppd) = (self.ppd.model, &mut self.ppd);
        let own_sizes = ppd.own_sizes.len();
        self.adopts_own_label =
            reported.is_some_and(|it| adopt_reported(it, ppd)) && ppd.own_sizes.len() > own_sizes;
        if let Some(keyword) = media_type.map(MediaType::keyword) {
            let statement = Statement { media_type: Some(keyword.to_owned()), ..Statement::default() };
            statement.apply(ppd).map_err(|_| SetupError::NoSuchPaper(model.name, keyword))?;
        }
        let default = |keyword: &str| {
            Some(PpdDefault { keyword: keyword.into(), choice: ppd.default(keyword)?.into() })
        };
        let had_type = present.iter().any(|it| it.keyword == "MediaType");
        let is_news = |it: &PpdDefault| !present.contains(it) && (had_type || it.choice != "Auto");
        self.paper = ["PageSize", "MediaType"].into_iter().filter_map(default).filter(is_news).collect();
        Ok(())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.uri.is_none() && !self.changes_ppd()
    }

    fn changes_ppd(&self) -> bool {
        self.is_new_driver || !self.paper.is_empty()
    }

    pub(super) fn apply(&self, name: &str, more: &[&str]) -> Result<(), SetupError> {
        let mut args = [&["-p", name], more].concat();
        args.extend(self.uri.iter().flat_map(|uri| ["-v", uri]));
        Ok(scheduler::lpadmin_with_ppd(&args, self.changes_ppd().then_some(&self.ppd))?)
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list =
            |defaults: &[PpdDefault]| defaults.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ");
        let driver = self.is_new_driver.then(|| format!("{MANUFACTURER} {}, {DRIVER}", self.ppd.model.name));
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
