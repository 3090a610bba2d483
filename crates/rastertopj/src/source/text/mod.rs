//! Plain text, set on a grid of whole dots for the loaded paper.
//!
//! `charset` makes the bytes into text, `cells` gives each character its columns, `grid` chooses the
//! size of the type, `tables` narrows a receipt that is too wide, and `pages` breaks the lines.
//! `fonts`, `glyphs` and `boxes` draw the characters.

mod boxes;
mod cells;
mod charset;
mod fonts;
mod glyphs;
mod grid;
mod pages;
mod tables;

pub(crate) use charset::{Charset, Decoded, decode};
pub(crate) use grid::TextRequest;

use std::ops::Range;

use pj::cups::Cancel;

use crate::geometry::{Dpi, Rect};
use crate::paper::{Medium, Target};
use crate::pixels::Greymap;
use crate::source::DocumentError;
use cells::{Cell, Widths};
use glyphs::Glyphs;
use grid::Grid;
use pages::Pages;

pub(crate) struct Text<'a> {
    text: String,
    widths: Widths,
    grid: Grid,
    pages: Pages,
    glyphs: Glyphs<'a>,
}

impl<'a> Text<'a> {
    pub(crate) fn set(
        text: &str,
        request: &TextRequest,
        (target, printer): (&Target, Dpi),
        cancel: &'a Cancel,
    ) -> Result<Self, DocumentError> {
        let mut text = cells::clean(text);
        let widths = Widths::for_text(&text);
        let extent = pages::extent(&text, widths);
        let grid = Grid::choose(extent, request, target, printer)?;
        if extent.table_columns > grid.columns && request.wraps && target.medium != Medium::Sheet {
            text = tables::narrowed(&text, widths, grid.columns);
        }
        let pages = Pages::of(&text, widths, &grid, request.wraps);
        let glyphs = Glyphs::new(&grid, cells::language(&text), cancel)?;
        Ok(Self { text, widths, grid, pages, glyphs })
    }

    pub(crate) fn count_pages(&self) -> u32 {
        self.pages.count()
    }

    /// Whether `wrap=false` cuts a line of this page short.
    pub(crate) fn is_cut(&self, page: u32) -> bool {
        self.pages.rows(page).iter().any(|row| row.is_cut)
    }

    /// Whether a row of a table on this page goes on in the next line.
    pub(crate) fn has_torn_table(&self, page: u32) -> bool {
        self.pages.rows(page).iter().any(|row| row.is_torn)
    }

    /// How many columns fit across the paper.
    pub(crate) fn columns(&self) -> usize {
        self.grid.columns
    }

    /// The characters so far that no installed font has.
    pub(crate) fn missing(&self) -> &[char] {
        self.glyphs.missing()
    }

    /// The print area of a page, which is counted from 1.
    pub(crate) fn draw(&mut self, page: u32) -> Result<Greymap, DocumentError> {
        let rows = self.pages.rows(page);
        let mut pixels = Greymap::white(self.grid.page_size(rows.len()));
        for (index, row) in rows.iter().enumerate() {
            let cells = cells::in_visual_order(&self.text[row.bytes()], self.widths, self.grid.columns);
            for run in cells::runs(&cells) {
                let place = |columns: Range<usize>| self.grid.place(index, columns);
                draw_run(&mut self.glyphs, run, place, &mut pixels)?;
            }
        }
        Ok(self.grid.turned(pixels))
    }
}

/// `place` tells where some columns of the run's row lie.
fn draw_run(
    glyphs: &mut Glyphs<'_>,
    run: &[Cell<'_>],
    place: impl Fn(Range<usize>) -> Rect,
    page: &mut Greymap,
) -> Result<(), DocumentError> {
    let (first, last) = (&run[0], &run[run.len() - 1]);
    let room = place(first.column..last.column + last.width);
    if !boxes::draw(first.text, room, glyphs.stem(), page) {
        glyphs.draw(run, room, page)?;
    }
    for cell in run.iter().filter(|cell| cell.is_underlined) {
        page.fill(glyphs.underline(place(cell.column..cell.column + cell.width)), 0);
    }
    Ok(())
}
