//! Draws characters in black and white, fitted to the dots so that their stems are even.

use std::collections::HashMap;
use std::sync::Arc;

use harfrust::{Buffer, Direction, ShapeOptions, ShaperFont};
use pj::cups::Cancel;
use skrifa::instance::{LocationRef, Size as FontSize};
use skrifa::outline::{DrawSettings, HintingInstance, OutlinePen, Target};
use skrifa::{GlyphId, MetadataProvider};
use zeno::{Command, Mask, PathBuilder};

use super::cells::Cell;
use super::fonts::{FontId, Fonts};
use super::grid::Grid;
use crate::geometry::{Axis, Rect, Size};
use crate::pixels::{Greymap, WHITE};
use crate::source::DocumentError;

/// The width of a monospaced letter, and how far its baseline lies below the middle of its line, in ems.
const ADVANCE: f32 = 0.602;
const BASELINE: f32 = 0.29;
/// An East Asian character fills its em, so it gets this share of the line.
const WIDE_SHARE: f32 = 0.92;
/// Below this many dots an em, the regular weight has stems of one dot, which print faintly.
const BOLD_BELOW: f32 = 19.0;
/// Letters that would fill less than this share of their columns are widened, as `cpi=5` asks.
const WIDENED_BELOW: f32 = 0.7;
/// A dot is black from this coverage. Just under half keeps thin diagonals whole.
const LEAST_COVERAGE: u8 = 104;
const MOST_KEPT_STAMPS: usize = 10_000;
const MOST_NAMED_CHARACTERS: usize = 1000;
/// A damaged font may put a point anywhere. Those further away than this many ems are drawn nearer.
const FURTHEST_EMS: f32 = 4.0;

/// The dots of some text, counted from the top left corner of its first cell.
struct Stamp {
    bounds: Rect,
    coverage: Vec<u8>,
}

/// Text in one font and direction, with the number of its columns.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Piece {
    text: String,
    columns: usize,
    is_right_to_left: bool,
    /// It keeps its own spacing, and starts at the edge of its columns.
    is_proportional: bool,
}

pub(super) struct Glyphs<'a> {
    fonts: Fonts<'a>,
    pitch: f32,
    line_height: f32,
    /// The dots an em of a letter that takes one column.
    em: f32,
    hinting: HashMap<(FontId, u32), Option<HintingInstance>>,
    /// `None` for text that no font has.
    stamps: HashMap<Piece, Option<Stamp>>,
    missing: Vec<char>,
}

impl<'a> Glyphs<'a> {
    pub(super) fn new(
        grid: &Grid,
        language: Option<&str>,
        cancel: &'a Cancel,
    ) -> Result<Self, DocumentError> {
        let (pitch, line_height) = (grid.pitch as f32, grid.line_height as f32);
        let em = (pitch / ADVANCE + 0.2).min(line_height).floor();
        let fonts = Fonts::new(em < BOLD_BELOW, language, cancel)?;
        Ok(Self {
            fonts,
            pitch,
            line_height,
            em,
            hinting: HashMap::new(),
            stamps: HashMap::new(),
            missing: Vec::new(),
        })
    }

    pub(super) fn missing(&self) -> &[char] {
        &self.missing
    }

    /// The dots across a line that goes with the letters.
    pub(super) fn stem(&self) -> i32 {
        ((self.em / 12.0).round() as i32).max(2)
    }

    fn baseline(&self) -> i32 {
        (self.line_height / 2.0 + BASELINE * self.em).round() as i32
    }

    pub(super) fn underline(&self, cell: Rect) -> Rect {
        let top = (cell.top + self.baseline() + self.stem()).min(cell.bottom - self.stem());
        Rect { top, bottom: top + self.stem(), ..cell }
    }

