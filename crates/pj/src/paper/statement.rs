//! An owner's word on what is loaded, which `pjctl paper`, `pjctl setup` and the server all take in this form.

use super::media::Media;
use super::own::{Marking, OwnSize, forget, remember};
use super::rj::{label_of_size, listed_labels, roll_of_width, wide_roll};
use super::size::{SIZE_TOLERANCE, SizeRequest, is_same_size};
use crate::cups::{QueuePpd, Quoted};
use crate::length::Length;
use crate::model::{Family, MediaSize, MediaType, Model, PageSize, Points, Stock};
use crate::options::catalog::{MediaChoice, PocketJetOptions, RjOptions, menus};
use crate::options::{Setting, values};
use crate::problem::Problem;
use crate::tr;

/// A status gives a label's length in one byte.
const LONGEST_LABEL: Length = Length::of_mm(u8::MAX as i32);

/// Each field is as the owner wrote it, and has the values of the option of that meaning.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize)]
pub(crate) struct Statement {
    /// A size, a type, or both with a comma between them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) size: Option<String>,
    #[serde(rename = "type")]
    pub(crate) media_type: Option<String>,
    pub(crate) gap: Option<String>,
    pub(crate) mark_length: Option<String>,
    pub(crate) mark_offset: Option<String>,
}

impl Statement {
    pub(crate) fn of_size(size: &str) -> Self {
        Self { size: Some(size.to_owned()), ..Self::default() }
    }

    /// The field that the option called `keyword` stands for, if it is one that describes the paper.
    pub(crate) fn field(&mut self, keyword: &str) -> Option<&mut Option<String>> {
        Some(match keyword.to_ascii_lowercase().as_str() {
            "pagesize" | "media" => &mut self.size,
            "mediatype" => &mut self.media_type,
            "labelgap" => &mut self.gap,
            "marklength" => &mut self.mark_length,
            "markoffset" => &mut self.mark_offset,
            _ => return None,
        })
    }

    /// Whether the option called `keyword` is one of those.
    pub(crate) fn takes(keyword: &str) -> bool {
        Self::default().field(keyword).is_some()
    }

    /// Whether it leaves the paper to the printer's own report.
    pub(crate) fn is_auto(&self) -> bool {
        self.size.as_ref().is_some_and(|size| size.eq_ignore_ascii_case("auto"))
    }

    /// Makes the paper the default of `queue`. After a refusal the queue is as it was.
    pub(crate) fn apply(&self, queue: &mut QueuePpd) -> Result<(), Problem> {
        let (size, media_type) = self.size_and_type(queue.model);
        let size = size.map(|text| parse(text, queue)).transpose()?;
        let (name, media_type) = match queue.model.family() {
            Family::PocketJet => self.on_pocketjet(size, media_type, queue)?,
            Family::Rj => self.on_rj(size, media_type, queue)?,
        };
        queue.set_default("PageSize", name);
        queue.set_default("MediaType", media_type);
        queue.is_paper_stated = true;
        Ok(())
    }

    fn size_and_type(&self, model: &Model) -> (Option<&str>, Option<&str>) {
        let types = menus(model).into_iter().find(|menu| menu.keyword == "MediaType");
        let is_type = |word: &str| types.as_ref().is_some_and(|menu| menu.position(word).is_some());
        let (size, in_size) = match self.size.as_deref().map(|text| (text, text.rsplit_once(','))) {
            Some((text, _)) if is_type(text) => (None, Some(text)),
            Some((_, Some((size, kind)))) if is_type(kind) => (Some(size), Some(kind)),
            _ => (self.size.as_deref(), None),
        };
        (size, self.media_type.as_deref().or(in_size))
    }

