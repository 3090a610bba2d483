//! Tells a title that fills every column from the row that names the objects.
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
    let usual = |row: &Row| row.cells.iter().filter(|cell| is_usual_name(cell)).count();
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
