//! Tells titles and comments from the row that names the objects.
//!
//! The printer does not say what its objects are called, so this goes by how the rows look.

use super::cells::Row;

/// What people and P-touch Editor often call an object.
const USUAL_NAMES: &str = "address adresse amount anschrift article artikel barcode cantidad city ciudad code \
    código company customer date datum description dirección fecha firma firstname id item lastname menge name \
    nom nombre number nummer order ort phone plz postcode precio preis price prix product produit qty quantity \
    quantité sku stadt straße street text texte texto ville vorname zip";
/// A column is known to hold numbers after this many.
const LEAST_NUMBERS: usize = 2;

/// Whether the first of `rows` looks more like the names of objects than `header` does.
pub(super) fn is_title(header: &Row, mut rows: impl Iterator<Item = Row>) -> bool {
    let Some(second) = rows.next() else { return false };
    if usual(&second) > usual(header) && 2 * usual(&second) >= second.cells.len() {
        return true;
    } else if usual(header) > 0 || second.cells.iter().any(|cell| cell.is_empty() || has_digit(cell)) {
        return false;
    }
    // Words above a column of numbers are its name.
    let (mut has_numbers, mut count) = (vec![true; second.cells.len()], 0);
    for row in rows {
        has_numbers.iter_mut().zip(&row.cells).for_each(|(all, cell)| *all &= has_digit(cell));
        count += 1;
    }
    count > 0 && header.cells.iter().any(|cell| is_date(cell))
        || count >= LEAST_NUMBERS && has_numbers.contains(&true)
}

/// How many cells of a row hold text. A comment counts as one, whatever delimiters it has.
pub(super) fn filled_cells(row: &Row) -> usize {
    if is_comment(row) { 1 } else { filled(row).count() }
}

/// Whether `above`, which has fewer filled cells than `header`, cannot be the true header of rows that are too long.
pub(super) fn is_plainly_title(above: &Row, header: &Row) -> bool {
    let has_names = filled(header).all(|cell| cell.contains(char::is_alphabetic));
    let differs = match filled_cells(above) {
        // A single column's cells may hold a comma and a space, as in "Doe, Jane".
        1 => !header.cells.iter().skip(1).all(|cell| cell.starts_with(' ')),
        _ => filled(above).any(|cell| has_digit(cell) && !is_usual_name(cell) || cell.ends_with(':')),
    };
    // A column may be called "# of boxes".
    let is_remark = is_comment(above) && (has_names || filled(above).count() < filled(header).count());
    usual(header) > usual(above) || usual(above) == 0 && (is_remark || has_names && differs)
}

pub(super) fn is_comment(row: &Row) -> bool {
    filled(row).next().is_some_and(|cell| cell.len() > 1 && cell.starts_with('#') || cell.starts_with("//"))
}

fn filled(row: &Row) -> impl Iterator<Item = &str> {
    row.cells.iter().map(|cell| cell.trim()).filter(|cell| !cell.is_empty())
}

fn usual(row: &Row) -> usize {
    row.cells.iter().filter(|cell| is_usual_name(cell)).count()
}

fn is_usual_name(cell: &str) -> bool {
    let word: String = cell.to_lowercase().chars().filter(|c| !" _-".contains(*c)).collect();
    USUAL_NAMES.split(' ').any(|name| name == word.trim_end_matches(|c: char| c.is_ascii_digit()))
}

fn has_digit(cell: &str) -> bool {
    cell.contains(|c: char| c.is_ascii_digit())
}

/// Four digits in a row are a year, and no object's number.
fn is_date(cell: &str) -> bool {
    cell.split(|c: char| !c.is_ascii_digit()).any(|digits| digits.len() == 4)
}