    /// Draws the cells of `run`, which lie in `room`. A character that no font has becomes an empty box.
    pub(super) fn draw(
        &mut self,
        run: &[Cell<'_>],
        room: Rect,
        page: &mut Greymap,
    ) -> Result<(), DocumentError> {
        let first = &run[0];
        if first.is_blank() {
            return Ok(());
        }
        let texts = run.iter().map(|cell| cell.text);
        let piece = Piece {
            text: if first.is_right_to_left { texts.rev().collect() } else { texts.collect() },
            columns: run.iter().map(|cell| cell.width).sum(),
            is_right_to_left: first.is_right_to_left,
            is_proportional: run.len() > 1,
        };
        if self.stamps.len() > MOST_KEPT_STAMPS {
            self.stamps.clear();
        }
        if !self.stamps.contains_key(&piece) {
            let stamp = self.font_for(&piece.text)?.and_then(|font| self.stamp(&piece, font));
            self.stamps.insert(piece.clone(), stamp);
        }
        match &self.stamps[&piece] {
            Some(stamp) => {
                let strikes = if first.is_bold { self.stem() / 2 + 1 } else { 1 };
                (0..strikes).for_each(|shift| stamp.press([room.left + shift, room.top], page));
            }
            // No one font has all of the run, so each half is tried alone.
            None if run.len() > 1 => {
                let (left, right) = run.split_at(run.len() / 2);
                let middle = room.left + ((right[0].column - first.column) as f32 * self.pitch) as i32;
                self.draw(left, Rect { right: middle, ..room }, page)?;
                self.draw(right, Rect { left: middle, ..room }, page)?;
            }
            None => {
                let frame = room.grown([-1, -room.height() / 6]);
                page.fill(frame, 0);
                page.fill(frame.grown([-self.stem(); 2]), WHITE);
            }
        }
        Ok(())
    }

    fn font_for(&mut self, text: &str) -> Result<Option<FontId>, DocumentError> {
        let is_invisible = |c: &char| matches!(c, '\u{200B}'..='\u{200F}' | '\u{FE00}'..='\u{FE0F}' | '\u{E0000}'..='\u{E0FFF}');
        let characters: Vec<char> = text.chars().filter(|c| !is_invisible(c)).collect();
        let font = self.fonts.with(&characters)?;
        for &c in characters.iter().filter(|_| font.is_none()) {
            let is_new = !self.missing.contains(&c) && self.missing.len() < MOST_NAMED_CHARACTERS;
            if is_new && self.fonts.with(&[c])?.is_none() {
                self.missing.push(c);
            }
        }
        // A letter is better printed without its mark than not at all.
        let is_one_letter =
            characters.iter().skip(1).all(|&c| unicode_width::UnicodeWidthChar::width(c) == Some(0));
        if font.is_none() && is_one_letter {
            self.fonts.with(characters.get(..1).unwrap_or_default())
        } else {
            Ok(font)
        }
    }

    fn stamp(&mut self, piece: &Piece, id: FontId) -> Option<Stamp> {
        let (data, baseline) = (self.fonts.data(id)?, self.baseline());
        let (font, room) = (data.parsed()?, piece.columns as f32 * self.pitch);
        let bytes: Arc<dyn AsRef<[u8]> + Send + Sync> = data.bytes.clone();
        let mut buffer = Buffer::new();
        buffer.push_str(&piece.text);
        buffer.set_direction(if piece.is_right_to_left {
            Direction::RightToLeft
        } else {
            Direction::LeftToRight
        });
        buffer.guess_segment_properties();
        harfrust::shape(
            &ShaperFont::new(&harfrust::Font::new(bytes, data.index)?),
            &mut buffer,
            ShapeOptions::new(),
        )
        .ok()?;

        let units = f32::from(font.metrics(FontSize::unscaled(), LocationRef::default()).units_per_em.max(1));
        let ems = buffer.glyph_positions().iter().map(|it| it.x_advance as f32).sum::<f32>() / units;
        let is_cjk = id != FontId::MONOSPACED && !piece.is_proportional && (piece.columns > 1 || ems <= 0.5);
        let em = if is_cjk { (2.0 * self.pitch).min(WIDE_SHARE * self.line_height).round() } else { self.em };
        let size = FontSize::new(em);
        let outlines = font.outline_glyphs();
        let hinting = (self.hinting.entry((id, em as u32))).or_insert_with(|| {
            HintingInstance::new(&outlines, size, LocationRef::default(), Target::Mono).ok()
        });

        let is_widened = id == FontId::MONOSPACED && em * ADVANCE < WIDENED_BELOW * self.pitch;
        let stretch = if is_widened || ems * em > room + 1.0 { room / (ems * em).max(1.0) } else { 1.0 };
        let spare = room - ems * em * stretch;
        let mut x = match (piece.is_proportional, piece.is_right_to_left) {
            (false, _) => spare / 2.0,
            (true, true) => spare,
            (true, false) => 0.0,
        };
        let mut pen =
            Pen { path: Vec::new(), origin: [0.0; 2], stretch, reach: FURTHEST_EMS * em.max(self.pitch) };
        let dots = |font_units: i32| font_units as f32 * em / units;
        for (glyph, position) in buffer.glyph_infos().iter().zip(buffer.glyph_positions()) {
            let [across, up] = [x + stretch * dots(position.x_offset), dots(position.y_offset)];
            pen.origin = [
                across.clamp(-pen.reach, room + pen.reach),
                baseline as f32 - up.clamp(-pen.reach, pen.reach),
            ]
            .map(f32::round);
            x += stretch * dots(position.x_advance);
            let Some(outline) = outlines.get(GlyphId::new(glyph.glyph_id)).filter(|_| glyph.glyph_id != 0)
            else {
                continue;
            };
            let is_drawn = hinting
                .as_ref()
                .is_some_and(|it| outline.draw(DrawSettings::hinted(it, false), &mut pen).is_ok());
            if !is_drawn {
                outline.draw(size, &mut pen).ok()?;
            }
        }
        let (coverage, at) = Mask::new(&pen.path).render();
        let bounds = Rect::of_size([at.width as i32, at.height as i32]).moved([at.left, at.top]);
        Some(Stamp { bounds, coverage })
    }
}

impl Stamp {
    /// A letter that would reach out of the print area, as an accent on the first line may, is moved in.
    fn press(&self, corner: Size, page: &mut Greymap) {
        let (wanted, area) = (self.bounds.moved(corner), page.bounds());
        let place = wanted.moved(Axis::BOTH.map(|axis| {
            let (ours, theirs) = (wanted.range(axis), area.range(axis));
            (theirs.end - ours.end).min(0).max(theirs.start - ours.start)
        }));
        let rows = self.coverage.chunks_exact(self.bounds.width().max(1) as usize);
        for (y, coverage) in (place.top..area.bottom).zip(rows) {
            for (pixel, &coverage) in page.row_mut(y)[place.left as usize..].iter_mut().zip(coverage) {
                *pixel = if coverage >= LEAST_COVERAGE { 0 } else { *pixel };
            }
        }
    }
}

/// Collects outlines as a path in dots, with y growing downwards.
struct Pen {
    path: Vec<Command>,
    origin: [f32; 2],
    stretch: f32,
    reach: f32,
}

impl Pen {
    fn point(&self, x: f32, y: f32) -> [f32; 2] {
        let near = |dots: f32| dots.clamp(-self.reach, self.reach);
        [self.origin[0] + near(self.stretch * x), self.origin[1] - near(y)]
    }
}

impl OutlinePen for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        let to = self.point(x, y);
        self.path.move_to(to);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let to = self.point(x, y);
        self.path.line_to(to);
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        let (control, to) = (self.point(cx, cy), self.point(x, y));
        self.path.quad_to(control, to);
    }

    fn curve_to(&mut self, cx0: f32, cy0: f32, cx1: f32, cy1: f32, x: f32, y: f32) {
        let (first, second, to) = (self.point(cx0, cy0), self.point(cx1, cy1), self.point(x, y));
        self.path.curve_to(first, second, to);
    }

    fn close(&mut self) {
        self.path.close();
    }
}
