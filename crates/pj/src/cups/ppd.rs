//! A queue's own copy of its PPD, which holds the model and the queue's defaults.
//!
//! Only `*ModelName`, the `*Default` lines and our own two keywords are read, so a copy from any release keeps working.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::Quoted;
use crate::model::{MANUFACTURER, Model};
use crate::tr;

/// Far more than any of our PPDs.
const MAX_BYTES: u64 = 1 << 20;

/// Why there is no PPD to go by.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum PpdError {
    /// `$PPD` is not set.
    #[error("{}", tr!("The printer model is unknown. Set the environment variable PPD to the printer's PPD file"))]
    NotSet,
    /// The file cannot be read.
    #[error("{}", tr!("Cannot read the PPD {path}: {cause}. Set up the queue again with lpadmin -P", path = Quoted(.0), cause = .1))]
    Unreadable(String, io::Error),
    /// It is another driver's.
    #[error("{}", tr!("The PPD's model, {model}, is not supported. Give the queue one of this driver's PPDs", model = Quoted(.0)))]
    UnknownModel(String),
}

/// The model and the defaults of the job's queue.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct QueuePpd {
    /// The printer that the queue is for.
    pub model: &'static Model,
    defaults: BTreeMap<String, String>,
    /// The sizes that the owner has added, from the oldest, in the form that `paper::OwnSize` reads.
    pub(crate) own_sizes: Vec<String>,
    /// Someone has said that the default paper is loaded, even if it is the one that every queue starts with.
    pub(crate) is_paper_stated: bool,
}

impl QueuePpd {
    pub(crate) const OWN_SIZE: &str = "*pjOwnSize";
    pub(crate) const PAPER_STATED: &str = "*pjPaperStated";

    /// That of a queue on which nobody has chosen anything.
    #[doc(hidden)]
    pub fn new(model: &'static Model) -> Self {
        Self { model, defaults: BTreeMap::new(), own_sizes: Vec::new(), is_paper_stated: false }
    }

    /// Reads the file that `$PPD` names.
    pub fn from_env() -> Result<Self, PpdError> {
        let path = std::env::var_os("PPD").ok_or(PpdError::NotSet)?;
        let mut bytes = Vec::new();
        File::open(&path)
            .and_then(|file| file.take(MAX_BYTES).read_to_end(&mut bytes))
            .map_err(|error| PpdError::Unreadable(Path::new(&path).display().to_string(), error))?;
        Self::parse(&String::from_utf8_lossy(&bytes))
    }

    pub(crate) fn parse(text: &str) -> Result<Self, PpdError> {
        let (mut model_name, mut defaults) = ("", BTreeMap::new());
        let (mut own_sizes, mut is_paper_stated) = (Vec::new(), false);
        for (keyword, value) in entries(text) {
            match keyword {
                "*ModelName" => model_name = value,
                Self::OWN_SIZE => own_sizes.push(value.to_owned()),
                Self::PAPER_STATED => is_paper_stated = true,
                _ => defaults.extend(keyword.strip_prefix("*Default").map(|it| (it.into(), value.into()))),
            }
        }
        let model = Model::named(model_name.trim_start_matches(MANUFACTURER).trim())
            .ok_or_else(|| PpdError::UnknownModel(model_name.to_owned()))?;
        Ok(Self { model, defaults, own_sizes, is_paper_stated })
    }

    pub(crate) fn set_default(&mut self, keyword: &str, choice: impl Into<String>) {
        self.defaults.insert(keyword.to_owned(), choice.into());
    }

    /// The default choice of the option `keyword`.
    pub fn default(&self, keyword: &str) -> Option<&str> {
        self.defaults.get(keyword).map(String::as_str)
    }
}

fn entries(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let lines = text.split(['\r', '\n']).filter_map(|line| line.split_once(':'));
    lines.map(|(keyword, value)| (keyword, value.trim().trim_matches('"')))
}

/// The keyword and the choice of each `*Default` line.
pub(crate) fn default_lines(text: &str) -> impl Iterator<Item = (&str, &str)> {
    entries(text).filter_map(|(keyword, choice)| Some((keyword.strip_prefix("*Default")?, choice)))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn the_model_and_defaults_are_found_among_any_other_lines(noise in "(\\PC|[:*\"\r\n]){0,80}", end in "\n|\r\n|\r") {
            let text = format!("{noise}{end}*ModelName: \"Brother PJ-763MFi\"{end}*DefaultBrDensity:8 {end}{noise}");
            let ppd = QueuePpd::parse(&text).unwrap();
            prop_assert_eq!((ppd.model.name, ppd.default("BrDensity")), ("PJ-763MFi", Some("8")));
        }
    }
}
