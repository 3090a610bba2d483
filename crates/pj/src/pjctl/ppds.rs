//! The PPDs that this program carries.

use std::io::{self, Write};

use tempfile::NamedTempFile;

use crate::model::{MANUFACTURER, Model};

const TEXTS: &[&str] = include!(concat!(env!("OUT_DIR"), "/ppds.rs"));

#[derive(Clone, Copy)]
pub(super) struct Ppd(&'static str);

impl Ppd {
    /// A test checks that every model has one.
    pub(super) fn of(model: &Model) -> Self {
        let name = format!("*ModelName: \"{MANUFACTURER} {}\"\n", model.name);
        Self(TEXTS.iter().copied().find(|text| text.contains(&name)).unwrap_or_default())
    }

    pub(super) fn offers(self, keyword: &str, choice: &str) -> bool {
        (keyword == "PageSize" && choice.starts_with("Custom."))
            || self.0.contains(&format!("\n*{keyword} {choice}/"))
    }

    /// A temporary copy, with `size` as the default paper.
    pub(super) fn file(self, size: &str) -> io::Result<NamedTempFile> {
        const SIZE_DEFAULTS: [&str; 4] =
            ["*DefaultPageSize", "*DefaultPageRegion", "*DefaultImageableArea", "*DefaultPaperDimension"];
        let edit = |line: &str| match line.split_once(':') {
            Some((keyword, _)) if SIZE_DEFAULTS.contains(&keyword) => format!("{keyword}: {size}\n"),
            _ => format!("{line}\n"),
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
