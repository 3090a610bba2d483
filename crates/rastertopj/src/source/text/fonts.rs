//! The installed fonts, as Fontconfig ranks them.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Arc;

use pj::cups::Cancel;
use skrifa::{FontRef, MetadataProvider};

use crate::source::{DocumentError, Tool};

const FC_MATCH: Tool = Tool { name: "fc-match", package: "fontconfig" };
/// Its hints give even stems at a few dots, and it is the font of CUPS's own text filter too.
const FAMILIES: &str = "DejaVu Sans Mono,monospace";
const FORMAT: &str = "%{fontformat}\t%{color}\t%{index}\t%{charset}\t%{file}\n";

/// A font among [`Fonts`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct FontId(usize);

impl FontId {
    pub(super) const MONOSPACED: Self = Self(0);
}

/// The bytes of a font file, and which of its fonts is meant.
#[derive(Clone)]
pub(super) struct FontData {
    pub(super) bytes: Arc<Vec<u8>>,
    pub(super) index: u32,
}

impl FontData {
    pub(super) fn parsed(&self) -> Option<FontRef<'_>> {
        FontRef::from_index(&self.bytes, self.index).ok()
    }
}

struct Installed {
    path: PathBuf,
    index: u32,
    /// In rising order. It is emptied if the file proves unusable.
    characters: Vec<RangeInclusive<u32>>,
    data: Option<FontData>,
}

impl Installed {
    /// Only fonts with outlines in one colour can be printed.
    fn listed(line: &str) -> Option<Self> {
        let ["TrueType" | "CFF", "False" | "", index, characters, path] =
            line.splitn(5, '\t').collect::<Vec<_>>()[..]
        else {
            return None;
        };
        let range = |text: &str| {
            let (first, last) = text.split_once('-').unwrap_or((text, text));
            Some(u32::from_str_radix(first, 16).ok()?..=u32::from_str_radix(last, 16).ok()?)
        };
        let characters = characters.split(' ').filter_map(range).collect();
        // The upper half of the index names an instance of a variable font.
        Some(Self { path: path.into(), index: index.parse::<u32>().ok()? & 0xFFFF, characters, data: None })
    }

    fn has(&self, c: char) -> bool {
        let at = self.characters.partition_point(|range| *range.end() < c.into());
        self.characters.get(at).is_some_and(|range| range.contains(&c.into()))
    }

    fn load(&mut self) -> bool {
        if self.data.is_none() {
            let data =
                std::fs::read(&self.path).map(|bytes| FontData { bytes: Arc::new(bytes), index: self.index });
            self.data = data
                .ok()
                .filter(|data| data.parsed().is_some_and(|it| it.outline_glyphs().format().is_some()));
        }
        if self.data.is_none() {
            self.characters.clear();
        }
        self.data.is_some()
    }
}

pub(super) struct Fonts<'a> {
    /// The best first. The others are asked for only when the first lacks a character.
    installed: Vec<Installed>,
    /// The pattern for the others, until they have been listed.
    fallback: Option<String>,
    cancel: &'a Cancel,
}

impl<'a> Fonts<'a> {
    pub(super) fn new(
        is_bold: bool,
        language: Option<&str>,
        cancel: &'a Cancel,
    ) -> Result<Self, DocumentError> {
        let fallback = format!("{FAMILIES}{}", language.map_or(String::new(), |it| format!(":lang={it}")));
        let mut fonts = Self { installed: Vec::new(), fallback: Some(fallback), cancel };
        fonts.list(&[&format!("{FAMILIES}{}", if is_bold { ":bold" } else { "" })])?;
        let FontId(first) = fonts.with(&['0'])?.ok_or(DocumentError::NoFont)?;
        fonts.installed.swap(0, first);
        Ok(fonts)
    }

    fn list(&mut self, arguments: &[&str]) -> Result<(), DocumentError> {
        let listing =
            FC_MATCH.output(FC_MATCH.command().args(["--format", FORMAT]).args(arguments), self.cancel)?;
        self.installed.extend(String::from_utf8_lossy(&listing).lines().filter_map(Installed::listed));
        Ok(())
    }

    /// The best font that has all of `characters`.
    pub(super) fn with(&mut self, characters: &[char]) -> Result<Option<FontId>, DocumentError> {
        loop {
            let suits = |font: &mut Installed| characters.iter().all(|&c| font.has(c)) && font.load();
            let found = self.installed.iter_mut().position(suits);
            match self.fallback.take_if(|_| found.is_none()) {
                Some(pattern) => self.list(&["--all", &pattern])?,
                None => return Ok(found.map(FontId)),
            }
        }
    }

    pub(super) fn data(&self, FontId(index): FontId) -> Option<&FontData> {
        self.installed[index].data.as_ref()
    }
}
