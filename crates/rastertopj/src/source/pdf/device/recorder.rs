//! Takes hayro's calls. A mark is painted at once, unless a transparency group has to hold it until its end.

use hayro_interpret::font::GlyphRun;
use hayro_interpret::hayro_syntax::object::Dict;
use hayro_interpret::kurbo::{self, BezPath};
use hayro_interpret::{
    BlendMode, ClipPath, Device, DrawMode, DrawProps, Image, ImageDrawProps, MaskType, Paint as PdfPaint,
    SoftMask,
};

use super::canvas::Canvas;
use super::marks::{Area, Body, Clip, Colour, Group, Mark, OPAQUE, Paint, Plane, bounds_of, to_byte};
use super::scan::dot_at;
use super::session::Session;
use super::shapes::{Shape, filled, shapes};
use super::{bars, groups, patterns, pictures, text};
use crate::geometry::Rect;
use crate::pixels::{Greymap, luma};
use crate::source::pdf::protocol::{Cure, Style};

/// A fill this dark prints black. Printer's black, which is ink without colour, has a grey of 32.
const AS_GOOD_AS_BLACK: u8 = 40;
/// A rule this dark prints solid, so that the rim of a letter does not break it.
const DARK_RULE: u8 = 128;
/// So many rectangles wait for their neighbours.
const MOST_WAITING: usize = 4096;
/// A clip that reaches less than this into a dot leaves it out.
const CLIP_OVERHANG: f64 = 0.05;

/// How a group is put on what lies below it.
#[derive(PartialEq)]
struct Effect<'a> {
    opacity: u8,
    mask: Option<SoftMask<'a>>,
    blend: BlendMode,
}

impl Effect<'_> {
    fn is_none(&self) -> bool {
        self.opacity == OPAQUE && self.mask.is_none() && self.blend == BlendMode::Normal
    }
}

struct OpenGroup<'a> {
    effect: Effect<'a>,
    marks: Vec<Mark>,
    /// The file has no such group. It gathers marks that share a mask or a blend mode.
    is_implied: bool,
    /// The bounds of what was painted before it, within the group around it.
    painted_before: Option<Rect>,
}

pub(in crate::source::pdf) struct Recorder<'a, 's, 'c> {
    pub(super) session: &'s mut Session<'c>,
    /// Without one, the marks are collected.
    canvas: Option<Canvas<'s>>,
    marks: Vec<Mark>,
    groups: Vec<OpenGroup<'a>>,
    /// The bounds of what has been painted within the innermost group.
    painted: Option<Rect>,
    clip: Clip,
    outer_clips: Vec<Clip>,
    /// The latest opaque rectangles, with their greys. Their neighbours tell bars from rules.
    waiting: Vec<(kurbo::Rect, u8)>,
}

impl<'a, 's, 'c> Recorder<'a, 's, 'c> {
    pub(in crate::source::pdf) fn on(mut canvas: Canvas<'s>, session: &'s mut Session<'c>) -> Self {
        canvas.style = session.style;
        Self::new(Clip::to(canvas.bounds()), Some(canvas), session)
    }

    fn new(clip: Clip, canvas: Option<Canvas<'s>>, session: &'s mut Session<'c>) -> Self {
        Self {
            session,
            canvas,
            marks: Vec::new(),
            groups: Vec::new(),
            painted: None,
            clip,
            outer_clips: Vec::new(),
            waiting: Vec::new(),
        }
    }

    /// Paints what is still waiting.
    pub(in crate::source::pdf) fn finish(mut self) {
        self.close_all();
    }

    fn close_all(&mut self) {
        self.flush();
        while !self.groups.is_empty() {
            self.close_group();
        }
    }

