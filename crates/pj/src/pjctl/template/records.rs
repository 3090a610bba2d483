//! The user's text in the printer's code page, all of it checked before any is printed.

use super::TemplateError;
use super::rows::Table;
use crate::cups::Quoted;
use crate::protocol::template::{Dialect, Field, FieldError, Object};

/// The text of one print.
#[derive(Debug)]
pub(super) struct Record {
    /// `None` without a CSV file.
    pub(super) row: Option<usize>,
    pub(super) fields: Vec<Field>,
}

fn shown(name: &str) -> String {
    Quoted(&name.replace(char::is_control, " ")).to_string()
}

/// `constants` go into every record.
pub(super) fn convert(
    dialect: Dialect,
    constants: &[(String, String)],
    table: Option<&Table>,
) -> Result<Vec<Record>, TemplateError> {
    let mut seen = Vec::new();
    let mut claim =
        |name: &str, place: &dyn Fn(FieldError) -> TemplateError| -> Result<Object, TemplateError> {
            let object = dialect.object(name).map_err(place)?;
            if seen.contains(&object) {
                return Err(TemplateError::Twice(name.replace(char::is_control, " ")));
            }
            seen.push(object.clone());
            Ok(object)
        };
    let mut shared = Vec::new();
    for (name, text) in constants {
        let place = |cause| TemplateError::Field { place: format!("--field {}", shown(name)), cause };
        shared.push(dialect.field(claim(name, &place)?, text).map_err(place)?);
    }
    let Some(Table { header, rows }) = table else { return Ok(vec![Record { row: None, fields: shared }]) };

    let place = |row: usize, index: usize| {
        move |cause| {
            let place = format!("row {row}, column {} ({})", index + 1, shown(&header.cells[index]));
            TemplateError::Field { place, cause }
        }
    };
    let mut columns = Vec::new();
    for (index, name) in header.cells.iter().enumerate().filter(|(_, name)| !name.is_empty()) {
        columns.push((index, claim(name, &place(header.number, index))?));
    }
    let records = rows.iter().map(|row| {
        let own = columns.iter().map(|(index, object)| {
            dialect.field(object.clone(), &row.cells[*index]).map_err(place(row.number, *index))
        });
        let fields = shared.iter().cloned().map(Ok).chain(own).collect::<Result<_, _>>()?;
        Ok(Record { row: Some(row.number), fields })
    });
    records.collect()
}
