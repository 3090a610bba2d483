//! A job's options. Each is in the catalogue's own words, so no text of the sender's reaches a child.

use serde::{Deserialize, Serialize};

use super::spool::Content;
use crate::cups::format::{FITTED_PDF, Format};
use crate::cups::{Options, QueuePpd};
use crate::model::Paper;
use crate::options::standard::{HANDLINGS, Role};
use crate::options::{Sources, check, refusal};
use crate::paper::{check_size, choose};
use crate::problem::Problem;
use crate::server::limits::COPIES;
use crate::server::printer::Setup;
use crate::tr;

/// What cupsd and print dialogs send with a job whose user has chosen no layout.
const NO_LAYOUT: [&str; 8] = [
    "number-up=1",
    "number-up-layout=lrtb",
    "orientation-requested=3",
    "orientation-requested=0",
    "orientation-requested=7",
    "page-border=none",
    "print-scaling=auto",
    "print-scaling=auto-fit",
];

/// What is left for the filter and the backend to do.
#[derive(Debug, PartialEq)]
pub(in crate::server) struct Work {
    pub(in crate::server) copies: u32,
    pub(in crate::server) options: String,
    /// What the filter cannot tell from the document's bytes.
    pub(in crate::server) content_type: Option<&'static str>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(in crate::server) struct Ticket {
    pub(in crate::server) copies: u32,
    /// Each is `name=value`.
    options: Vec<String>,
    /// The same, for the options that say how a page goes on the paper.
    layout_options: Vec<String>,
    /// The same, for those that say which pages print.
    selection_options: Vec<String>,
    /// The job has come through a CUPS queue with a PPD. Such a queue applies the layout and the selection to
    /// a PDF file or a raster, and passes those options on all the same.
    pub(in crate::server) is_filtered: bool,
    /// The size that an IPP client asked for, by IPP's name.
    pub(in crate::server) media: Option<String>,
}

impl Default for Ticket {
    fn default() -> Self {
        let (options, layout_options, selection_options) = Default::default();
        Self { copies: 1, options, layout_options, selection_options, is_filtered: false, media: None }
    }
}

impl Ticket {
    /// Takes an option as `lp -o` does.
    pub(in crate::server) fn take(
        &mut self,
        queue: &QueuePpd,
        name: &str,
        given: &str,
    ) -> Result<(), Problem> {
        match name.to_ascii_lowercase().as_str() {
            "copies" => {
                let copies = given.parse().ok().filter(|copies| (1..=COPIES).contains(copies));
                let allowed = || tr!("{first} to {last}", first = 1, last = COPIES);
                self.copies = copies.ok_or_else(|| refusal("copies", given, &allowed()))?;
            }
            "pagesize" | "pageregion" => {
                self.options.push(format!("PageSize={}", check_size(queue, given)?.name()))
            }
            "media" => {
                for word in given.split(',') {
                    self.take(queue, "MediaType", word).or_else(|_| self.take(queue, "PageSize", word))?;
                }
            }
            _ => {
                let checked = check(queue.model, name, given)?;
                let options = match checked.role {
                    Role::Job => &mut self.options,
                    Role::Selection => &mut self.selection_options,
                    Role::Layout | Role::Stock(_) => &mut self.layout_options,
                };
                options.push(format!("{}={}", checked.name, checked.value));
            }
        }
        Ok(())
    }

    /// The paper that the options so far give on `queue`.
    pub(in crate::server) fn paper(&self, queue: &QueuePpd) -> Paper {
        choose(&Sources { options: &Options::parse(&self.options.join(" ")), ppd: queue }).paper
    }

    pub(in crate::server) fn work(&self, content: Content, setup: &Setup) -> Work {
        let is_raster = content == Content::Raster;
        let is_filtered = self.is_filtered && (is_raster || content == Content::Pdf);
        // Of two values the last counts. Unlike CUPS, IPP collates unless it is told otherwise.
        let mut all = vec![format!("multiple-document-handling={}", HANDLINGS[0])];
        all.extend(setup.standard_defaults().chain(self.options.iter().cloned()));
        all.extend(self.selection_options.iter().filter(|_| !is_filtered).cloned());
        all.extend(self.layout_options.iter().filter(|_| !is_filtered && !is_raster).cloned());
        let content_type = match content {
            Content::Text => Some(Format::Text.mime_types()[0]),
            // A layout that the user has asked for stays as the client made it.
            Content::Pdf
                if is_filtered && self.layout_options.iter().all(|it| NO_LAYOUT.contains(&&**it)) =>
            {
                Some(FITTED_PDF)
            }
            _ => None,
        };
        Work {
            copies: if is_filtered && is_raster { 1 } else { self.copies },
            options: all.join(" "),
            content_type,
        }
    }
}
