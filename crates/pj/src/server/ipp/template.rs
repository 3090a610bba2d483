//! A job's IPP attributes, as options of the catalogue.

use super::asked_paper::AskedPaper;
use super::media::{AUTO, FALLBACK_SIZES, LABELS, Medium, ROLL, SHEET_TYPES, SHEETS, is_same_size, own_size};
use super::{Attribute, Attributes, Value};
use crate::length::Length;
use crate::model::{Family, Model, Paper, Stock};
use crate::options::catalog::{PocketJetOptions, menus, paper_speed};
use crate::options::standard::Standard;
use crate::options::values;
use crate::paper::SizeRequest;
use crate::server::jobs::Ticket;
use crate::server::printer::Setup;

pub(super) const HOLDS: [&str; 2] = ["no-hold", "indefinite"];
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
/// PWG 5100.6 has the plural, and CUPS's test of IPP Everywhere asks for the singular.
pub(super) const OVERRIDES: [&str; 3] = ["document-number", "document-numbers", "pages"];
/// cupsd gives every job this option, and no other client sends it.
const SIGN_OF_CUPSD: &str = "job-originating-host-name";
/// cupsd adds these for a queue with a driverless PPD, and not for a raw queue.
const SIGNS_OF_A_PPD: [&str; 2] = ["ColorModel", "cupsPrintQuality"];

pub(super) fn resolution(model: &Model) -> Value {
    let dpi = model.resolution.dpi().into();
    Value::Resolution(dpi, dpi)
}

/// The level of `BrDensity` that `paper` usually gets, and the highest one. The levels count from 0.
pub(super) fn darkness(setup: &Setup, paper: &Paper) -> (i32, i32) {
    let level = |name: &str| values::number(name).map(|level| level as i32);
    let menu = menus(setup.queue.model).into_iter().find(|menu| menu.keyword == "BrDensity");
    let usual = menu.as_ref().and_then(|menu| level(&menu.default_on(&setup.queue).name));
    let darkest = menu.and_then(|menu| level(&menu.choices.last()?.name));
    (usual.or(paper.stock.map(|stock| stock.energy_rank().get().into())).unwrap_or(0), darkest.unwrap_or(1))
}

/// The choices of `BrSpeed` that have a figure, each with its length of paper in a second.
pub(super) fn speeds(model: &Model) -> Vec<(String, Length)> {
    let setting = PocketJetOptions::of(model).speed;
    let with_figure = |(name, speed): (&str, Option<_>)| Some((name.to_owned(), paper_speed(model, speed?)?));
    setting.choices().filter_map(with_figure).collect()
}

/// What has become of a job's attributes.
#[derive(Default)]
pub(super) struct Template {
    pub(super) ticket: Ticket,
    /// The attributes that cannot be honoured.
    pub(super) ignored: Attributes,
    /// The same in words, for the user of `lp`, to whom cupsd does not show the attributes.
    pub(super) warnings: Vec<String>,
    is_from_cupsd: bool,
}

impl Template {
    pub(super) fn read(attributes: &Attributes, setup: &Setup) -> Self {
        let (mut template, mut paper, model) = (Self::default(), AskedPaper::default(), setup.queue.model);
        template.is_from_cupsd = attributes.get(SIGN_OF_CUPSD).is_some();
        template.ticket.is_filtered = SIGNS_OF_A_PPD.iter().any(|name| attributes.get(name).is_some());
        let mut others = Vec::new();
        // As in CUPS, the options of a PPD outrank IPP's own attributes.
        let is_of_ppd = |attribute: &&Attribute| attribute.name.starts_with(char::is_uppercase);
        for attribute in
            attributes.0.iter().filter(|it| !is_of_ppd(it)).chain(attributes.0.iter().filter(is_of_ppd))
        {
            match paper.take(attribute, model) {
                Some(true) => {}
                Some(false) => template.ignored.0.push(attribute.clone()),
                None => others.push(attribute),
            }
        }
        let is_replaced = template.take_size(paper.size, setup);
        paper.media_type.iter().for_each(|media_type| template.take_type(media_type, setup));
        // How a client would put a page on paper that is not used says nothing. A PocketJet's is of a like shape.
        let is_void = |name: &str| {
            is_replaced
                && (name == "print-scaling"
                    || (name == "orientation-requested" && model.family() == Family::Rj))
        };
        for attribute in others.into_iter().filter(|attribute| !is_void(&attribute.name)) {
            match template.take(attribute, setup) {
                Some(true) => {}
                Some(false) => template.ignored.0.push(attribute.clone()),
                // cupsd also passes on its own notes about the job.
                None if template.is_from_cupsd => {}
                None => template.ignored.add(&attribute.name, Value::UNSUPPORTED),
            }
        }
        template
    }

