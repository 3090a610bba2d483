//! What becomes of one pixel. Each rule gives the threshold that the pixel's ink must be above.
//!
//! The rules use `&` for `&&` and only choose between finished values, so that loops over them vectorise.

pub(super) use crate::pixels::screen::{NEAR_BLACK, NEAR_WHITE};

/// The least contrast of an edge between two flat tones.
pub(super) const DRAWN_EDGE: u8 = 96;
/// The least contrast of any other edge.
const SHARP_EDGE: u8 = 144;
/// The least that a faded or enlarged stroke on grey paper rises within 4 dots.
const SOFT_EDGE: u8 = 72;
/// What is left of white and of black in a blurred or rippled picture of them.
const PALE: u8 = 32;
pub(super) const DEEP: u8 = 216;
/// Anything darker is not paper or shading, and what stands on it is no stroke.
pub(super) const LIGHT: u8 = 51;
/// What a stroke needs to stand out from its background, when it is drawn and when it may be noise.
const DRAWN_MARGIN: u8 = 16;
const NOISE_MARGIN: u8 = 40;
/// A smaller dip is noise within a stroke, and a larger one is the gap between two.
const GAP: u8 = 64;
const HALF: u8 = 127;
/// An edge that passes half by less than this belongs to a stroke or a gap too fine to be cut there.
const CLEARANCE: u8 = 48;

/// The least and the most ink among some pixels.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extremes {
    pub(super) low: u8,
    pub(super) high: u8,
}

impl Extremes {
    fn contrast(self) -> u8 {
        self.high.wrapping_sub(self.low)
    }

    fn middle(self) -> u8 {
        self.low.wrapping_add(self.contrast() / 2)
    }
}

/// What a pixel and its eight neighbours look like.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    /// They hold at most two tones, as a renderer leaves them and a scanner or a camera does not.
    pub(super) is_drawn: bool,
    /// They run straight on, across or down, as along a drawn rule.
    pub(super) is_straight: bool,
    /// The pixel lies in a drawn rule one dot wide.
    pub(super) is_hairline: bool,
}

impl Shape {
    #[inline(always)]
    pub(super) fn of([above, level @ [left, ink, right], below]: [[u8; 3]; 3], touching: Extremes) -> Self {
        let low = touching.low.max(NEAR_WHITE);
        let (mut has_two_tones, mut has_twin) = ((ink <= low) | (ink == touching.high), false);
        for other in [above[0], above[1], above[2], left, right, below[0], below[1], below[2]] {
            has_two_tones &= (other <= low) | (other == touching.high);
            has_twin |= other == ink;
        }
        let is_level = |[a, b, c]: [u8; 3]| (a == b) & (b == c);
        let column = |x: usize| [above[x], level[x], below[x]];
        let is_across = is_level(above) & is_level(level) & is_level(below);
        let is_down = is_level(column(0)) & is_level(column(1)) & is_level(column(2));
        let is_drawn = has_two_tones & has_twin;
        let (goes_across, goes_down) = (is_drawn & is_level(level), is_drawn & is_level(column(1)));
        let is_hairline =
            (goes_across & (above[1].max(below[1]) < ink)) | (goes_down & (left.max(right) < ink));
        Self { is_drawn, is_straight: is_across | is_down | goes_across | goes_down, is_hairline }
    }
}

/// What lies around a pixel.
#[derive(Clone, Copy, Debug)]
pub(super) struct Surroundings {
    pub(super) ink: u8,
    pub(super) shape: Shape,
    /// Within 1, 2, 4 and 16 dots.
    pub(super) touching: Extremes,
    pub(super) near: Extremes,
    pub(super) far: Extremes,
    pub(super) wide: Extremes,
    /// The most ink within 8 dots.
    pub(super) darkest: u8,
    /// The foot and the top of the slope that the pixel lies on.
    pub(super) slope: Extremes,
    /// The ink that is left here when all strokes are taken away.
    pub(super) background: u8,
    /// The same, when only strokes of 1 or 2 dots are.
    pub(super) body: u8,
}

#[inline(always)]
pub(super) fn choose(condition: bool, yes: u8, no: u8) -> u8 {
    if condition { yes } else { no }
}

/// The edge that a pixel lies on, if any. An `Option` would not vectorise.
struct Edge {
    is_found: bool,
    ends: Extremes,
}

impl Edge {
    #[inline(always)]
    fn prefer(&mut self, is_found: bool, ends: Extremes) {
        self.is_found |= is_found;
        self.ends.low = choose(is_found, ends.low, self.ends.low);
        self.ends.high = choose(is_found, ends.high, self.ends.high);
    }
}

