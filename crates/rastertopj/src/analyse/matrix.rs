//! Recognises two-dimensional codes, such as QR, Data Matrix, Aztec and PDF417: half ink, on a grid.

use super::{Barcode, Mark, narrowest_class};
use crate::geometry::{Axis, Dpi, Rect};
use crate::pixels::Mask;

const LEAST_SIDE_MM: f64 = 4.0;
/// The smallest square Data Matrix has 11 grid lines each way, and the flattest PDF417 has 3 rows.
const LEAST_LINES: usize = 9;
const LEAST_LINES_OF_A_STRIP: [usize; 2] = [3, 30];
/// In modules. The longest in any of these codes is the bar of 8 that begins a PDF417.
const LONGEST_RUN: f64 = 10.0;

/// About half of the modules of any of these codes are dark. The range allows for ink that spreads or fades.
const INKED_PERCENT: std::ops::RangeInclusive<i64> = 30..=72;

/// `transposed` is `dark` with its rows and columns swapped.
pub(super) fn recognise(mark: &Mark, dark: &Mask, transposed: &Mask, dpi: Dpi) -> Option<Barcode> {
    let is_large = |bounds: &Rect| bounds.width().min(bounds.height()) >= dpi.mm(LEAST_SIDE_MM);
    let bounds = Some(mark.bounds).filter(|bounds| is_large(bounds) && 5 * mark.area >= 2 * bounds.area())?;
    let has_ink = |y: &i32| dark.count(*y, bounds.range(Axis::Across)) > 0;
    let mut rows = bounds.range(Axis::Along);
    let bounds = Some(Rect { top: rows.find(has_ink)?, bottom: rows.rfind(has_ink)? + 1, ..bounds })
        .filter(is_large)?;
    let ink: i64 =
        bounds.range(Axis::Along).map(|y| i64::from(dark.count(y, bounds.range(Axis::Across)))).sum();
    if !INKED_PERCENT.contains(&(100 * ink / bounds.area())) {
        return None;
    }
    let (columns, rows) = (grid_lines(dark, bounds)?, grid_lines(transposed, bounds.transposed())?);
    let (fewer, more) = if columns.len() < rows.len() { (columns, rows) } else { (rows, columns) };
    let is_strip = fewer.len() >= LEAST_LINES_OF_A_STRIP[0] && more.len() >= LEAST_LINES_OF_A_STRIP[1];
    let module = narrowest_class(more.windows(2).map(|pair| pair[1] - pair[0]).collect(), 6);
    let is_dense =
        |lines: &[i32]| lines.windows(2).all(|pair| f64::from(pair[1] - pair[0]) <= LONGEST_RUN * module);
    ((fewer.len() >= LEAST_LINES || is_strip) && is_dense(&fewer) && is_dense(&more)).then_some(Barcode {
        bounds,
        module,
        scan: None,
    })
}

/// The columns in which nearly all the upright edges within `bounds` lie, if there are such.
fn grid_lines(mask: &Mask, bounds: Rect) -> Option<Vec<i32>> {
    let mut edges = vec![0; bounds.width() as usize + 1];
    for y in bounds.range(Axis::Along) {
        for run in mask.runs_within(y, bounds.range(Axis::Across)) {
            edges[(run.start - bounds.left) as usize] += 1;
            edges[(run.end - bounds.left) as usize] += 1;
        }
    }
    // Rounding spreads the edges of one grid line over two columns.
    let (mut lines, mut on_lines, mut x) = (Vec::new(), 0, 0);
    while x < edges.len() {
        let [here, next, after] = [0, 1, 2].map(|ahead| edges.get(x + ahead).copied().unwrap_or(0));
        if (next == 0 || here >= after) && here > 0 && 8 * (here + next) >= bounds.height() {
            lines.push(x as i32 + i32::from(next > here));
            on_lines += here + next;
            x += 1;
        }
        x += 1;
    }
    // Pairs of columns could cover any texture, so half of the columns also have to be nearly free of edges.
    let all_edges: i32 = edges.iter().sum();
    edges.sort_unstable();
    let in_quiet_columns: i32 = edges[..edges.len() * 2 / 5].iter().sum();
    // A code keeps 90% of its edges on the lines, and 4% at most in those columns.
    let is_grid = 10 * on_lines >= 9 * all_edges && 25 * in_quiet_columns <= all_edges;
    is_grid.then_some(lines)
}
