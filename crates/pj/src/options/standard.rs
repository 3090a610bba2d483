//! The options of CUPS and IPP that the filters or the backend read. No PPD lists them.

use std::borrow::Cow;

use super::values;
use crate::cups::Options;
use crate::tr;
use Form::{Keywords, Number, Pages, Switch, Text, Word};
use Role::{Job, Layout, Selection, Stock};

/// The values that an option takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Form {
    Switch,
    Keywords(&'static [&'static str]),
    /// The least and the most.
    Number(f64, f64),
    Pages,
    /// A name that whoever reads the option has to judge.
    Word,
    Text,
}

/// What an option is about.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    Job,
    /// Which pages print.
    Selection,
    /// How a page goes on the paper. The sender of a raster has applied it already.
    Layout,
    /// The same, but only CUPS's own filters implement it. The value asks for nothing.
    Stock(Option<&'static str>),
}

#[derive(Debug)]
pub(crate) struct Standard {
    pub(crate) name: &'static str,
    pub(crate) form: Form,
    pub(crate) role: Role,
}

pub(crate) const SCALINGS: [&str; 5] = ["auto", "auto-fit", "fill", "fit", "none"];
pub(crate) const HANDLINGS: [&str; 4] = [
    "separate-documents-collated-copies",
    "separate-documents-uncollated-copies",
    "single-document",
    "single-document-new-sheet",
];
/// IPP's numbers and names. 7 is IPP's "none", and some tools store 0 for that.
const ORIENTATIONS: [&str; 11] =
    ["3", "4", "5", "6", "7", "0", "portrait", "landscape", "reverse-landscape", "reverse-portrait", "none"];
/// In points, up to 100 inches.
const MARGIN: Form = Number(0.0, 7200.0);

const fn row(name: &'static str, form: Form, role: Role) -> Standard {
    Standard { name, form, role }
}

pub(crate) const ALL: &[Standard] = &[
    row("Collate", Switch, Job),
    row("multiple-document-handling", Keywords(&HANDLINGS), Job),
    row("document-charset", Word, Job),
    row("Resume", Switch, Job),
    row("page-ranges", Pages, Selection),
    row("page-set", Keywords(&["all", "odd", "even"]), Selection),
    row("outputorder", Keywords(&["normal", "reverse"]), Selection),
    row("output-order", Keywords(&["normal", "reverse"]), Selection),
    row("page-delivery", Word, Selection),
    row("print-scaling", Keywords(&SCALINGS), Layout),
    row("fit-to-page", Switch, Layout),
    row("fitplot", Switch, Layout),
    row("fill", Switch, Layout),
    row("crop-to-fit", Switch, Layout),
    row("landscape", Switch, Layout),
    row("orientation-requested", Keywords(&ORIENTATIONS), Layout),
    row("pdfAutoRotate", Switch, Layout),
    row("cpi", Number(1.0, 40.0), Layout),
    row("lpi", Number(1.0, 24.0), Layout),
    row("columns", Number(1.0, 16.0), Layout),
    row("page-left", MARGIN, Layout),
    row("page-top", MARGIN, Layout),
    row("page-right", MARGIN, Layout),
    row("page-bottom", MARGIN, Layout),
    row("wrap", Switch, Layout),
    row("prettyprint", Switch, Layout),
    row("number-up-layout", Word, Layout),
    row("number-up", Number(1.0, 16.0), Stock(Some("1"))),
    row("booklet", Keywords(&["false", "true", "shuffle-only"]), Stock(Some("false"))),
    row("mirror", Switch, Stock(Some("false"))),
    row("page-border", Word, Stock(Some("none"))),
    row("page-label", Text, Stock(Some(""))),
    row("input-page-ranges", Pages, Stock(None)),
    // The limits from here on are those that CUPS documents.
    row("scaling", Number(1.0, 800.0), Stock(None)),
    row("natural-scaling", Number(1.0, 800.0), Stock(None)),
    row("ppi", Number(1.0, 1200.0), Stock(None)),
    row("position", Word, Stock(Some("center"))),
    row("brightness", Number(0.0, 1000.0), Stock(Some("100"))),
    row("gamma", Number(1.0, 10_000.0), Stock(Some("1000"))),
    row("hue", Number(-360.0, 360.0), Stock(Some("0"))),
    row("saturation", Number(0.0, 200.0), Stock(Some("100"))),
];

impl Standard {
    pub(crate) fn named(name: &str) -> Option<&'static Self> {
        ALL.iter().find(|option| option.name.eq_ignore_ascii_case(name))
    }

    /// The usual spelling of `given`, if the option takes it. Only that of a `Text` can hold a space or a quote.
    pub(crate) fn read<'a>(&self, given: &'a str) -> Option<Cow<'a, str>> {
        const LONGEST_WORD: usize = 40;
        let switch = || values::switch(given).map(|is_on| if is_on { "true" } else { "false" });
        let is_in_word = |c: char| c.is_ascii_alphanumeric() || "-_.:".contains(c);
        match self.form {
            Switch => switch().map(Cow::from),
            Keywords(keywords) => {
                let find = |text: &str| keywords.iter().copied().find(|it| it.eq_ignore_ascii_case(text));
                find(given).or_else(|| find(switch()?)).map(Cow::from)
            }
            Number(least, most) => {
                values::number(given).filter(|it| (least..=most).contains(it)).map(|it| it.to_string().into())
            }
            Pages => values::page_ranges(given).map(|_| given.split_whitespace().collect::<String>().into()),
            Word => ((1..=LONGEST_WORD).contains(&given.len()) && given.chars().all(is_in_word))
                .then(|| given.to_ascii_lowercase().into()),
            Text => Some(given.into()),
        }
    }

    /// What it takes, for a message.
    pub(crate) fn allowed(&self) -> String {
        match self.form {
            Switch => "true, false".to_owned(),
            Keywords(keywords) => keywords.join(", "),
            Number(first, last) => tr!("{first} to {last}", first, last),
            Pages => tr!("pages and ranges, such as 1,3-5").to_owned(),
            Word | Text => tr!("a name without spaces").to_owned(),
        }
    }
}

/// The job's value in its usual spelling. A value that the option does not take counts as none.
pub fn get<'a>(options: &'a Options, name: &str) -> Option<Cow<'a, str>> {
    Standard::named(name)?.read(options.get(name)?)
}

pub fn switch(options: &Options, name: &str) -> Option<bool> {
    values::switch(options.get(name)?)
}

pub fn number(options: &Options, name: &str) -> Option<f64> {
    values::number(&get(options, name)?)
}

/// An option by which the job asks for something that only CUPS's own filters do.
pub fn stock_option(options: &Options) -> Option<&'static str> {
    let asks = |option: &&Standard| match option.role {
        Stock(neutral) => get(options, option.name).is_some_and(|value| Some(&*value) != neutral),
        Job | Selection | Layout => false,
    };
    ALL.iter().find(asks).map(|option| option.name)
}

/// The job's switches as `name=true` or `name=false`, since CUPS's own filters take "0" for true.
pub fn spelt_out(options: &Options) -> String {
    let given = ALL.iter().filter(|option| option.form == Switch && options.get(option.name).is_some());
    given.map(|option| format!(" {}={}", option.name, switch(options, option.name) == Some(true))).collect()
}
