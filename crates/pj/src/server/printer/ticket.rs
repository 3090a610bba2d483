//! A job's IPP attributes, as options for the filter.
//!
//! Every option is made from numbers and from our own words, so no text of the sender's reaches a child.

use serde::{Deserialize, Serialize};

use super::Printer;
use super::media::{Hundredths, LABELS, Medium, ROLL, SHEET_TYPES, size_in_name};
use crate::language::Language;
use crate::model::Family;
use crate::server::ipp::{Attribute, Attributes, Value};
use crate::server::limits::COPIES;

pub(super) const ORIENTATIONS: std::ops::RangeInclusive<i32> = 3..=6;
const NO_ORIENTATION: i32 = 7;
pub(super) const SCALINGS: [&str; 5] = ["auto", "auto-fit", "fill", "fit", "none"];
pub(super) const HOLDS: [&str; 2] = ["no-hold", "indefinite"];
pub(super) const HANDLINGS: [&str; 2] =
    ["separate-documents-collated-copies", "separate-documents-uncollated-copies"];
/// The attributes whose values all print alike. The first is the default.
pub(super) const FIXED_KEYWORDS: [(&str, &[&str]); 6] = [
    ("job-sheets", &["none"]),
    // For a bin that is face up, clients would send the last page first.
    ("output-bin", &["face-down"]),
    ("print-color-mode", &["monochrome", "auto", "auto-monochrome"]),
    ("print-content-optimize", &["auto"]),
    ("print-rendering-intent", &["auto"]),
    ("sides", &["one-sided"]),
];
/// The same for enums: no finishing, and normal quality.
pub(super) const FIXED_ENUMS: [(&str, i32); 2] = [("finishings", 3), ("print-quality", 4)];
/// Longer than any roll.
const LONGEST_SIDE: Hundredths = 10_000_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(in crate::server) struct Ticket {
    pub(in crate::server) copies: i32,
    /// Each is `name=value`.
    options: Vec<String>,
    /// The same, for the options that the sender of a raster has applied already.
    layout_options: Vec<String>,
    /// The code of the language that the job's messages are in. Older records have none.
    #[serde(default)]
    language: String,
}

impl Ticket {
    /// With no attributes.
    pub(in crate::server) fn plain() -> Self {
        Self {
            copies: 1,
            options: vec!["Collate=true".to_owned()],
            layout_options: Vec::new(),
            language: String::new(),
        }
    }

    /// Also returns the attributes that it cannot honour.
    pub(in crate::server) fn read(
        attributes: &Attributes,
        printer: &Printer,
        loaded: &Medium,
    ) -> (Self, Attributes) {
        let (mut ticket, mut ignored) = (Self::plain(), Attributes::default());
        for attribute in &attributes.0 {
            match ticket.take(attribute, printer, loaded) {
                Some(true) => {}
                Some(false) => ignored.0.push(attribute.clone()),
                None => ignored.add(&attribute.name, Value::UNSUPPORTED),
            }
        }
        (ticket, ignored)
    }

    /// The options argument of the filter and the backend.
    pub(in crate::server) fn arguments(&self, is_raster: bool) -> String {
        [&self.options[..], if is_raster { &[] } else { &self.layout_options }].concat().join(" ")
    }

    pub(in crate::server) fn set(&mut self, name: &str, value: impl std::fmt::Display) {
        self.options.push(format!("{name}={value}"));
    }

    pub(in crate::server) fn language(&self) -> Language {
        Language::named(&self.language).unwrap_or_default()
    }

    pub(in crate::server) fn set_language(&mut self, language: Language) {
        language.code().clone_into(&mut self.language);
    }