    /// The marks that `draw` makes within `bounds`, apart from the page.
    pub(super) fn collect(
        &mut self,
        bounds: Rect,
        draw: impl FnOnce(&mut Recorder<'a, '_, 'c>),
    ) -> Vec<Mark> {
        let mut recorder = Recorder::new(Clip::to(bounds), None, self.session);
        draw(&mut recorder);
        recorder.close_all();
        recorder.marks
    }

    /// The part of the page that can be painted. There is none once the page has to be drawn in another way.
    pub(super) fn visible(&self) -> Option<Rect> {
        self.clip.bounds.filter(|_| !self.session.has_doubt())
    }

    /// Whether marks go on the page itself, and not into a mask, a pattern's cell or a glyph.
    pub(super) fn is_on_page(&self) -> bool {
        self.canvas.is_some()
    }

    pub(super) fn add(&mut self, bounds: Rect, body: Body) {
        self.flush();
        self.emit(Mark { clip: self.clip.within(bounds), body });
    }

    /// Covers `bounds` with greys and their alphas.
    pub(super) fn add_planes(&mut self, bounds: Rect, planes: [Greymap; 2]) {
        let [greys, alphas] = planes.map(|values| Plane::of_values(values, bounds));
        self.add(bounds, Body::Sheet(Paint { greys, alphas }));
    }

    fn emit(&mut self, mark: Mark) {
        self.painted = self.painted.into_iter().chain(mark.clip.bounds).reduce(Rect::union);
        match (self.groups.iter_mut().rfind(|group| !group.effect.is_none()), &mut self.canvas) {
            _ if mark.clip.bounds.is_none() => {}
            (Some(group), _) => group.marks.push(mark),
            (None, Some(canvas)) => canvas.paint(&mark),
            (None, None) => self.marks.push(mark),
        }
    }

    fn flush(&mut self) {
        let is_solid = self.is_on_page() && self.session.style == Style::SolidType;
        let waiting = std::mem::take(&mut self.waiting);
        let snapped = waiting.iter().enumerate().map(|(index, &(rectangle, grey))| {
            let neighbours =
                [index.wrapping_sub(1), index + 1].map(|index| waiting.get(index).map(|it| it.0));
            let (dots, is_rule) = bars::snap(rectangle, &neighbours);
            (dots, if is_solid && is_rule && grey < DARK_RULE { 0 } else { grey })
        });
        let boxes: Vec<(Rect, u8)> = snapped.collect();
        if let Some(bounds) = boxes.iter().map(|(dots, _)| *dots).reduce(Rect::union) {
            self.emit(Mark { clip: self.clip.within(bounds), body: Body::Boxes(boxes) });
        }
    }

    /// Makes a mask and a blend mode apply to the marks that follow.
    fn apply(&mut self, mask: Option<SoftMask<'a>>, blend: BlendMode) {
        let effect = Effect { opacity: OPAQUE, mask, blend };
        let implied = self.groups.last().filter(|group| group.is_implied);
        // Marks that blend do so with each other too, so each needs a group of its own.
        if implied.is_some_and(|group| group.effect == effect && blend == BlendMode::Normal) {
            return;
        }
        self.close_implied();
        if !effect.is_none() {
            self.open_group(effect, true);
        }
    }

    fn open_group(&mut self, effect: Effect<'a>, is_implied: bool) {
        self.flush();
        self.groups.push(OpenGroup {
            effect,
            marks: Vec::new(),
            is_implied,
            painted_before: self.painted.take(),
        });
    }

    fn close_implied(&mut self) {
        if self.groups.last().is_some_and(|group| group.is_implied) {
            self.close_group();
        }
    }

    fn close_group(&mut self) {
        self.flush();
        let Some(OpenGroup { effect: Effect { opacity, mask, blend }, marks, painted_before, .. }) =
            self.groups.pop()
        else {
            return;
        };
        self.painted = self.painted.into_iter().chain(painted_before).reduce(Rect::union);
        let Some(bounds) = bounds_of(&marks).filter(|_| opacity > 0) else { return };
        if let Some((mask, bounds)) =
            mask.map_or(Some((Plane::Flat(OPAQUE), bounds)), |it| self.evaluate(&it, bounds))
        {
            self.emit(Mark {
                clip: Clip::to(bounds),
                body: Body::Group(Group {
                    marks,
                    opacity,
                    mask,
                    blend,
                    is_on_nothing: painted_before.is_none_or(|it| it.intersection(bounds).is_none()),
                }),
            });
        }
    }

    /// A mask's values, for as much of `bounds` as it lets anything through.
    fn evaluate(&mut self, mask: &SoftMask<'a>, bounds: Rect) -> Option<(Plane, Rect)> {
        let marks = self.collect(bounds, |recorder| mask.interpret(recorder));
        let mut transfer: [u8; 256] = std::array::from_fn(|value| value as u8);
        mask.transfer_function().inspect(|function| function.apply_to(&mut transfer));
        let is_alpha = mask.mask_type() == MaskType::Alpha;
        let backdrop = if is_alpha { 0 } else { luma(&mask.background_color().to_rgba().to_rgba8()) };
        let bounds = if transfer[usize::from(backdrop)] == 0 { bounds_of(&marks)? } else { bounds };
        let mut values = if is_alpha {
            groups::coverage(&marks, bounds).0
        } else {
            groups::painted(&marks, bounds, backdrop)
        };
        if mask.transfer_function().is_some() {
            values.pixels_mut().iter_mut().for_each(|value| *value = transfer[usize::from(*value)]);
        }
        Some((Plane::of_values(values, bounds), bounds))
    }

    pub(super) fn fill(&mut self, shape: Shape, paint: &PdfPaint<'a>, is_stroke: bool) {
        let Some(visible) = self.visible() else { return };
        let colour = flat_colour(paint);
        colour.into_iter().for_each(|colour| self.session.note_fill(colour));
        let grey = colour.map_or(0, |colour| self.grey_of(colour));
        let area = match shape {
            Shape::Rectangles(rectangles) if colour.is_some_and(|it| it.alpha == OPAQUE) => {
                if self.waiting.len() >= MOST_WAITING {
                    self.flush();
                }
                return self.waiting.extend(rectangles.into_iter().map(|rectangle| (rectangle, grey)));
            }
            shape => area_of(shape, visible),
        };
        match (paint, area.bounds()) {
            (PdfPaint::Pattern(pattern), _) => {
                self.push(self.clip.within_area(&area));
                patterns::cover(self, pattern, is_stroke);
                self.pop_clip();
            }
            (PdfPaint::Color(_), Some(bounds)) => {
                let alphas = Plane::Flat(colour.map_or(0, |it| it.alpha));
                self.add(bounds, Body::Shape(area, Paint { greys: Plane::Flat(grey), alphas }));
            }
            (PdfPaint::Color(_), None) => {}
        }
    }

    pub(super) fn grey_of(&self, colour: Colour) -> u8 {
        let is_black = self.session.style == Style::SolidType && colour.grey() <= AS_GOOD_AS_BLACK;
        if is_black && self.is_on_page() { 0 } else { colour.grey() }
    }

    fn push(&mut self, clip: Clip) {
        self.flush();
        self.outer_clips.push(std::mem::replace(&mut self.clip, clip));
    }
}

/// `None` for a pattern.
pub(super) fn flat_colour(paint: &PdfPaint<'_>) -> Option<Colour> {
    let PdfPaint::Color(colour) = paint else { return None };
    let [red, green, blue, alpha] = colour.to_rgba().to_rgba8();
    Some(Colour { rgb: [red, green, blue], alpha })
}

pub(super) fn area_of(shape: Shape, within: Rect) -> Area {
    match shape {
        Shape::Polygon(polygon, rule) => polygon.area(rule, within),
        // Each counts as its own neighbour, and so keeps its edges.
        Shape::Rectangles(all) => {
            Area::of_boxes(all.iter().filter_map(|&it| bars::snap(it, &[Some(it)]).0.intersection(within)))
        }
    }
}

impl<'a> Device<'a> for Recorder<'a, '_, '_> {
    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        if self.visible().is_some() {
            self.apply(props.soft_mask, props.blend_mode);
            for shape in shapes(path, props.transform, mode) {
                self.fill(shape, &props.paint, matches!(mode, DrawMode::Stroke(_)));
            }
        }
    }

    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        self.apply(props.soft_mask, props.blend_mode);
        text::draw(self, run, props.transform, &props.paint, mode);
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        self.apply(props.soft_mask, props.blend_mode);
        if let Err(doubt) = pictures::draw(self, &image, props.transform) {
            self.session.doubt(doubt);
        }
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        match (filled(&clip.path, clip.fill), self.visible()) {
            (Shape::Rectangles(all), _) if all.len() == 1 => self.push_clip_rect(&all[0]),
            (shape, Some(visible)) => self.push(self.clip.within_area(&area_of(shape, visible))),
            (_, None) => self.push(self.clip.clone()),
        }
    }

    /// It keeps every dot that it touches, so that a hairline along its edge stays.
    fn push_clip_rect(&mut self, clip: &kurbo::Rect) {
        let dots = |from: f64, to: f64| {
            let start = dot_at(from + CLIP_OVERHANG);
            start..if to > from { dot_at(to - CLIP_OVERHANG).max(start) + 1 } else { start }
        };
        self.push(self.clip.within(Rect::new(dots(clip.x0, clip.x1), dots(clip.y0, clip.y1))));
    }

    fn pop_clip(&mut self) {
        self.flush();
        if let Some(clip) = self.outer_clips.pop() {
            self.clip = clip;
        }
    }

    fn push_transparency_group(&mut self, opacity: f32, mask: Option<SoftMask<'a>>, blend: BlendMode) {
        self.close_implied();
        self.open_group(Effect { opacity: to_byte(opacity), mask, blend }, false);
    }

    fn pop_transparency_group(&mut self) {
        self.close_implied();
        self.close_group();
    }

    fn begin_marked_content(&mut self, _tag: &[u8], properties: Option<&Dict<'_>>) {
        if properties.is_some_and(|it| it.contains_key("VE")) {
            self.session.doubt(Cure::Rewrite.of("a layer has a visibility expression"));
        }
    }
}
