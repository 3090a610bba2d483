//! Puts a page that has its final turn and scale on the paper.

use std::ops::Range;

use super::Outline;
use crate::analyse::Gaps;
use crate::geometry::{Axis, Rect, Size, extent};
use crate::paper::Target;

/// Where a page starts out. Unless it is pinned, it then moves as far as its ink needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Anchor {
    /// As `Top`, and it stays there.
    Pinned,
    /// The page's top left corner is the paper's.
    Corner,
    /// The page's top edge is the paper's, and the page is centred across it.
    Top,
    /// The page's top edge is the print area's, and the page is centred across it.
    AreaTop,
    /// The page is centred in the print area. On a roll or a custom sheet it starts at the top.
    Centre,
    /// The same for the ink alone, without the page's margins.
    Ink,
    /// `Corner` if the ink is then in the print area, and otherwise `Ink`.
    CornerOrInk,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    /// Where on the paper the pixel at 0, 0 lands.
    pub(crate) offset: Size,
    /// The columns and rows that are left out. All that follows them moves up.
    pub(crate) cuts: Gaps,
    /// All of the ink is in the print area.
    pub(crate) is_whole: bool,
    /// The ink is not where its anchor put it.
    pub(crate) is_moved: bool,
}

impl Position {
    /// The position of a bitmap that lies at `place` on the paper.
    pub(crate) fn at(place: Rect) -> Self {
        Self { offset: [place.left, place.top], cuts: Gaps::default(), is_whole: true, is_moved: false }
    }

    /// Where on the paper `pixels` land, given that every cut lies within them.
    pub(crate) fn of(&self, pixels: Rect) -> Rect {
        let [across, along] = self.cuts.each_ref().map(|cuts| cuts.iter().map(extent).sum::<i32>());
        Rect { right: pixels.right - across, bottom: pixels.bottom - along, ..pixels }.moved(self.offset)
    }

    /// The stretches of `0..len` that are left on `axis`.
    pub(crate) fn kept(&self, axis: Axis, len: i32) -> Vec<Range<i32>> {
        let cuts = &self.cuts[axis as usize];
        let starts = std::iter::once(0).chain(cuts.iter().map(|cut| cut.end));
        let ends = cuts.iter().map(|cut| cut.start).chain([len]);
        starts.zip(ends).map(|(start, end)| start..end).collect()
    }
}

pub(crate) fn position(outline: &Outline, anchor: Anchor, target: &Target) -> Position {
    let start = start(outline, anchor, target);
    let mut position = Position { offset: start, cuts: Gaps::default(), is_whole: true, is_moved: false };
    let Some(ink) = outline.ink else { return position };
    let room = Rect::of_size(target.room()).moved([target.area.left, target.area.top]);
    for axis in Axis::BOTH.into_iter().filter(|_| anchor != Anchor::Pinned) {
        let (index, area, ink) = (axis as usize, room.range(axis), ink.range(axis));
        let excess = (extent(&ink) - extent(&area)).max(0);
        // Ink that cannot be saved stays in place, so that its loss is as small and as plain as can be.
        if let Some(cuts) = shorten(&outline.gaps[index], excess) {
            position.offset[index] = start[index].clamp(area.start - ink.start, area.end + excess - ink.end);
            position.cuts[index] = cuts;
        }
    }
    position.is_whole = room.contains(position.of(ink));
    position.is_moved = position.of(ink) != ink.moved(start);
    position
}

fn start(outline: &Outline, anchor: Anchor, target: &Target) -> Size {
    let (page, ink) = (outline.page, outline.ink.unwrap_or(outline.page));
    let centred = |part: Rect, on: Rect, axis: Axis| {
        on.range(axis).start - part.range(axis).start + (on.len(axis) - part.len(axis)) / 2
    };
    let in_area = |part: Rect| {
        let top = if target.starts_at_top {
            target.area.top - part.top
        } else {
            centred(part, target.area, Axis::Along)
        };
        [centred(part, target.area, Axis::Across), top]
    };
    let corner = [-page.left, -page.top];
    match anchor {
        Anchor::Corner => corner,
        Anchor::CornerOrInk if target.area.contains(ink.moved(corner)) => corner,
        Anchor::Pinned | Anchor::Top => [centred(page, Rect::of_size(target.sheet), Axis::Across), -page.top],
        Anchor::AreaTop => [centred(page, target.area, Axis::Across), target.area.top - page.top],
        Anchor::Centre => in_area(page),
        Anchor::Ink | Anchor::CornerOrInk => in_area(ink),
    }
}

/// Takes `excess` pixels from `gaps`, the longest first, so that lines of text keep their spacing longest.
pub(crate) fn shorten(gaps: &[Range<i32>], excess: i32) -> Option<Vec<Range<i32>>> {
    let above = |level: i32| gaps.iter().map(|gap| (extent(gap) - level).max(0)).sum::<i32>();
    let level = (0..=gaps.iter().map(extent).max().unwrap_or(0)).rfind(|&level| above(level) >= excess)?;
    // Cutting every gap down to that level may take a pixel too many from some.
    let mut surplus = above(level) - excess;
    let cut = |gap: &Range<i32>| {
        let given_back = i32::from(surplus > 0 && extent(gap) > level);
        surplus -= given_back;
        gap.start + level + given_back..gap.end
    };
    Some(gaps.iter().map(cut).filter(|cut| !cut.is_empty()).collect())
}