    pub(in crate::server) fn set_charset(&mut self, name: &str) {
        if name.len() <= 40 && name.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c)) {
            self.set("document-charset", name);
        }
    }

    /// Returns whether the value is one that works, or `None` if the attribute is unknown.
    fn take(&mut self, attribute: &Attribute, printer: &Printer, loaded: &Medium) -> Option<bool> {
        let (name, value) = (attribute.name.as_str(), attribute.values.first()?);
        let keyword = |allowed: &[&'static str]| allowed.iter().copied().find(|&it| value.text() == Some(it));
        let dpi = i32::from(printer.model.resolution.dpi());
        let taken = match name {
            "copies" => value
                .number()
                .filter(|copies| (1..=COPIES).contains(copies))
                .map(|copies| self.copies = copies),
            "page-ranges" => page_ranges(&attribute.values).map(|ranges| self.set(name, ranges)),
            "multiple-document-handling" => {
                keyword(&HANDLINGS).map(|it| self.set("Collate", it == HANDLINGS[0]))
            }
            "orientation-requested" if value.number() == Some(NO_ORIENTATION) => Some(()),
            "orientation-requested" => value
                .number()
                .filter(|it| ORIENTATIONS.contains(it))
                .map(|it| self.layout_options.push(format!("{name}={it}"))),
            "print-scaling" => keyword(&SCALINGS).map(|it| self.layout_options.push(format!("{name}={it}"))),
            "media" => {
                value.text().and_then(size_in_name).and_then(|size| self.set_size(size, printer, loaded))
            }
            "media-type" => value.text().and_then(|kind| self.set_type(kind, printer, loaded)),
            "media-col" => value.members().and_then(|members| self.set_media(members, printer, loaded)),
            "print-darkness" => {
                let (choices, default) = printer.densities()?;
                let steps = |darkness: i32| {
                    (f64::from(darkness) / 100.0 * (choices.len() - 1) as f64).round() as isize
                };
                let darkness = value.number().filter(|darkness| (-100..=100).contains(darkness));
                darkness.map(|it| {
                    self.set(
                        "BrDensity",
                        choices[default.saturating_add_signed(steps(it)).min(choices.len() - 1)],
                    )
                })
            }
            "print-speed" => {
                let wanted = value.number().unwrap_or(-1);
                let (choice, _) = printer.speeds().min_by_key(|(_, speed)| speed.abs_diff(wanted))?;
                // Other label printers take 0 for "as it is set".
                (wanted >= 0).then(|| {
                    if wanted > 0 {
                        self.set("BrSpeed", choice)
                    }
                })
            }
            "printer-resolution" => (*value == Value::Resolution(dpi, dpi)).then_some(()),
            "job-hold-until" => keyword(&HOLDS).map(drop),
            "number-up" => (value.number() == Some(1)).then_some(()),
            // No attribute can be overridden, so only a list of pages and documents is acceptable.
            "overrides" => value
                .members()
                .filter(|it| it.0.iter().all(|it| OVERRIDES.contains(&it.name.as_str())))
                .map(drop),
            _ => match FIXED_KEYWORDS.iter().find(|(fixed, _)| *fixed == name) {
                Some((_, allowed)) => keyword(allowed).map(drop),
                None => (value.number() == Some(FIXED_ENUMS.iter().find(|(fixed, _)| *fixed == name)?.1))
                    .then_some(()),
            },
        };
        Some(taken.is_some())
    }

    fn set_media(&mut self, members: &Attributes, printer: &Printer, loaded: &Medium) -> Option<()> {
        let by_name = members.text("media-size-name").map(size_in_name);
        let by_size = members.get("media-size").and_then(Value::members);
        let size =
            by_size.map(|size| Some([size.number("x-dimension")?, size.number("y-dimension")?])).or(by_name);
        let has_size =
            size.is_none_or(|size| size.and_then(|size| self.set_size(size, printer, loaded)).is_some());
        let has_type =
            members.text("media-type").is_none_or(|kind| self.set_type(kind, printer, loaded).is_some());
        (has_size && has_type).then_some(())
    }

    /// The filter's rules decide what a size means on the paper that is loaded.
    fn set_size(&mut self, size: [Hundredths; 2], printer: &Printer, loaded: &Medium) -> Option<()> {
        let listed = std::iter::once(loaded).chain(&printer.media).find(|medium| medium.has_size(size));
        let [width, length] = size.map(|side| f64::from(side) / 100.0);
        let name =
            listed.map_or_else(|| format!("Custom.{width}x{length}mm"), |medium| medium.page_size.clone());
        let is_loaded = listed == Some(loaded);
        size.iter().all(|side| (1..=LONGEST_SIDE).contains(side)).then(|| {
            if !is_loaded {
                self.set("PageSize", name)
            }
        })
    }

    /// Clients send the loaded type back with every job, which is then no choice of the user's.
    fn set_type(&mut self, kind: &str, printer: &Printer, loaded: &Medium) -> Option<()> {
        let choice = match (printer.model.family(), kind) {
            _ if kind == loaded.media_type || kind == "auto" => return Some(()),
            (Family::PocketJet, _) => SHEET_TYPES.iter().find(|(_, name)| *name == kind)?.0.keyword(),
            (Family::Rj, ROLL) => "Roll",
            (Family::Rj, LABELS)
                if self.options.iter().any(|option| option.starts_with("PageSize=Custom.")) =>
            {
                "Gap"
            }
            (Family::Rj, LABELS) => return Some(()),
            (Family::Rj, _) => return None,
        };
        self.set("MediaType", choice);
        Some(())
    }
}

