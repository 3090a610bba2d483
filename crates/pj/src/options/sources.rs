//! Where an option's value comes from: the job, else the queue, else our default.

use crate::cups::{Options, QueuePpd, Quoted};
use crate::tr;
use log::warn;

use super::catalog::{feed_menus, foreign_keywords};
use super::menu::{Menu, Setting};
use super::spelling;
use super::standard::{self, HANDLINGS};

pub struct Sources<'a> {
    pub options: &'a Options,
    pub ppd: &'a QueuePpd,
}

impl Sources<'_> {
    pub fn choose<T: Copy>(&self, setting: &Setting<T>) -> T {
        self.choose_from(setting, self.options.get(setting.menu.keyword))
    }

    pub(crate) fn choose_from<T: Copy>(&self, setting: &Setting<T>, from_job: Option<&str>) -> T {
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

    /// Warns about the other family's options, misspelt names, and bad values of CUPS's own options.
    pub fn warn_of_mistakes(&self) {
        let foreign = foreign_keywords(self.ppd.model);
        for keyword in &foreign {
            if let Some(given) = self.options.get(keyword) {
                self.warn_of_lack(keyword, given);
            }
        }
        spelling::check(self.options, self.ppd.model, &foreign);
        // Their readers have more to say: a bad page range stops the job, and a charset may be unknown.
        let judged_here = |name| !matches!(name, "page-ranges" | "document-charset");
        for option in standard::ALL.iter().filter(|option| judged_here(option.name)) {
            // cupsd passes an attribute that has no value as "noNAME".
            let given = self.options.get(option.name).filter(|given| !matches!(*given, "false" | ""));
            if let Some(given) = given.filter(|given| option.read(given).is_none()) {
                let (name, value, allowed) = (option.name, Quoted(given), option.allowed());
                warn!(
                    "{}",
                    tr!(
                        "{name} cannot be {value}. Allowed: {allowed}. Using the default",
                        name,
                        value,
                        allowed
                    )
                );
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
        warn_of_value(menu.keyword, given, &menu.allowed(), default);
    }

    /// A print dialog sends every option back with its default, which is then no choice of the user's.
    pub(crate) fn is_from_dialog(&self) -> bool {
        let is_sent = |menu: &Menu| self.options.get(menu.keyword).is_some();
        self.options.get("MediaType").is_some() && feed_menus(self.ppd.model).iter().all(is_sent)
    }

    /// Copies are uncollated unless asked otherwise, as in CUPS's own filters.
    pub fn collate(&self) -> bool {
        let by_handling =
            || standard::get(self.options, "multiple-document-handling").map(|it| it != HANDLINGS[1]);
        standard::switch(self.options, "Collate").or_else(by_handling).unwrap_or(false)
    }
}

pub(crate) fn warn_of_value(keyword: &str, given: &str, allowed: &str, default: &str) {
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
