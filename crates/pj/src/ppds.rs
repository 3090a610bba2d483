//! The PPDs that `pjctl` and `pj-server` carry.

use std::io::{self, Write};

use tempfile::NamedTempFile;

use crate::cups::default_lines;
use crate::model::Model;

/// Each file's name and text.
const TEXTS: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/ppds.rs"));

#[derive(Clone, Copy)]
pub(crate) struct Ppd(&'static str);

impl Ppd {
    /// A test checks that every model has one.
    pub(crate) fn of(model: &Model) -> Self {
        let name = format!("brother-{}.ppd", model.name.to_lowercase());
        Self(TEXTS.iter().find(|(file, _)| *file == name).map_or("", |(_, text)| text))
    }

    /// The name and the label of each choice of an option.
    pub(crate) fn choices(self, keyword: &str) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.0.lines().filter_map(move |line| {
            let choice = line.strip_prefix('*')?.strip_prefix(keyword)?.strip_prefix(' ')?;
            choice.split_once(':')?.0.split_once('/')
        })
    }

    pub(crate) fn default(self, keyword: &str) -> Option<&'static str> {
        default_lines(self.0).find(|line| line.0 == keyword).map(|line| line.1)
    }

    pub(crate) fn offers(self, keyword: &str, choice: &str) -> bool {
        (keyword == "PageSize" && choice.starts_with("Custom."))
            || self.choices(keyword).any(|(name, _)| name == choice)
    }

    /// A temporary copy, with `size` as the default paper.
    pub(crate) fn file(self, size: &str) -> io::Result<NamedTempFile> {
        self.file_with(size, &[])
    }

    /// The same, with the default choices of other options too.
    pub(crate) fn file_with(self, size: &str, defaults: &[(&str, &str)]) -> io::Result<NamedTempFile> {
        const SIZE_DEFAULTS: [&str; 4] =
            ["*DefaultPageSize", "*DefaultPageRegion", "*DefaultImageableArea", "*DefaultPaperDimension"];
        let choice = |keyword: &str| {
            let given = defaults.iter().find(|it| keyword.strip_prefix("*Default") == Some(it.0));
            SIZE_DEFAULTS.contains(&keyword).then_some(size).or(given.map(|it| it.1))
        };
        let edit = |line: &str| match line.split_once(':').and_then(|it| Some((it.0, choice(it.0)?))) {
            Some((keyword, choice)) => format!("{keyword}: {choice}\n"),
            None => format!("{line}\n"),
        };
        let mut file = NamedTempFile::with_suffix(".ppd")?;
        file.write_all(self.0.lines().map(edit).collect::<String>().as_bytes())?;
        Ok(file)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_model_has_its_own() {
        for model in Model::ALL {
            assert!(Ppd::of(model).0.contains(&format!("MDL:{};", model.name)), "{}", model.name);
        }
    }
}