    /// Returns the choices of `PageSize` and `MediaType`, and adds an own size to the queue's list.
    fn on_pocketjet(
        &self,
        size: Option<SizeRequest>,
        media_type: Option<&str>,
        queue: &mut QueuePpd,
    ) -> Result<(String, &'static str), Problem> {
        let model = queue.model;
        if self.gap.is_some() || self.has_mark() {
            let cause = tr!("The {model} takes no labels", model = model.name);
            return Err(Problem::new(cause, tr!("Leave out the gap and the mark")));
        }
        let media_type = media_type.map(|given| PocketJetOptions::of(model).media_type.check(given));
        let media_type = media_type.transpose()?.flatten();
        let keyword = media_type.map_or("Auto", MediaType::keyword);
        let size = size.map_or_else(|| parse(&Media::loaded(queue).name, queue), Ok)?;
        let has_size = |it: &&'static PageSize| {
            is_same_size(SizeRequest::Named(it).points(model), size.points(model), SIZE_TOLERANCE)
        };
        let listed = if let SizeRequest::Named(name) = size {
            Some(name)
        } else {
            PageSize::ALL.iter().find(has_size)
        };
        if let Some(listed) = listed {
            // The size takes its prefixed name, since CUPS lays out text by that name alone.
            return Ok((media_type.map_or(listed, |kind| listed.on(kind)).name.to_owned(), keyword));
        }
        let own = OwnSize { size: size.points(model).map(Length::of_points), marking: None };
        check_limits(own, model)?;
        own.add_to(queue);
        Ok((own.name(), keyword))
    }

    /// The same for an RJ.
    fn on_rj(
        &self,
        size: Option<SizeRequest>,
        media_type: Option<&str>,
        queue: &mut QueuePpd,
    ) -> Result<(String, &'static str), Problem> {
        let (model, catalog) = (queue.model, RjOptions::of(queue.model));
        let kind = self.kind(media_type.map(|given| catalog.media_type.check(given)).transpose()?)?;
        let size = match (size, kind) {
            (Some(size), _) => size,
            (None, Some(MediaChoice::Roll)) => {
                let width = model.resolution.points(Media::loaded(queue).paper.width);
                roll_for(width, model).map_or(SizeRequest::Custom([width; 2]), SizeRequest::Stock)
            }
            (None, _) => parse(&Media::loaded(queue).name, queue)?,
        };
        let points = size.points(model);
        let listed = label_of_size(listed_labels(model), points, model);
        let listed_size = listed.map(|label| mm_of(label.size));
        let own = match (size, kind) {
            (SizeRequest::Stock(roll), Some(MediaChoice::Gap | MediaChoice::BlackMark)) if roll.is_roll() => {
                let cause = tr!("A roll has no gaps and no marks");
                return Err(Problem::new(
                    cause,
                    tr!("Give the width and the length of a label, such as 70x30mm"),
                ));
            }
            (SizeRequest::Stock(roll), _) if roll.is_roll() => {
                if Stock::named(model, &roll.name()).is_none() {
                    remember(&roll.name(), roll.name(), queue);
                }
                return Ok((roll.name(), "Auto"));
            }
            _ => OwnSize { size: listed_size.unwrap_or(points.map(Length::of_points)), marking: None },
        };
        let known = OwnSize::all(queue).find(|known| known.size == own.size);
        let marking = match (kind, known) {
            (Some(MediaChoice::Roll), _) => None,
            (None, Some(known)) => known.marking,
            (None | Some(MediaChoice::Auto), _) if listed.is_some() => {
                forget(&own.name(), queue);
                return Ok((own.name(), "Auto"));
            }
            _ => Some(self.marking(kind, known.and_then(|known| known.marking), &catalog, queue)?),
        };
        let own = OwnSize { marking, ..own };
        check_limits(own, model)?;
        own.add_to(queue);
        Ok((own.name(), if marking.is_some() { "Auto" } else { "Roll" }))
    }

    fn has_mark(&self) -> bool {
        self.mark_length.is_some() || self.mark_offset.is_some()
    }

    /// A gap or a mark implies its type.
    fn kind(&self, named: Option<MediaChoice>) -> Result<Option<MediaChoice>, Problem> {
        let implied =
            [self.gap.as_ref().map(|_| MediaChoice::Gap), self.has_mark().then_some(MediaChoice::BlackMark)];
        let mut kinds = implied.into_iter().chain([named]).flatten();
        let first = kinds.next();
        if kinds.all(|kind| Some(kind) == first) {
            return Ok(first);
        }
        let cause = tr!("The paper's type, its gap and its mark contradict each other");
        Err(Problem::new(cause, tr!("Give a gap only for the type Gap, and a mark only for BlackMark")))
    }

    /// What is not given stays as it is `known` for this size, or else is the queue's default.
    fn marking(
        &self,
        kind: Option<MediaChoice>,
        known: Option<Marking>,
        catalog: &RjOptions,
        queue: &QueuePpd,
    ) -> Result<Marking, Problem> {
        let read = |setting: &Setting<Length>, given: &Option<String>, known: Option<Length>| match given {
            Some(given) => setting.check(given.trim_end_matches("mm")),
            None => Ok(known.unwrap_or(setting.default_on(queue))),
        };
        let [gap, length, offset] = match known {
            Some(Marking::Gap(gap)) => [Some(gap), None, None],
            Some(Marking::BlackMark { length, offset }) => [None, Some(length), Some(offset)],
            None => [None; 3],
        };
        Ok(match kind {
            Some(MediaChoice::BlackMark) => Marking::BlackMark {
                length: read(&catalog.mark_length, &self.mark_length, length)?,
                offset: read(&catalog.mark_offset, &self.mark_offset, offset)?,
            },
            _ => Marking::Gap(read(&catalog.label_gap, &self.gap, gap)?),
        })
    }
}

