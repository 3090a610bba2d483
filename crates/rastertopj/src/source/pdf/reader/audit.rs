//! Looks through a page for what hayro would leave out without a word.

use hayro_interpret::hayro_syntax::content::TypedIter;
use hayro_interpret::hayro_syntax::content::ops::TypedInstruction as Instruction;
use hayro_interpret::hayro_syntax::object::{Array, Dict, Name, Object, Stream, dict_or_stream};
use hayro_interpret::hayro_syntax::page::Resources;
use hayro_interpret::{CacheKey, Function};
use rustc_hash::{FxHashMap, FxHashSet};

use super::content::{Content, END};
use super::fonts;
use crate::source::pdf::protocol::{Cure, Doubt};

/// hayro stops at 50 levels of forms, patterns and masks.
const DEEPEST: u32 = 40;
const DEVICE_SPACES: [&str; 4] = ["DeviceGray", "DeviceRGB", "DeviceCMYK", "Pattern"];

/// What an operator takes from the resources.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Resource {
    XObject,
    GraphicsState,
    Pattern,
    Shading,
    ColourSpace,
}

/// The text rendering mode of the words that OCR programs lay over a scan.
const INVISIBLE: i64 = 3;

/// A faulty font matters only once visible text is set in it.
#[derive(Clone, Default)]
struct TextState {
    font_doubt: Option<Doubt>,
    is_invisible: bool,
}

#[derive(Default)]
pub(super) struct Auditor {
    /// The forms that have passed, which many pages share.
    sound: FxHashSet<u128>,
    fonts: FxHashMap<u128, Result<(), Doubt>>,
    depth: u32,
}

impl Auditor {
    pub(super) fn check(&mut self, content: &Content, resources: &Resources<'_>) -> Result<(), Doubt> {
        let (mut instructions, mut seen) = (TypedIter::new(content.bytes()), FxHashSet::default());
        let (mut text, mut saved, mut fonts) = (TextState::default(), Vec::new(), FxHashMap::default());
        while let Some(instruction) = instructions.next() {
            match &instruction {
                Instruction::SaveState(_) => saved.push(text.clone()),
                Instruction::RestoreState(_) => text = saved.pop().unwrap_or(text),
                Instruction::TextRenderingMode(it) => text.is_invisible = it.0.as_i64() == INVISIBLE,
                Instruction::TextFont(it) => {
                    let doubt = fonts.entry(it.0.clone()).or_insert_with(|| self.named_font(it.0, resources));
                    text.font_doubt = doubt.clone().err();
                }
                _ => {}
            }
            if let Some(doubt) =
                text.font_doubt.take_if(|_| may_show_text(&instruction, text.is_invisible, resources))
            {
                return Err(doubt);
            }
            let (kind, name) = match instruction {
                Instruction::XObject(it) => (Resource::XObject, Some(it.0)),
                Instruction::SetGraphicsState(it) => (Resource::GraphicsState, Some(it.0)),
                Instruction::NonStrokeColorNamed(it) => (Resource::Pattern, it.1),
                Instruction::StrokeColorNamed(it) => (Resource::Pattern, it.1),
                Instruction::Shading(it) => (Resource::Shading, Some(it.0)),
                Instruction::ColorSpaceNonStroke(it) => (Resource::ColourSpace, Some(it.0)),
                Instruction::ColorSpaceStroke(it) => (Resource::ColourSpace, Some(it.0)),
                Instruction::InlineImage(it) if !has_size(it.0.dict()) => {
                    return Err(Cure::Rewrite.of("a picture has no size"));
                }
                Instruction::Fallback(operator) if !is_setting(operator) => {
                    return Err(Cure::Rewrite.of(format!("the operator {operator} is faulty")));
                }
                Instruction::MarkedContentPoint(it) if **it.0 == *END => return Ok(()),
                _ => continue,
            };
            if let Some(name) = name.filter(|name| seen.insert((kind, (*name).clone()))) {
                let is_sound = self.resource(kind, name, resources)?;
                is_sound.ok_or_else(|| {
                    Cure::Rewrite.of(format!("the {kind:?} {} is missing or faulty", name.as_str()))
                })?;
            }
        }
        Err(Cure::Rewrite.of("a content stream breaks off"))
    }

