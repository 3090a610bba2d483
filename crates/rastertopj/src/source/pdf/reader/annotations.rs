//! The annotations that are meant for paper: filled fields, signatures, stamps and notes.

use hayro_interpret::RectExt;
use hayro_interpret::hayro_syntax::object::{Array, Dict, Name, Object, Rect, Stream};
use hayro_interpret::hayro_syntax::page::{Page, Resources};
use hayro_interpret::kurbo::Affine;

use super::content::Content;
use super::layers::Layers;
use crate::source::pdf::protocol::{Cure, Doubt};

/// Bits of an annotation's `F`, and of a field's `Ff`.
const HIDDEN: u32 = 1 << 1;
const PRINT: u32 = 1 << 2;
const PUSH_BUTTON: u32 = 1 << 16;
/// A chain of parents may be a circle.
const MOST_PARENTS: usize = 32;

/// An annotation's normal appearance.
pub(super) struct Appearance<'a> {
    pub(super) content: Content,
    pub(super) resources: Resources<'a>,
    pub(super) bounds: Rect,
    /// From its own space to the page's.
    pub(super) matrix: Affine,
    /// A highlight must not cover its words, even if its appearance is opaque.
    pub(super) is_highlight: bool,
}

/// What a file says about all of its annotations.
pub(super) struct Form {
    /// `NeedAppearances`: a field's appearance may not show its value.
    is_stale: bool,
    layers: Layers,
}

impl Form {
    pub(super) fn of(catalog: &Dict<'_>) -> Self {
        let form = catalog.get::<Dict<'_>>("AcroForm").unwrap_or_default();
        Self { is_stale: form.get("NeedAppearances") == Some(true), layers: Layers::of(catalog) }
    }

    pub(super) fn is_marked(&self, page: &Page<'_>) -> bool {
        printed(page).any(|it| self.layers.show(&it))
    }

    pub(super) fn appearances<'a>(&self, page: &Page<'a>) -> Result<Vec<Appearance<'a>>, Doubt> {
        let mut appearances = Vec::new();
        for annotation in printed(page).filter(|it| self.layers.show(it)) {
            match normal_appearance(&annotation) {
                _ if self.is_stale && has_text(&annotation) => {
                    return Err(Cure::Rewrite.of("a field's appearance is stale"));
                }
                Some(stream) => appearances.extend(Appearance::of(&annotation, &stream, page)?),
                None if shows_something(&annotation) => {
                    return Err(Cure::Rewrite.of("an annotation has no appearance"));
                }
                None => {}
            }
        }
        Ok(appearances)
    }
}

impl<'a> Appearance<'a> {
    /// Returns `None` for an appearance without an area.
    fn of(annotation: &Dict<'a>, stream: &Stream<'a>, page: &Page<'a>) -> Result<Option<Self>, Doubt> {
        let (Some(place), Some(bounds)) = (annotation.get::<Rect>("Rect"), stream.dict().get::<Rect>("BBox"))
        else {
            return Err(Cure::Rewrite.of("an appearance has no size"));
        };
        let own = stream.dict().get("Matrix").map_or(Affine::IDENTITY, Affine::new);
        let (from, to) = (own.transform_rect_bbox(bounds.to_kurbo()), place.to_kurbo().abs());
        if from.is_zero_area() {
            return Ok(None);
        }
        let scale = Affine::scale_non_uniform(to.width() / from.width(), to.height() / from.height());
        Ok(Some(Self {
            content: Content::of(std::slice::from_ref(stream))?,
            resources: stream
                .dict()
                .get("Resources")
                .map_or_else(|| page.resources().clone(), Resources::new),
            bounds,
            matrix: Affine::translate(to.origin().to_vec2())
                * scale
                * Affine::translate(-from.origin().to_vec2())
                * own,
            is_highlight: is_named(annotation, "Subtype", "Highlight"),
        }))
    }
}