    /// Returns whether the value is one that works, or `None` if the attribute is unknown.
    fn take(&mut self, attribute: &Attribute, setup: &Setup) -> Option<bool> {
        let (name, value, model) = (attribute.name.as_str(), attribute.values.first()?, setup.queue.model);
        let is_among = |allowed: &[&str]| value.text().is_some_and(|text| allowed.contains(&text));
        let is_in_catalogue = || {
            name == "copies"
                || Standard::named(name).is_some()
                || menus(model).iter().any(|menu| menu.keyword.eq_ignore_ascii_case(name))
        };
        if let Some((_, allowed)) = FIXED_KEYWORDS.iter().find(|(fixed, _)| *fixed == name) {
            return Some(is_among(allowed));
        }
        if let Some((_, allowed)) = FIXED_ENUMS.iter().find(|(fixed, _)| *fixed == name) {
            return Some(value.number() == Some(*allowed));
        }
        Some(match name {
            "print-darkness" => {
                let (usual, darkest) = darkness(setup, &self.ticket.paper(&setup.queue));
                value.number().filter(|percent| (-100..=100).contains(percent)).is_some_and(|percent| {
                    let steps = (f64::from(percent * darkest) / 100.0).round() as i32;
                    steps == 0 || self.set(setup, "BrDensity", &(usual + steps).clamp(0, darkest).to_string())
                })
            }
            "print-speed" => {
                let wanted = value.number().unwrap_or(-1);
                let (choice, _) =
                    speeds(model).into_iter().min_by_key(|(_, speed)| speed.0.abs_diff(wanted))?;
                // Other label printers take 0 for "as it is set".
                wanted == 0 || (wanted > 0 && self.set(setup, "BrSpeed", &choice))
            }
            "printer-resolution" => *value == resolution(model),
            "job-hold-until" => is_among(&HOLDS),
            // No attribute can be overridden, so only a list of pages and documents is acceptable.
            "overrides" => {
                value.members().is_some_and(|it| it.0.iter().all(|it| OVERRIDES.contains(&&*it.name)))
            }
            _ if is_in_catalogue() => {
                let values: Option<Vec<_>> = attribute.values.iter().map(Value::as_option).collect();
                values.is_some_and(|values| self.set(setup, name, &values.join(",")))
            }
            _ => return None,
        })
    }

    fn set(&mut self, setup: &Setup, name: &str, value: &str) -> bool {
        let taken = self.ticket.take(&setup.queue, name, value);
        self.warnings.extend(taken.as_ref().err().filter(|_| self.is_from_cupsd).map(ToString::to_string));
        taken.is_ok()
    }

    /// Returns whether the loaded paper takes the place of another size.
    fn take_size(&mut self, size: Option<[Length; 2]>, setup: &Setup) -> bool {
        let model = setup.queue.model;
        let loaded = Medium::of(&setup.loaded, model);
        let Some(size) = size.filter(|&size| !loaded.has_size(size)) else { return false };
        let listed = Medium::all(&setup.queue).into_iter().find(|medium| medium.has_size(size));
        let is_fallback = FALLBACK_SIZES.into_iter().any(|fallback| is_same_size(fallback, size));
        let width = size[0].dots(model);
        let is_too_wide = listed.is_none()
            && (width > model.custom_limits()[1].width || Stock::is_wider_than_any_roll(model, width));
        if is_too_wide || (is_fallback && setup.is_paper_chosen()) {
            return true;
        }
        let custom = || (SizeRequest::Custom(size.map(Length::points)).name(), own_size("page", size).0);
        let (page_size, name) = listed.map_or_else(custom, |medium| (medium.page_size, medium.name));
        self.ticket.media = Some(name);
        self.set(setup, "PageSize", &page_size);
        false
    }

