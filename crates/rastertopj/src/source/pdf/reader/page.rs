//! Draws one page after another, and keeps what they share.

use std::sync::{Arc, Mutex};

use hayro_interpret::hayro_syntax::Pdf;
use hayro_interpret::hayro_syntax::content::TypedIter;
use hayro_interpret::hayro_syntax::object::Array;
use hayro_interpret::hayro_syntax::page::{Page, Resources};
use hayro_interpret::kurbo::{self, Affine, Shape};
use hayro_interpret::{
    BlendMode, ClipPath, Context, Device, FillRule, InterpreterCache, InterpreterSettings,
    InterpreterWarning, RectExt, TransformExt, interpret,
};

use super::annotations::{Appearance, Form};
use super::audit::Auditor;
use super::content::Content;
use crate::geometry::{Rect, Turn};
use crate::source::pdf::device::{Caches, Canvas, Recorder, Session};
use crate::source::pdf::protocol::{Cure, Doubt, Drawn, Frame, PageBox};

/// The fonts are read anew after so many pages, so that a file that was joined from many does not pile them up.
const PAGES_PER_CACHE: u32 = 32;

/// A page that has passed its checks. It is kept, since a page that shrinks is drawn twice.
struct Checked<'a> {
    number: u32,
    content: Content,
    appearances: Vec<Appearance<'a>>,
}

pub(super) struct PageReader<'a> {
    pdf: &'a Pdf,
    form: Form,
    auditor: Auditor,
    checked: Option<Checked<'a>>,
    fonts: InterpreterCache<'a>,
    caches: Caches,
    pages_read: u32,
}

impl<'a> PageReader<'a> {
    pub(super) fn new(pdf: &'a Pdf) -> Self {
        let (form, fonts) = (Form::of(&super::catalog(pdf)), InterpreterCache::new());
        Self {
            pdf,
            form,
            auditor: Auditor::default(),
            checked: None,
            fonts,
            caches: Caches::default(),
            pages_read: 0,
        }
    }

    fn page(&self, number: u32) -> Result<&'a Page<'a>, Doubt> {
        self.pdf
            .pages()
            .get((number as usize).wrapping_sub(1))
            .ok_or_else(|| Cure::Draw.of("there is no such page"))
    }

    pub(super) fn measure(&self, number: u32) -> Result<PageBox, Doubt> {
        let page = self.page(number)?;
        let unit = page.raw().get::<f64>("UserUnit").filter(|unit| *unit > 0.0).unwrap_or(1.0);
        let has_marks =
            page.raw().get::<Array<'_>>("Annots").is_some_and(|all| all.raw_iter().next().is_some());
        Ok(PageBox { size: <[f32; 2]>::from(page.render_dimensions()).map(f64::from), unit, has_marks })
    }

    pub(super) fn has_marks(&self) -> bool {
        self.pdf.pages().iter().any(|page| self.form.is_marked(page))
    }

    fn check(&mut self, number: u32, is_rewritten: bool) -> Result<Checked<'a>, Doubt> {
        self.pages_read += 1;
        self.caches.start_page();
        if self.pages_read.is_multiple_of(PAGES_PER_CACHE) {
            (self.fonts, self.caches.glyphs) = Default::default();
        }
        let page = self.page(number)?;
        let (content, appearances) = (Content::of_page(page)?, self.form.appearances(page)?);
        if !is_rewritten {
            self.auditor.check(&content, page.resources())?;
            appearances.iter().try_for_each(|it| self.auditor.check(&it.content, &it.resources))?;
        }
        Ok(Checked { number, content, appearances })
    }

    pub(super) fn draw(
        &mut self,
        number: u32,
        frame: &Frame,
        is_rewritten: bool,
        pixels: &mut [u8],
    ) -> Result<Drawn, Doubt> {
        let checked = match self.checked.take().filter(|checked| checked.number == number) {
            Some(checked) => checked,
            None => self.check(number, is_rewritten)?,
        };
        let (page, checked) = (self.page(number)?, self.checked.insert(checked));
        let (to_dots, bounds) =
            (transform(frame) * page.initial_transform(true).to_kurbo(), Rect::of_size(frame.size()));
        let (settings, warning) = settings();
        let mut session = Session::new(&mut self.caches, frame);
        let mut device = Recorder::on(Canvas::white(bounds, pixels), &mut session);
        let run =
            |device: &mut Recorder<'a, '_, '_>, content: &Content, resources: &Resources<'a>, matrix| {
                let area = kurbo::Rect::new(0.0, 0.0, bounds.right.into(), bounds.bottom.into());
                let mut context = Context::new(matrix, area, &self.fonts, page.xref(), settings.clone());
                interpret(TypedIter::new(content.bytes()), resources, &mut context, device);
            };
        run(&mut device, &checked.content, page.resources(), to_dots);
        for Appearance { content, resources, bounds, matrix, is_highlight } in &checked.appearances {
            let (matrix, blend) =
                (to_dots * *matrix, if *is_highlight { BlendMode::Multiply } else { BlendMode::Normal });
            device.push_clip_path(&ClipPath {
                path: matrix * bounds.to_kurbo().to_path(1.0),
                fill: FillRule::NonZero,
            });
            device.push_transparency_group(1.0, None, blend);
            run(&mut device, content, resources, matrix);
            device.pop_transparency_group();
            device.pop_clip();
        }
        device.finish();

        if let Some(warning) = warning.lock().ok().and_then(|warning| *warning) {
            let cure = if matches!(warning, InterpreterWarning::UnsupportedFont) {
                Cure::Rewrite
            } else {
                Cure::Draw
            };
            return Err(cure.of(format!("{warning:?}")));
        }
        match session.finish()? {
            Drawn { missing: Some(character), .. } if !is_rewritten => {
                Err(Cure::Rewrite.of(format!("no glyph for {character:?}")))
            }
            // The replacement character stands for a code whose meaning is unknown, which may well be a blank.
            drawn => {
                Ok(Drawn { missing: drawn.missing.filter(|&it| it != char::REPLACEMENT_CHARACTER), ..drawn })
            }
        }
    }
}

/// From a page's units, counted from its top left corner, to the pixels of `frame`.
fn transform(frame: &Frame) -> Affine {
    let [width, height] = frame.part.size().map(f64::from);
    let turn = match frame.turn {
        Turn::None => Affine::IDENTITY,
        Turn::Left => Affine::new([0.0, -1.0, 1.0, 0.0, 0.0, width]),
        Turn::Half => Affine::new([-1.0, 0.0, 0.0, -1.0, width, height]),
        Turn::Right => Affine::new([0.0, 1.0, -1.0, 0.0, height, 0.0]),
    };
    turn * Affine::translate((-f64::from(frame.part.left), -f64::from(frame.part.top)))
        * Affine::scale(frame.dots_per_unit)
}

/// Also returns the place in which hayro leaves its last warning.
fn settings() -> (InterpreterSettings, Arc<Mutex<Option<InterpreterWarning>>>) {
    let last = Arc::new(Mutex::new(None));
    let shared = Arc::clone(&last);
    let warning_sink = Arc::new(move |warning| _ = shared.lock().map(|mut last| *last = Some(warning)));
    (InterpreterSettings { warning_sink, ..InterpreterSettings::default() }, last)
}
