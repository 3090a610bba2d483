//! The many ways in which clients name paper.

use super::media::{AUTO, LABELS, Medium, ROLL, SHEET_TYPES, SHEETS};
use super::{Attribute, Attributes, Value};
use crate::cups::QueuePpd;
use crate::length::Length;
use crate::model::{Family, Model};
use crate::options::check;
use crate::paper::{SizeRequest, dimensions_in_name};

/// 100 m is longer than any roll.
const LONGEST_SIDE: Length = Length::of_mm(100_000);

/// The paper that a job asks for. Its size and its type count together, in whatever order they come.
#[derive(Default)]
pub(super) struct AskedPaper {
    pub(super) size: Option<[Length; 2]>,
    /// IPP's name for it, or else a choice of `MediaType`.
    pub(super) media_type: Option<String>,
}

impl AskedPaper {
    /// Returns whether the value is one that works, or `None` if the attribute is not about paper.
    pub(super) fn take(&mut self, attribute: &Attribute, model: &'static Model) -> Option<bool> {
        let texts = || attribute.values.iter().map(|value| value.text().unwrap_or_default());
        Some(match attribute.name.as_str() {
            // From cupsd this is a list, which may hold a type.
            "media" | "PageSize" | "PageRegion" => (texts().flat_map(|list| list.split(',')))
                .all(|word| self.take_name(word, model) || self.take_type(word, model)),
            "media-type" | "MediaType" => texts().all(|name| self.take_type(name, model)),
            // Android sends the tray as a collection of its own.
            "media-col" => (attribute.values.iter())
                .all(|value| value.members().is_some_and(|it| self.take_collection(it, model))),
            _ => return None,
        })
    }

    fn take_collection(&mut self, members: &Attributes, model: &'static Model) -> bool {
        let size = members.get("media-size").and_then(Value::members);
        // Android may put the name where the dimensions belong.
        let name = members.text("media-size-name").or(size.and_then(|size| size.text("media-size-name")));
        let sides = size.and_then(|size| Some([size.number("x-dimension")?, size.number("y-dimension")?]));
        let has_size = match (sides, name) {
            (Some(sides), _) => self.take_size(sides.map(Length)),
            (None, Some(name)) => self.take_name(name, model),
            (None, None) => size.is_none(),
        };
        members.text("media-type").is_none_or(|name| self.take_type(name, model)) && has_size
    }

    fn take_name(&mut self, name: &str, model: &'static Model) -> bool {
        let by_ppd_name = || {
            let size = SizeRequest::parse(model, name)?;
            let listed =
                Medium::all(&QueuePpd::new(model)).into_iter().find(|it| it.page_size == size.name());
            self.media_type = match size {
                SizeRequest::Named(size) => {
                    size.media_type.map(|it| it.keyword().to_owned()).or(self.media_type.take())
                }
                _ => self.media_type.take(),
            };
            listed.and_then(|medium| dimensions_in_name(&medium.name)).or(Some(size.points(model)))
        };
        dimensions_in_name(name)
            .or_else(by_ppd_name)
            .is_some_and(|size| self.take_size(size.map(Length::of_points)))
    }

    fn take_size(&mut self, size: [Length; 2]) -> bool {
        let is_possible = size.iter().all(|side| (Length(1)..=LONGEST_SIDE).contains(side));
        self.size = is_possible.then_some(size).or(self.size);
        is_possible
    }

    /// A driverless queue's PPD spells `continuous-short` as `ContinuousShort`.
    fn take_type(&mut self, given: &str, model: &Model) -> bool {
        let letters = |name: &str| name.replace(['-', '.', '_'], "").to_ascii_lowercase();
        let of_family = match model.family() {
            Family::PocketJet => SHEET_TYPES.map(|(_, name)| name).to_vec(),
            Family::Rj => vec![SHEETS, ROLL, LABELS],
        };
        let of_ipp = of_family.into_iter().chain([AUTO]).find(|name| letters(name) == letters(given));
        let of_ppd = || check(model, "MediaType", given).ok().map(|checked| checked.value);
        let found = of_ipp.map(str::to_owned).or_else(of_ppd);
        let is_known = found.is_some();
        self.media_type = found.filter(|name| name != AUTO).or(self.media_type.take());
        is_known
    }
}