    fn take_type(&mut self, media_type: &str, setup: &Setup) {
        let paper = self.ticket.paper(&setup.queue);
        let choice = match (paper.stock, media_type) {
            (_, AUTO) | (Some(_), SHEETS) => return,
            (None, SHEETS) if setup.is_paper_chosen() => return,
            (Some(stock), ROLL | LABELS) if stock.is_roll() == (media_type == ROLL) => return,
            (Some(_), ROLL) => "Roll",
            (Some(_), LABELS) => "Gap",
            _ => SHEET_TYPES
                .iter()
                .find(|(_, name)| *name == media_type)
                .map_or(media_type, |it| it.0.keyword()),
        };
        if paper.stock.is_some() || choice != paper.media_type.keyword() {
            self.set(setup, "MediaType", choice);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::paper::Statement;
    use crate::server::ipp::Syntax;
    use crate::server::jobs::Content;
    use crate::server::store::Choices;

    /// The options beside the one that every job has, and the names of the ignored attributes.
    fn read(model: &str, stated: &str, attributes: &[(&str, Value)]) -> (String, String) {
        let setup = Setup::new(Model::named(model).unwrap(), Choices::default());
        let (setup, mut group) =
            (setup.with_paper(&Statement::of_size(stated)).unwrap(), Attributes::default());
        attributes.iter().for_each(|(name, value)| group.add(name, value.clone()));
        let Template { ticket, ignored, .. } = Template::read(&group, &setup);
        let ignored: Vec<_> = ignored.0.into_iter().map(|it| it.name).collect();
        let options = ticket.work(Content::Other, &setup).options;
        (options.split_once(' ').unwrap_or_default().1.to_owned(), ignored.join(" "))
    }

    #[test]
    fn a_size_and_a_type_hold_in_any_order_unless_they_are_what_phones_fall_back_on() {
        for (model, stated, size, kind, expected) in [
            ("PJ-763", "RollA4", "iso_a4_210x297mm", "continuous", ""),
            ("PJ-763", "RollA4", "na_letter_8.5x11in", "stationery", ""),
            ("PJ-763", "A4", "na_legal_8.5x14in", "continuous-short", "PageSize=Legal MediaType=Perforated"),
            ("RJ-4250WB", "auto", "na_index-4x6_4x6in", "labels", "PageSize=102x152mm"),
            ("RJ-4250WB", "Roll102mm", "na_index-4x6_4x6in", "stationery", ""),
            ("RJ-4250WB", "70x30mm", "na_index-4x6_4x6in", "labels", ""),
            (
                "RJ-4250WB",
                "Roll102mm",
                "custom_x_70x30.5mm",
                "labels",
                "PageSize=Custom.70x30.5mm MediaType=Gap",
            ),
            ("RJ-4250WB", "102x50mm", "custom_x_70x30mm", "labels", "PageSize=Custom.70x30mm MediaType=Gap"),
            (
                "RJ-4250WB",
                "Roll102mm",
                "om_label-102-50_102x50mm",
                "continuous",
                "PageSize=102x50mm MediaType=Roll",
            ),
            ("RJ-3150", "auto", "na_letter_8.5x11in", "auto", ""),
            ("RJ-3150", "76x44mm", "58x297mm", "Continuous", "PageSize=Roll58mm"),
        ] {
            let mut attributes =
                [("media", Syntax::KEYWORD.of(size)), ("media-type", Syntax::KEYWORD.of(kind))];
            for _ in 0..2 {
                assert_eq!(read(model, stated, &attributes), (expected.to_owned(), String::new()), "{size}");
                attributes.reverse();
            }
        }
    }

    #[test]
    fn scaling_for_paper_that_is_not_used_is_dropped() {
        let asked =
            |size| [("print-scaling", Syntax::KEYWORD.of("none")), ("media", Syntax::KEYWORD.of(size))];
        assert_eq!(read("RJ-2150", "auto", &asked("iso_a4_210x297mm")).0, "");
        assert_eq!(read("PJ-763", "A4", &asked("iso_a4_210x297mm")).0, "print-scaling=none");
    }

    #[test]
    fn darkness_counts_from_the_default_and_speed_is_the_nearest() {
        let options = |darkness, speed| {
            [("print-darkness", Value::Integer(darkness)), ("print-speed", Value::Integer(speed))]
        };
        assert_eq!(read("PJ-763", "A4", &options(20, 4500)).0, "BrDensity=8 BrSpeed=1sp");
        assert_eq!(read("PJ-822", "A4", &options(-100, 0)).0, "BrDensity=0");
        // Brother gives this roll the energy rank 4, of 10.
        assert_eq!(
            read("RJ-3150", "Roll80mm", &options(20, 4500)),
            ("BrDensity=6".into(), "print-speed".into())
        );
    }

    #[test]
    fn a_sender_s_text_never_becomes_an_option() {
        let names = ["media", "media-type", "print-scaling", "page-label", "PageLayout"];
        let attributes = names.map(|name| (name, Syntax::KEYWORD.of("a_b_1x1mm Resume=OFF")));
        assert_eq!(read("PJ-763", "A4", &attributes), (String::new(), names.join(" ")));
    }
}
