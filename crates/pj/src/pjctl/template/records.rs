//! The user's text in the printer's code page.

use super::TemplateError;
use super::cells::Row;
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

/// Makes the records of a job, as often as they are needed.
pub(super) struct Records<'a> {
    dialect: Dialect,
    /// These go into every record.
    constants: Vec<Field>,
    table: Option<&'a Table<'a>>,
    /// The index and the object of each column that has a name.
    columns: Vec<(usize, Object)>,
    first_row: usize,
}

impl<'a> Records<'a> {
    pub(super) fn new(
        dialect: Dialect,
        constants: &[(String, String)],
        table: Option<&'a Table<'a>>,
        first_row: usize,
    ) -> Result<Self, TemplateError> {
        let mut seen = Vec::new();
        let mut claim = |name: &str, object: Object| {
            if seen.contains(&object) {
                return Err(TemplateError::Twice(name.replace(char::is_control, " ")));
            }
            seen.push(object.clone());
            Ok(object)
        };
        let mut records = Self { dialect, constants: Vec::new(), table, columns: Vec::new(), first_row };
        for (name, text) in constants {
            let place = |cause| TemplateError::Field { place: format!("--field {}", shown(name)), cause };
            let object = claim(name, dialect.object(name).map_err(place)?)?;
            records.constants.push(dialect.field(object, text).map_err(place)?);
        }
        let Some(Table { header, .. }) = table else { return Ok(records) };
        for (index, name) in header.cells.iter().enumerate().filter(|(_, name)| !name.is_empty()) {
            let object =
                dialect.object(name).map_err(|cause| in_cell(header, header.number, index, cause))?;
            records.columns.push((index, claim(name, object)?));
        }
        Ok(records)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = Result<Record, TemplateError>> {
        let alone = self.table.is_none().then(|| Ok(Record { row: None, fields: self.constants.clone() }));
        let of_rows = self.table.into_iter().flat_map(move |table| {
            table
                .rows()
                .filter(|row| row.number >= self.first_row)
                .map(|row| self.of_row(&table.header, &row))
        });
        alone.into_iter().chain(of_rows)
    }

    fn of_row(&self, header: &Row, row: &Row) -> Result<Record, TemplateError> {
        let own = self.columns.iter().map(|(index, object)| {
            let field = self.dialect.field(object.clone(), &row.cells[*index]);
            field.map_err(|cause| in_cell(header, row.number, *index, cause))
        });
        let fields = self.constants.iter().cloned().map(Ok).chain(own).collect::<Result<_, _>>()?;
        Ok(Record { row: Some(row.number), fields })
    }
}

fn in_cell(header: &Row, row: usize, index: usize, cause: FieldError) -> TemplateError {
    let place = format!("row {row}, column {} ({})", index + 1, shown(&header.cells[index]));
    TemplateError::Field { place, cause }
}

/// Says which objects a file fills, so that a misread header shows before the paper does.
pub(super) fn objects_in(Table { header, title_rows, .. }: &Table<'_>) -> String {
    let names: Vec<_> = header.cells.iter().filter(|name| !name.is_empty()).map(|name| shown(name)).collect();
    let noun = if names.len() == 1 { "object" } else { "objects" };
    let title = match title_rows {
        None => String::new(),
        Some([first, last]) if first == last => format!("row {first} is passed over as a title, and "),
        Some([first, last]) => format!("rows {first} to {last} are passed over as a title, and "),
    };
    format!("{title}row {} names the {noun} {}", header.number, names.join(", "))
}
