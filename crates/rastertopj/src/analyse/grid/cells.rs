//! Tells whether the cells of a grid are stickers, and not the pieces of one label, of a table or of prose.

use super::likeness::Densities;
use super::seams::Strips;
use super::{Grid, Sheet, Sticker};
use crate::geometry::{Axis, Rect, extent};

/// The mean likeness of neighbours. Real sheets measure from 0.6 up, and the halves of one sticker under 0.3.
const LEAST_LIKENESS: f64 = 0.45;
/// Two or three cells may be alike by chance, so they need more.
pub(super) const FEW_CELLS: usize = 3;
const LEAST_LIKENESS_OF_FEW: f64 = 0.6;
/// A first or last row with less than this is the head or the foot of a document.
const LEAST_LIKENESS_OF_END: f64 = 0.15;
/// The smallest address label has 44.5 by 12.7 mm.
const LEAST_TEXT_PITCH_MM: [f64; 2] = [20.0, 12.0];
/// Wider than the space between two words.
const LEAST_TEXT_GUTTER_MM: f64 = 2.0;
/// A space in 12-point type, with the side bearings of its letters.
const WORD_SPACE_MM: f64 = 1.5;
/// A sheet with one row of addresses differs from a small table by these limits on its cells' ink.
const LEAST_ADDRESS_WIDTH_MM: f64 = 12.0;
const MOST_ADDRESS_HEIGHT_MM: f64 = 30.0;
/// Codes that are too small to be recognised come many to a sheet.
const LEAST_CELLS_OF_SYMBOLS: usize = 8;
const SPECK_MM: f64 = 1.0;
/// A shorter mark that is a line is a dash.
const SHORTEST_RULE_MM: f64 = 9.0;

pub(super) struct Cells<'a> {
    sheet: &'a Sheet<'a>,
    strips: [&'a Strips; 2],
    /// Those that are not empty, in reading order.
    used: Vec<Cell>,
}

struct Cell {
    /// Its column and its row.
    place: [usize; 2],
    bounds: Rect,
    ink: Rect,
    /// The bounds of its barcodes.
    barcodes: Option<Rect>,
}