/// PWG 5100.6 has the plural, and CUPS's test of IPP Everywhere asks for the singular.
pub(super) const OVERRIDES: [&str; 3] = ["document-number", "document-numbers", "pages"];

fn page_ranges(values: &[Value]) -> Option<String> {
    let range = |value: &Value| match *value {
        Value::Range(first @ 1.., last) if first <= last => Some(format!("{first}-{last}")),
        _ => None,
    };
    Some(values.iter().map(range).collect::<Option<Vec<_>>>()?.join(","))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Model;
    use crate::server::ipp::Syntax;

    /// The options beside the one that every job has, and the names of the ignored attributes.
    fn read(model: &str, loaded: &str, attributes: &[(&str, Value)]) -> (String, String) {
        let (printer, mut group) =
            (Printer::new(Model::named(model).unwrap(), "", "0000"), Attributes::default());
        attributes.iter().for_each(|(name, value)| group.add(name, value.clone()));
        let (ticket, ignored) = Ticket::read(&group, &printer, printer.medium(loaded).unwrap());
        let ignored: Vec<_> = ignored.0.into_iter().map(|it| it.name).collect();
        (ticket.arguments(false).trim_start_matches("Collate=true").trim().to_owned(), ignored.join(" "))
    }

    #[test]
    fn sizes_and_types_become_the_ppd_s_choices_unless_they_are_loaded() {
        for (model, loaded, size, kind, expected) in [
            ("PJ-763", "RollA4", "iso_a4_210x297mm", "continuous", ""),
            (
                "PJ-763",
                "A4",
                "na_letter_8.5x11in",
                "continuous-short",
                "PageSize=Letter MediaType=Perforated",
            ),
            ("RJ-4250WB", "Roll102mm", "na_index-4x6_4x6in", "labels", "PageSize=102x152mm"),
            (
                "RJ-4250WB",
                "Roll102mm",
                "custom_x_70x30.5mm",
                "labels",
                "PageSize=Custom.70x30.5mm MediaType=Gap",
            ),
            ("RJ-3150", "Roll58mm", "na_letter_8.5x11in", "continuous", "PageSize=Custom.215.9x279.4mm"),
        ] {
            let attributes = [("media", Syntax::KEYWORD.of(size)), ("media-type", Syntax::KEYWORD.of(kind))];
            assert_eq!(read(model, loaded, &attributes), (expected.to_owned(), String::new()));
        }
    }

    #[test]
    fn darkness_counts_from_the_default_and_speed_is_the_nearest() {
        let options = |darkness, speed| {
            [("print-darkness", Value::Integer(darkness)), ("print-speed", Value::Integer(speed))]
        };
        assert_eq!(read("PJ-763", "A4", &options(20, 4500)).0, "BrDensity=8 BrSpeed=1sp");
        assert_eq!(read("PJ-822", "A4", &options(-100, 0)).0, "BrDensity=0");
        assert_eq!(read("RJ-3150", "Roll80mm", &options(20, 4500)).1, "print-darkness print-speed");
    }

    #[test]
    fn a_sender_s_text_never_becomes_an_option() {
        let attributes = ["media", "print-scaling", "media-type", "PageLayout"]
            .map(|name| (name, Syntax::KEYWORD.of("a_b_1x1mm Resume=OFF")));
        assert_eq!(
            read("PJ-763", "A4", &attributes),
            (String::new(), "media print-scaling media-type PageLayout".to_owned())
        );
    }
}