/// Whether pixels that lie up to 4 dots apart may be on the edge of a stroke on paper.
#[inline(always)]
pub(super) fn is_steep(pixels: Extremes) -> bool {
    let least = choose(pixels.low <= LIGHT, SOFT_EDGE, DRAWN_EDGE);
    pixels.contrast() >= choose(pixels.low <= NEAR_WHITE, DRAWN_MARGIN, least)
}

/// The same for an edge in a picture.
#[inline(always)]
pub(super) fn is_sharp(pixels: Extremes) -> bool {
    pixels.contrast() >= SHARP_EDGE
}

/// False if [`threshold`] is sure to be the screen's. This takes far less work. `ridge` is the ink less its `body`.
#[inline(always)]
pub(super) fn may_apply(ridge: u8, near: Extremes, wide: Extremes, background: u8) -> bool {
    let is_on_white = (wide.low <= NEAR_WHITE) & (wide.high >= SHARP_EDGE);
    let may_be_stroke = is_on_white | is_line_art(wide) | stands_out(wide.high, background, DRAWN_MARGIN);
    (near.contrast() >= DRAWN_EDGE) | may_be_stroke | (ridge > NEAR_WHITE)
}

#[inline(always)]
fn is_line_art(wide: Extremes) -> bool {
    (wide.low <= LIGHT) & (wide.high >= DEEP)
}

#[inline(always)]
fn stands_out(top: u8, background: u8, margin: u8) -> bool {
    (background <= LIGHT) & (top > background.saturating_add(background).saturating_add(margin))
}

/// Starts from the `screen`'s threshold. A later rule outranks an earlier one.
#[inline(always)]
pub(super) fn threshold(around: Surroundings, screen: u8) -> u8 {
    let Surroundings { ink, shape, touching, near, far, wide, darkest, slope, background, body } = around;

    // JPEG and sharp resampling leave ripples on both sides of an edge.
    let is_flat = (touching.contrast() == 0) | (touching.low <= NEAR_WHITE);
    let is_shading = shape.is_drawn & is_flat & (body > NEAR_WHITE);
    let is_on_white = !is_shading & (far.low <= NEAR_WHITE) & (wide.high >= SHARP_EDGE);
    let is_on_black = (far.high >= NEAR_BLACK) & (wide.low <= PALE);
    let mut threshold = choose(is_on_white, screen.max(PALE), screen);
    threshold = choose(is_on_black, threshold.min(DEEP), threshold);
    let ripple = darkest / 16 + darkest / 32;

    // An edge is cut half way up, which also clears a halo around text on shading.
    let mut edge = Edge { is_found: shape.is_drawn & (touching.contrast() >= DRAWN_EDGE), ends: touching };
    edge.prefer(near.contrast() >= SHARP_EDGE, near);
    let is_line_art = is_line_art(wide);
    edge.prefer(is_line_art & (slope.contrast() >= SHARP_EDGE), slope);

    // A thin stroke on a light background is cut half way up its own tone, so it prints solid.
    let margin = choose(
        shape.is_drawn,
        (ripple + darkest / 16).max(DRAWN_MARGIN),
        background.saturating_add(NOISE_MARGIN),
    );
    let is_stroke = stands_out(slope.high, background, margin);
    edge.prefer(is_stroke, Extremes { low: choose(slope.contrast() >= GAP, slope.low, background), ..slope });

    // One level for all edges between black and white keeps the widths of bars in proportion.
    let spans_half = (edge.ends.low < HALF - CLEARANCE) & (edge.ends.high > HALF + CLEARANCE);
    threshold = choose(edge.is_found, choose(is_line_art & spans_half, HALF, edge.ends.middle()), threshold);
    // A grey area is screened up to its edge, and gets no outline.
    let is_level = (background == edge.ends.high)
        | (!is_line_art & (background.saturating_add(DRAWN_MARGIN) > edge.ends.high));
    let is_area = !is_stroke & (edge.ends.high < DEEP) & is_level;
    threshold = choose(edge.is_found & is_area, threshold.max(screen), threshold);
    // The grain of the paper beside a stroke stays out of it.
    threshold =
        choose(is_stroke & !shape.is_drawn, threshold.max(background.saturating_add(PALE)), threshold);

    // A fine rule is solid on any tone, and also between two tones.
    let ridge = ink.saturating_sub(body);
    let is_rule = shape.is_straight & (ridge > ripple + DRAWN_MARGIN) & (shape.is_drawn | (ink == near.high));
    let is_rule = is_rule | (shape.is_hairline & (ridge > ripple.max(NEAR_WHITE)));
    choose(is_rule, 0, threshold).clamp(NEAR_WHITE, NEAR_BLACK - 1)
}