impl<'a> Cells<'a> {
    pub(super) fn new(sheet: &'a Sheet<'a>, strips: [&'a Strips; 2]) -> Self {
        let cell = |place: [usize; 2]| {
            let bounds = Rect::new(strips[0].range(place[0]), strips[1].range(place[1]));
            let ink = sheet
                .content
                .ink_box_within(bounds)
                .filter(|ink| ink.width().max(ink.height()) > sheet.dpi.mm(SPECK_MM))?;
            // A coloured panel that reaches into several cells is no barcode.
            let symbols =
                sheet.symbols.iter().filter(|&&symbol| bounds.grown([sheet.dpi.mm(1.0); 2]).contains(symbol));
            let codes = sheet.barcodes.iter().map(|code| &code.bounds).chain(symbols);
            let barcodes = codes.filter_map(|code| code.intersection(ink)).reduce(Rect::union);
            Some(Cell { place, bounds, ink, barcodes })
        };
        let places =
            (0..strips[1].count()).flat_map(|row| (0..strips[0].count()).map(move |column| [column, row]));
        Self { sheet, strips, used: places.filter_map(cell).collect() }
    }

    pub(super) fn count(&self) -> usize {
        self.strips[0].count() * self.strips[1].count()
    }

    /// Whether no row or column is empty, and most cells are used. Only a sheet's first and last cells are left so.
    pub(super) fn are_filled(&self) -> bool {
        let [columns, rows] = self.strips.map(Strips::count);
        let is_used = |axis: usize, index| self.used.iter().any(|cell| cell.place[axis] == index);
        2 * self.used.len() > columns * rows
            && (0..columns).all(|column| is_used(0, column))
            && (0..rows).all(|row| is_used(1, row))
    }

    /// Whether the cells hold what stickers hold, and stand apart as those do.
    pub(super) fn may_be_stickers(&self) -> bool {
        self.have_barcodes() || self.are_text_stickers()
    }

    /// Whether most cells have a barcode, in about the same place, and no cut runs between two words of a line.
    fn have_barcodes(&self) -> bool {
        let place = |cell: &Cell| Some(cell.barcodes?.moved(self.origin(cell).map(|it| -it)));
        let places: Vec<Rect> = self.used.iter().filter_map(place).collect();
        let alike = places.windows(2).filter(|pair| pair[0].intersection(pair[1]).is_some()).count();
        let is_word_space = |[a, b]: &[Rect; 2]| {
            (1..self.sheet.dpi.mm(WORD_SPACE_MM)).contains(&extent(&a.gap_to(*b, Axis::Across)))
                && !self.has_line_in(a.union(*b), Axis::Along)
        };
        let pairs: Vec<[Rect; 2]> =
            self.neighbours(Axis::Across).map(|pair| pair.map(|index| self.used[index].ink)).collect();
        let is_recognised = |cell: &&Cell| {
            self.sheet.barcodes.iter().any(|code| code.bounds.intersection(cell.ink).is_some())
        };
        let (recognised, used) = (self.used.iter().filter(is_recognised).count(), self.used.len());
        // A cut through a ground may part one sticker. Marks that only may be barcodes are also found in headlines.
        let is_sure = match self.touch() {
            true => 3 * recognised >= 2 * used,
            false => 2 * recognised >= used || used >= LEAST_CELLS_OF_SYMBOLS,
        };
        is_sure
            && 2 * places.len() >= self.used.len()
            && 2 * alike >= places.len()
            && 3 * pairs.iter().filter(|pair| is_word_space(pair)).count() <= pairs.len()
    }

    /// Whether a cut runs through a ground.
    pub(super) fn touch(&self) -> bool {
        let touch_on = |axis| {
            self.neighbours(axis).any(|[a, b]| self.used[a].ink.gap_to(self.used[b].ink, axis).is_empty())
        };
        Axis::BOTH.into_iter().any(touch_on)
    }

    /// The indices of each two used cells that follow each other on `axis`.
    fn neighbours(&self, axis: Axis) -> impl Iterator<Item = [usize; 2]> {
        self.used.iter().enumerate().filter_map(move |(index, cell)| {
            let mut next = cell.place;
            next[axis as usize] += 1;
            let found =
                self.used.binary_search_by_key(&[next[1], next[0]], |other| [other.place[1], other.place[0]]);
            Some([index, found.ok()?])
        })
    }

    fn origin(&self, cell: &Cell) -> [i32; 2] {
        [0, 1].map(|axis| self.strips[axis].origins[cell.place[axis]])
    }

    /// How alike the neighbours are across and along, if they are alike enough.
    pub(super) fn likeness(&self, densities: &Densities) -> Option<[f64; 2]> {
        let from_origin = |cell: &Cell| cell.ink.moved(self.origin(cell).map(|it| -it));
        let frame = self.used.iter().map(from_origin).reduce(Rect::union)?;
        let looks: Vec<_> = self
            .used
            .iter()
            .map(|cell| densities.look(frame.moved(self.origin(cell)), cell.bounds))
            .collect();
        let mean = |axis, is_counted: &dyn Fn(&Cell) -> bool| {
            let pairs = self.neighbours(axis).filter(|pair| is_counted(&self.used[pair[0]]));
            let likenesses = pairs.map(|[a, b]| densities.likeness(&looks[a], &looks[b]));
            let [sum, weight] = likenesses
                .fold([0.0; 2], |[sum, weight], it| [sum + it.share * it.weight, weight + it.weight]);
            if weight > 0.0 { sum / weight } else { 0.0 }
        };
        let least = if self.used.len() <= FEW_CELLS && !self.is_row_of_addresses() {
            LEAST_LIKENESS_OF_FEW
        } else {
            LEAST_LIKENESS
        };
        let means = Axis::BOTH
            .map(|axis| if self.strips[axis as usize].count() == 1 { 1.0 } else { mean(axis, &|_| true) });
        let is_like_next =
            |row: usize| mean(Axis::Along, &|cell| cell.place[1] == row) >= LEAST_LIKENESS_OF_END;
        let has_like_ends =
            || self.strips[1].count().checked_sub(2).is_none_or(|last| is_like_next(0) && is_like_next(last));
        (means.iter().all(|&mean| mean >= least) && has_like_ends()).then_some(means)
    }

    /// Without barcodes, each cell must have a frame, or several lines that stand closer than the cells do.
    fn are_text_stickers(&self) -> bool {
        let dpi = self.sheet.dpi;
        let is_large = (0..2).all(|axis| {
            self.strips[axis].count() == 1 || self.strips[axis].pitch >= dpi.mm(LEAST_TEXT_PITCH_MM[axis])
        });
        if !(self.is_row_of_addresses()
            || is_large && self.used.len() > FEW_CELLS && self.strips[1].count() > 1)
        {
            return false;
        } else if self.used.iter().all(|cell| self.frame_of(cell).is_some()) {
            return true;
        }
        let gaps: Vec<Vec<i32>> = self.used.iter().map(|cell| self.gaps_between_lines(cell.ink)).collect();
        let mut inner = gaps.concat();
        inner.sort_unstable();
        let stand_apart = |axis: Axis, least: i32| {
            self.neighbours(axis).map(|pair| pair.map(|index| self.used[index].ink)).all(|[a, b]| {
                extent(&a.gap_to(b, axis)) >= least || self.has_line_in(a.union(b), axis.other())
            })
        };
        // Cells that hold several columns, of a table or of upright writing, stand further apart than those do.
        let mut columns: Vec<i32> =
            self.used.iter().flat_map(|cell| self.gaps_between_columns(cell.ink)).collect();
        columns.sort_unstable();
        let usual = columns.get(columns.len() / 2).filter(|_| columns.len() > self.used.len());
        let least_gutter = usual.map_or(0, |gap| gap * 3 / 2).max(dpi.mm(LEAST_TEXT_GUTTER_MM));
        // In a ruled table, lines also run between the rows that such a cell would hold.
        let is_table = self.used.iter().any(|cell| self.has_line_in(cell.ink, Axis::Across));
        2 * gaps.iter().filter(|gaps| !gaps.is_empty()).count() > gaps.len()
            && !is_table
            && stand_apart(Axis::Along, inner[inner.len() / 2] * 3 / 2)
            && stand_apart(Axis::Across, least_gutter)
    }

    fn is_row_of_addresses(&self) -> bool {
        let [least, most] = [LEAST_ADDRESS_WIDTH_MM, MOST_ADDRESS_HEIGHT_MM].map(|mm| self.sheet.dpi.mm(mm));
        let is_address = |cell: &Cell| {
            let has_size = cell.ink.width() >= least && cell.ink.height() <= most;
            let is_one_column = self.gaps_between_columns(cell.ink).iter().all(|&gap| gap < least / 4);
            cell.barcodes.is_none() && has_size && is_one_column
        };
        self.strips[1].count() == 1
            && self.strips[0].pitch >= 7 * least / 2
            && self.used.iter().all(is_address)
    }

    fn gaps_between_columns(&self, ink: Rect) -> Vec<i32> {
        let mut runs = self.sheet.content.runs_in(ink.range(Axis::Along));
        runs.retain(|run| run.end > ink.left && run.start < ink.right);
        let gaps = runs.windows(2).map(|pair| pair[1].start - pair[0].end);
        gaps.filter(|&gap| gap >= self.sheet.dpi.mm(WORD_SPACE_MM)).collect()
    }

    fn gaps_between_lines(&self, ink: Rect) -> Vec<i32> {
        let is_blank = |y: &i32| self.sheet.content.count(*y, ink.range(Axis::Across)) == 0;
        let blank: Vec<i32> = ink.range(Axis::Along).filter(is_blank).collect();
        blank.chunk_by(|a, b| a + 1 == *b).map(|gap| gap.len() as i32).collect()
    }

    /// Whether a line runs through `part` along `axis`, and out of it at both ends.
    fn has_line_in(&self, part: Rect, axis: Axis) -> bool {
        let lines = self.sheet.lines.iter().filter(|line| line.axis == axis).map(|line| line.bounds);
        lines.into_iter().any(|line| {
            line.intersection(part)
                .is_some_and(|it| it.len(axis) == part.len(axis) && line.len(axis) > it.len(axis))
        })
    }

    /// A mark of about the cell's size that surrounds its ink.
    fn frame_of(&self, cell: &Cell) -> Option<Rect> {
        let slack = self.sheet.dpi.mm(1.0);
        let is_own = |frame: &Rect| {
            let suits = |axis: usize| {
                let (side, Strips { pitch, .. }) = (frame.size()[axis], self.strips[axis]);
                self.strips[axis].count() == 1 || (pitch / 2..=pitch + slack).contains(&side)
            };
            frame.grown([slack; 2]).contains(cell.ink) && suits(0) && suits(1)
        };
        self.sheet.marks.iter().map(|mark| mark.bounds).find(is_own)
    }

    pub(super) fn into_grid(self, page: Rect, headings: usize) -> Grid {
        let is_long = |mark: &Rect| mark.width().max(mark.height()) >= self.sheet.dpi.mm(SHORTEST_RULE_MM);
        let sticker = |cell: &Cell| {
            // A letter is kept whole even if a part of it has passed for a line.
            let is_own = |mark: &Rect| {
                cell.bounds.contains(*mark) && (is_long(mark) || mark.intersection(cell.ink).is_some())
            };
            let (own, frame) =
                (self.sheet.marks.iter().map(|mark| mark.bounds).filter(is_own), self.frame_of(cell));
            Sticker {
                ink: own.chain(frame).fold(cell.ink, Rect::union),
                origin: self.origin(cell),
                is_framed: frame.is_some(),
                has_barcode: cell.barcodes.is_some(),
            }
        };
        Grid {
            stickers: self.used.iter().map(sticker).collect(),
            headings,
            page,
            strips: self.strips.map(Strips::clone),
        }
    }
}