/// Besides the values of `PageSize`, it reads what a pack of paper says: `70 × 30 mm`, `4"x2"` or a roll's `57mm`.
fn parse(text: &str, queue: &QueuePpd) -> Result<SizeRequest, Problem> {
    let model = queue.model;
    let plain: String = text.to_lowercase().split_whitespace().collect();
    let plain = plain.replace('×', "x").replace('"', "in").replace("mmx", "x").replace("inx", "x");
    let as_roll = || {
        let width = values::number(plain.trim_start_matches("roll").trim_end_matches("mm"))?;
        let [least, most] = model.custom_limits().map(|limit| Length::of_dots(limit.width, model).mm());
        let width = (least..=most).contains(&width).then_some(Points(width as f32 * Points::MM.0))?;
        roll_for(width, model).map(SizeRequest::Stock)
    };
    SizeRequest::parse(model, &plain).or_else(as_roll).ok_or_else(|| {
        let names = Media::all(queue).into_iter().map(|media| media.name).collect::<Vec<_>>().join(", ");
        Problem::new(
            tr!("The {model} has no paper {size}", model = model.name, size = Quoted(text)),
            tr!("Choose one of {names}, or give a size as WIDTHxLENGTHmm", names),
        )
    })
}

fn roll_for(width: Points, model: &Model) -> Option<Stock> {
    wide_roll(width, model).or_else(|| roll_of_width(width, model))
}

fn mm_of(size: MediaSize) -> [Length; 2] {
    [size.width_mm, size.length_mm].map(|mm| Length::of_mm(mm.into()))
}

fn check_limits(own: OwnSize, model: &Model) -> Result<(), Problem> {
    let [least, mut most] =
        model.custom_limits().map(|it| [it.width, it.length].map(|side| Length::of_dots(side, model)));
    if own.marking.is_some() {
        most[1] = LONGEST_LABEL;
    }
    // The limits are whole dots, and 12 mm is a little less than the 96 dots that it rounds to.
    let is_within = |axis: usize| {
        (least[axis].dots(model)..=most[axis].dots(model)).contains(&own.size[axis].dots(model))
    };
    if is_within(0) && is_within(1) {
        return Ok(());
    }
    let [[narrowest, shortest], [widest, longest]] =
        [least, most].map(|size| size.map(|side| (side.mm() * 10.0).round() / 10.0));
    let cause = tr!("The {model} has no paper {size}", model = model.name, size = Quoted(&own.name()));
    let cure = tr!(
        "Give the width first, from {narrowest} to {widest} mm, and then the length, from {shortest} to {longest} mm",
        narrowest,
        widest,
        shortest,
        longest
    );
    Err(Problem::new(cause, cure))
}

/// Makes the paper that an RJ reports the default of `queue`. Returns false if the model takes no such paper.
///
/// A status does not say what parts an unlisted label from the next, so that is inferred to be the usual gap.
pub(crate) fn adopt_reported(reported: MediaSize, queue: &mut QueuePpd) -> bool {
    let known =
        Media::all(queue).into_iter().find(|it| it.paper.stock.is_some_and(|stock| stock.size == reported));
    let size = match (known, mm_of(reported)) {
        (Some(media), _) => media.name,
        (None, [width, Length(0)]) => format!("{width}mm"),
        (None, size) => OwnSize { size, marking: None }.name(),
    };
    queue.model.family() == Family::Rj && Statement::of_size(&size).apply(queue).is_ok()
}

/// Gives a default such as `Custom.70x30mm` a name. cupsd keeps a default across a new PPD only if that lists it.
pub(crate) fn name_custom_size(queue: &mut QueuePpd) {
    let Some(size) = queue.default("PageSize").filter(|size| size.starts_with("Custom.")) else { return };
    let is_label = |size: &str| {
        let points = SizeRequest::parse(queue.model, size).map(|size| size.points(queue.model));
        points.and_then(|points| label_of_size(listed_labels(queue.model), points, queue.model)).is_some()
    };
    let media_type = match queue.default("MediaType").unwrap_or("Auto") {
        // Unlike an owner's statement, a custom size is a page on a roll unless it says otherwise.
        "Auto" if queue.model.family() == Family::Rj && !is_label(size) => "Roll",
        media_type => media_type,
    };
    let statement = Statement { media_type: Some(media_type.to_owned()), ..Statement::of_size(size) };
    // A size beyond the limits stays a custom one.
    let _ = statement.apply(queue);
}