    /// The result is `None` if the resource itself is at fault, and an error if something within it is.
    fn resource(
        &mut self,
        kind: Resource,
        name: &Name<'_>,
        resources: &Resources<'_>,
    ) -> Result<Option<()>, Doubt> {
        let is_sound = match kind {
            Resource::XObject => match resources.get_x_object(name) {
                Some(stream) => match stream.dict().get::<Name<'_>>("Subtype").as_deref() {
                    Some(b"Image") => has_size(stream.dict()),
                    Some(b"Form") => self.form(&stream, resources)?,
                    _ => false,
                },
                None => false,
            },
            Resource::GraphicsState => match resources.get_ext_g_state(name) {
                Some(state) => self.graphics_state(&state, resources)?,
                // Every viewer goes on without it.
                None => true,
            },
            Resource::Pattern => match resources.get_pattern(name) {
                Some(Object::Stream(cell)) => {
                    is_tiling(cell.dict()) && self.form(&cell, &Resources::new(Dict::empty()))?
                }
                Some(Object::Dict(pattern)) => pattern.get("Shading").is_some_and(|it| is_shading(&it)),
                _ => false,
            },
            Resource::Shading => resources.get_shading(name).is_some_and(|it| is_shading(&it)),
            Resource::ColourSpace => {
                DEVICE_SPACES.contains(&name.as_str())
                    || resources.get_color_space(name).is_some_and(|it| is_colour_space(&it))
            }
        };
        Ok(is_sound.then_some(()))
    }

    fn named_font(&mut self, name: &Name<'_>, resources: &Resources<'_>) -> Result<(), Doubt> {
        let missing = || Cure::Rewrite.of(format!("the font {} is missing", name.as_str()));
        self.font(&resources.get_font(name).ok_or_else(missing)?)
    }

    fn font(&mut self, font: &Dict<'_>) -> Result<(), Doubt> {
        self.fonts.entry(font.cache_key()).or_insert_with(|| fonts::check(font)).clone()
    }

    fn form(&mut self, form: &Stream<'_>, inherited: &Resources<'_>) -> Result<bool, Doubt> {
        let own = form.dict().get("Resources").map(Resources::new);
        let key = (form.cache_key(), own.as_ref().map_or_else(|| inherited.cache_key(), |_| 0)).cache_key();
        if self.sound.contains(&key) {
            return Ok(true);
        }
        if self.depth == DEEPEST || form.dict().get::<[f32; 4]>("BBox").is_none() {
            return Ok(false);
        }
        let content = Content::of(std::slice::from_ref(form))?;
        self.depth += 1;
        let checked = self.check(&content, own.as_ref().unwrap_or(inherited));
        self.depth -= 1;
        checked.map(|()| self.sound.insert(key)).map(|_| true)
    }

    fn graphics_state(&mut self, state: &Dict<'_>, resources: &Resources<'_>) -> Result<bool, Doubt> {
        if let Some(font) = state.get::<Array<'_>>("Font").and_then(|it| it.iter::<Dict<'_>>().next()) {
            self.font(&font)?;
        }
        let Some(mask) = state.get::<Dict<'_>>("SMask") else { return Ok(true) };
        let Some(group) = mask.get::<Stream<'_>>("G") else { return Ok(false) };
        // hayro ignores a luminosity mask that names no colour space.
        let has_space = group.dict().get::<Dict<'_>>("Group").is_some_and(|it| it.contains_key("CS"));
        let is_alpha = mask.get::<Name<'_>>("S").as_deref() == Some(b"Alpha");
        Ok((has_space || is_alpha) && self.form(&group, resources)?)
    }
}

/// A form inherits the font, and may make it visible.
fn may_show_text(instruction: &Instruction<'_, '_>, is_invisible: bool, resources: &Resources<'_>) -> bool {
    match instruction {
        Instruction::ShowText(_)
        | Instruction::ShowTexts(_)
        | Instruction::NextLineAndShowText(_)
        | Instruction::ShowTextWithParameters(_) => !is_invisible,
        Instruction::XObject(it) => {
            resources.get_x_object(it.0).is_some_and(|object| object.dict().contains_key("BBox"))
        }
        _ => false,
    }
}

/// Whether an operator only changes a colour, a width or the like. hayro does well to pass over a faulty one.
fn is_setting(operator: &[u8]) -> bool {
    const SETTINGS: &str = "w J j M d ri i g G rg RG k K sc SC Tc Tw Tz TL Ts MP DP";
    SETTINGS.split(' ').any(|setting| setting.as_bytes() == operator)
}

fn has_size(picture: &Dict<'_>) -> bool {
    let side =
        |keys: [&str; 2]| keys.iter().find_map(|key| picture.get::<u32>(key)).is_some_and(|side| side > 0);
    side(["W", "Width"]) && side(["H", "Height"])
}

fn is_tiling(pattern: &Dict<'_>) -> bool {
    /// hayro takes a smaller step for 0.
    const LEAST_STEP: f32 = 1.0 / 256.0;
    let has_step = |key| pattern.get::<f32>(key).is_some_and(|step| step.abs() > LEAST_STEP);
    has_step("XStep") && has_step("YStep") && pattern.contains_key("PaintType")
}

fn is_shading(shading: &Object<'_>) -> bool {
    dict_or_stream(shading).is_some_and(|(shading, _)| {
        let has_functions = match shading.get::<Object<'_>>("Function") {
            Some(Object::Array(functions)) => functions.iter().all(|it| Function::new(&it).is_some()),
            Some(function) => Function::new(&function).is_some(),
            // Only a mesh may give its colours directly.
            None => shading.get::<u8>("ShadingType").is_some_and(|kind| kind >= 4),
        };
        has_functions && shading.get("ColorSpace").is_some_and(|it| is_colour_space(&it))
    })
}

/// In place of a spot colour that it cannot read, hayro uses grey, in which full ink is white.
fn is_colour_space(space: &Object<'_>) -> bool {
    let Object::Array(parts) = space else { return true };
    match &parts.iter::<Object<'_>>().collect::<Vec<_>>()[..] {
        [Object::Name(family), rest @ ..] if matches!(family.as_str(), "Separation" | "DeviceN") => {
            rest.get(2).and_then(Function::new).is_some()
        }
        _ => true,
    }
}
