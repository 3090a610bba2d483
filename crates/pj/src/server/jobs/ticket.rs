//! A job's options. Each is in the catalogue's own words, so no text of the sender's reaches a child.

use serde::{Deserialize, Serialize};

use super::spool::Content;
use crate::cups::{Options, QueuePpd};
use crate::model::Paper;
use crate::options::standard::Role;
use crate::options::{Sources, check, refusal};
use crate::paper::{check_size, choose};
use crate::problem::Problem;
use crate::server::limits::COPIES;
use crate::server::printer::Setup;
use crate::tr;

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
    /// A cupsd has passed the job on with all of its options, even those that its own filters have applied.
    pub(in crate::server) is_from_cupsd: bool,
    /// The size that an IPP client asked for, by IPP's name.
    pub(in crate::server) media: Option<String>,
}

impl Default for Ticket {
    fn default() -> Self {
        let (options, layout_options, selection_options) = Default::default();
        Self { copies: 1, options, layout_options, selection_options, is_from_cupsd: false, media: None }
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

    /// The copies that are still to be made of a document, and the options argument of the filter and the backend.
    pub(in crate::server) fn arguments(&self, content: Content, setup: &Setup) -> (u32, String) {
        let is_raster = content == Content::Raster;
        let is_filtered = self.is_from_cupsd && (is_raster || content == Content::LaidOut);
        // Of two values the last counts. Unlike CUPS, IPP collates unless it is told otherwise.
        let mut all = vec![format!("multiple-document-handling={}", crate::options::standard::HANDLINGS[0])];
        all.extend(setup.standard_defaults().chain(self.options.iter().cloned()));
        all.extend(self.selection_options.iter().filter(|_| !is_filtered).cloned());
        all.extend(self.layout_options.iter().filter(|_| !is_filtered && !is_raster).cloned());
        (if is_filtered && is_raster { 1 } else { self.copies }, all.join(" "))
    }
}