/// Whether a field on the page has been given a value, while its appearance still shows no text.
pub(super) fn has_unshown_value(page: &Page<'_>) -> bool {
    let is_empty = |stream: Stream<'_>| {
        let data = stream.decoded_data().unwrap_or_default();
        // A value may also be shown by a form, or by shapes as in a barcode field.
        !data.windows(2).any(|operator| matches!(operator, b"Tj" | b"TJ" | b"Do" | b"BI" | b")'"))
            && data.windows(3).filter(|operator| operator == b" re").count() <= 4
    };
    printed(page).any(|it| has_text(&it) && normal_appearance(&it).is_some_and(is_empty))
}

fn printed<'a>(page: &Page<'a>) -> impl Iterator<Item = Dict<'a>> + use<'a> {
    let all = page.raw().get::<Array<'a>>("Annots").map(|all| all.iter::<Object<'a>>());
    all.into_iter().flatten().filter_map(Object::into_dict).filter(|annotation| {
        // Programs that make forms often forget the flags, so a filled field without any prints.
        let is_filled = || is_named(annotation, "Subtype", "Widget") && value(annotation).is_some();
        annotation.get::<u32>("F").map_or_else(is_filled, |flags| flags & (PRINT | HIDDEN) == PRINT)
            && !["Link", "Popup"].iter().any(|kind| is_named(annotation, "Subtype", kind))
            && !is_button(annotation)
    })
}

/// A push button that does something. Others serve as captions, and those with an icon hold a photograph or a signature.
fn is_button(annotation: &Dict<'_>) -> bool {
    let flags = holder(annotation, "Ff").and_then(|field| field.get::<u32>("Ff"));
    flags.is_some_and(|flags| flags & PUSH_BUTTON != 0)
        && (annotation.contains_key("A") || annotation.contains_key("AA"))
        && !annotation.get::<Dict<'_>>("MK").is_some_and(|look| look.contains_key("I"))
}

fn normal_appearance<'a>(annotation: &Dict<'a>) -> Option<Stream<'a>> {
    match annotation.get::<Dict<'a>>("AP")?.get::<Object<'a>>("N")? {
        Object::Dict(states) => {
            states.get(annotation.get::<Name<'a>>("AS").or_else(|| value(annotation)?.into_name())?)
        }
        normal => normal.into_stream(),
    }
}

/// Whether a viewer would draw something for an annotation that has no appearance.
fn shows_something(annotation: &Dict<'_>) -> bool {
    if !is_named(annotation, "Subtype", "Widget") {
        return true;
    }
    let look = annotation.get::<Dict<'_>>("MK").unwrap_or_default();
    let has_colour =
        |key| look.get::<Array<'_>>(key).is_some_and(|colour| colour.raw_iter().next().is_some());
    let is_ticked = matches!(value(annotation), Some(Object::Name(state)) if state.as_str() != "Off");
    // A box that is not ticked often has an appearance for its other state alone.
    has_text(annotation)
        || (!annotation.contains_key("AP") && (is_ticked || has_colour("BC") || has_colour("BG")))
}

/// Whether it is a text field or a list with a value.
fn has_text(annotation: &Dict<'_>) -> bool {
    match value(annotation) {
        Some(Object::String(text)) => {
            let text = text.as_bytes().strip_prefix(b"\xFE\xFF").unwrap_or(text.as_bytes());
            text.iter().any(|&byte| byte > b' ')
                && !holder(annotation, "FT").is_some_and(|it| is_named(&it, "FT", "Btn"))
        }
        Some(Object::Array(_) | Object::Stream(_)) => true,
        _ => false,
    }
}

fn value<'a>(annotation: &Dict<'a>) -> Option<Object<'a>> {
    holder(annotation, "V")?.get("V")
}

/// The field, or the nearest of its parents, that has `key`.
fn holder<'a>(field: &Dict<'a>, key: &str) -> Option<Dict<'a>> {
    std::iter::successors(Some(field.clone()), |field| field.get("Parent"))
        .take(MOST_PARENTS)
        .find(|it| it.contains_key(key))
}

fn is_named(dictionary: &Dict<'_>, key: &str, name: &str) -> bool {
    dictionary.get::<Name<'_>>(key).is_some_and(|it| it.as_str() == name)
}
