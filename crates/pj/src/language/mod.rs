//! Messages and labels in the user's language, from the gettext catalogues in `po/`.
//!
//! The catalogues are compiled into the programs, so a filter needs no files and no locale of the system's.

#[cfg(test)]
mod catalogues;
mod retell;
#[cfg(test)]
mod tests;

pub(crate) use retell::retell;

use std::cell::Cell;
use std::fmt::{Display, Write};
use std::sync::atomic::{AtomicUsize, Ordering};

// The build script writes `CODES`, `TEXTS` and `ROWS`. A row has the bounds of one message in each language.
include!(concat!(env!("OUT_DIR"), "/catalogues.rs"));

/// The index of the language that this process speaks.
static SPOKEN: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    /// The language that this thread speaks instead, for the moment.
    static SPOKEN_HERE: Cell<Option<Language>> = const { Cell::new(None) };
}

/// English, or a language that has a catalogue.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Language(usize);

impl Language {
    /// Every language but English.
    pub fn translations() -> impl Iterator<Item = Self> {
        (1..CODES.len()).map(Self)
    }

    /// Its code, such as `de`.
    pub fn code(self) -> &'static str {
        CODES[self.0]
    }

    /// Runs `work` with all of this thread's messages in this language.
    pub fn speak<T>(self, work: impl FnOnce() -> T) -> T {
        let before = SPOKEN_HERE.replace(Some(self));
        let result = work();
        SPOKEN_HERE.set(before);
        result
    }

    /// The same for a future. Other tasks run on its thread between two polls, so the language is set for each poll.
    pub(crate) async fn speak_in<T>(self, work: impl Future<Output = T>) -> T {
        let mut work = std::pin::pin!(work);
        std::future::poll_fn(|context| self.speak(|| work.as_mut().poll(context))).await
    }

    pub(crate) fn spoken() -> Self {
        SPOKEN_HERE.get().unwrap_or_else(|| Self(SPOKEN.load(Ordering::Relaxed)))
    }

    /// The language of a locale or a language tag, such as `de_AT.UTF-8` or `ja-JP`.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let code = name.trim().split(['_', '-', '.', '@']).next()?;
        CODES.iter().position(|known| known.eq_ignore_ascii_case(code)).map(Self)
    }

    /// Speaks the environment's language from now on. cupsd sets `LANG` to that of the job's sender.
    pub(crate) fn follow_environment() {
        let mut locales = ["LC_ALL", "LC_MESSAGES", "LANG"].into_iter().flat_map(std::env::var);
        let language = locales.find(|locale| !locale.is_empty()).and_then(|locale| Self::named(&locale));
        SPOKEN.store(language.unwrap_or_default().0, Ordering::Relaxed);
    }

    /// The language that an `Accept-Language` header likes best.
    pub(crate) fn accepted(header: &str) -> Self {
        let choices = header.split(',').filter_map(|choice| {
            let (tag, weight) = choice.split_once(';').unwrap_or((choice, "q=1"));
            let weight: f32 = weight.trim().strip_prefix("q=")?.parse().ok()?;
            Some((weight, Self::named(tag).filter(|_| weight > 0.0)?))
        });
        choices.reduce(|best, next| if next.0 > best.0 { next } else { best }).unwrap_or_default().1
    }

    fn translate(self, english: &'static str) -> &'static str {
        let text = |row: &[u32], column: usize| &TEXTS[row[column] as usize..row[column + 1] as usize];
        let find = || ROWS.binary_search_by(|row| text(row, 0).cmp(english)).ok();
        let found = (self != Self::default()).then(find).flatten().map(|index| text(&ROWS[index], self.0));
        found.filter(|text| !text.is_empty()).unwrap_or(english)
    }
}

/// Marks a constant's text for the catalogues. [`translate`] is called where the text is shown.
pub const fn translatable(english: &'static str) -> &'static str {
    english
}

/// A text in the language that is spoken, or as it is if the catalogue lacks it.
pub fn translate(english: &'static str) -> &'static str {
    Language::spoken().translate(english)
}

/// Puts each value in place of its `{name}`. A value is never searched for further names.
#[doc(hidden)]
pub fn fill(mut text: &str, values: &[(&str, &dyn Display)]) -> String {
    let mut filled = String::new();
    while let Some((before, (name, after))) =
        text.split_once('{').and_then(|(before, rest)| Some((before, rest.split_once('}')?)))
    {
        filled += before;
        let _ = match values.iter().find(|value| value.0 == name) {
            Some((_, value)) => write!(filled, "{value}"),
            None => write!(filled, "{{{name}}}"),
        };
        text = after;
    }
    filled + text
}

/// Translates a text, and fills in its placeholders: `tr!("Page {page} of {all}", page, all = pages.len())`.
#[macro_export]
macro_rules! tr {
    ($english:literal $(,)?) => {
        $crate::language::translate($english)
    };
    ($english:literal, $($name:ident $(= $value:expr)?),+ $(,)?) => {{
        // The compiler checks here that the placeholders and the values have the same names.
        let _ = format_args!(concat!($english), $($name = ""),+);
        $crate::language::fill(
            $crate::language::translate($english),
            &[$((stringify!($name), &$crate::tr!(@value $name $($value)?) as &dyn ::std::fmt::Display)),+],
        )
    }};
    (@value $name:ident) => {
        $name
    };
    (@value $name:ident $value:expr) => {
        $value
    };
}
