//! `pjctl template print`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::value_parser;
use encoding_rs::Encoding;

use super::TemplateError;
use super::records::{Records, objects_in};
use super::rows::{self, Table};
use crate::pjctl::files::{Text, is_same_file, read_text};
use crate::pjctl::progress::Progress;
use crate::pjctl::session::{Session, SessionError, Target};
use crate::pjctl::settings::{Reader, Scope, tell};
use crate::pjctl::{Failure, complain, one_of};
use crate::protocol::pocketjet::CommandMode;
use crate::protocol::settings::{Assignment, CODE_PAGE, NATIONAL_SET, PREFIX};
use crate::protocol::template::{
    CodePage, DEFAULT_PREFIX, Dialect, Field, MAX_COPIES, MAX_TEMPLATE, NATIONAL_CODES,
};

#[derive(Debug, clap::Args)]
pub(in crate::pjctl) struct Print {
    /// The template's number in the printer, from 1 to 99
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(1..=i64::from(MAX_TEMPLATE)))]
    number: u8,
    /// Text for the object with this name or number; can be repeated. With --csv it goes into every print
    #[arg(long, value_name = "NAME=VALUE", value_parser = parse_field)]
    field: Vec<(String, String)>,
    /// How many of each print, from 1 to 999
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u16).range(1..=i64::from(MAX_COPIES)))]
    copies: u16,
    /// The space between the lines of an object, in dots from 0 to 255 [default: the template's own]
    #[arg(long, value_name = "DOTS")]
    line_spacing: Option<u8>,
    /// Print once for each row of this file, or - for standard input. Its first row names the objects
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Begin at this row, numbered as a spreadsheet shows it: the header is row 1
    #[arg(long, value_name = "ROW", requires = "csv")]
    from_row: Option<usize>,
    /// The row that names the objects. The rows above it, such as a title, are passed over [default: the first below any title]
    #[arg(long, value_name = "ROW", requires = "csv")]
    header_row: Option<usize>,
    /// The CSV file's delimiter: comma, semicolon, tab, pipe or any character [default: worked out from the file]
    #[arg(long, value_name = "NAME", requires = "csv", value_parser = rows::parse_delimiter)]
    delimiter: Option<u8>,
    /// The CSV file's encoding, such as windows-1250 [default: UTF-8, UTF-16 or else Windows-1252]
    #[arg(long, value_name = "NAME", requires = "csv", value_parser = parse_encoding)]
    encoding: Option<&'static Encoding>,
    /// The printer's code page, if it cannot be read from the printer [default: windows-1252]
    #[arg(long, value_name = "NAME", ignore_case = true, value_parser = one_of(CodePage::ALL.map(|it| (it.keyword(), it))))]
    code_page: Option<CodePage>,
    /// The printer's command prefix, if it cannot be read from the printer [default: ^]
    #[arg(long, value_name = "CHARACTER", value_parser = parse_prefix)]
    prefix: Option<u8>,
    #[command(flatten)]
    target: Target,
}

fn parse_field(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("give an object's name or number, \"=\" and the text")?;
    Ok((name.to_owned(), value.to_owned()))
}

fn parse_encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(name.as_bytes())
        .ok_or("give one such as utf-8, utf-16le, windows-1250, windows-1252 or macintosh")
}

fn parse_prefix(text: &str) -> Result<u8, String> {
    Assignment::new(PREFIX, text, None).map(|prefix| prefix.value[0]).map_err(|error| error.to_string())
}

impl Print {
    pub(super) fn run(self) -> Result<(), Failure> {
        let file = self.csv.as_deref().map(|path| Ok::<_, Failure>((path, self.read(path)?))).transpose()?;
        let table = file.as_ref().map(|(path, text)| self.table(path, text)).transpose()?;
        self.target.find()?.run(|session| {
            Scope::Template.check_model(session.machine)?;
            let mut reader = Reader::default();
            let dialect = self.dialect(session, &mut reader)?;
            if let Some((path, _)) = file.as_ref().filter(|(_, text)| text.is_guessed) {
                if dialect.code_page == CodePage::Windows1250 {
                    return Err(TemplateError::Ambiguous(path.into()).into());
                }
                complain(&format!("reading {path:?} as Windows-1252; --encoding names another"));
            }
            let records = Records::new(dialect, &self.field, table.as_ref(), self.from_row.unwrap_or(0))?;
            let (count, national_sign) = survey(&records)?;
            table.iter().for_each(|table| complain(&objects_in(table)));
            national_sign.map_or(Ok(()), |sign| warn_of_national_set(session, &mut reader, sign))?;
            session.prefix = dialect.prefix;
            session.post(CommandMode::Template, &dialect.opening());
            let result = self.print_all(session, dialect, &records, count);
            session.post(CommandMode::Template, &dialect.closing());
            result
        })
    }

    fn read(&self, path: &Path) -> Result<Text, Failure> {
        if self.target.destination.output.as_ref().is_some_and(|output| is_same_file(output, path)) {
            return Err(SessionError::OutputIsInput.into());
        }
        read_text(path, self.encoding)
    }

    fn table<'a>(&self, path: &Path, text: &'a Text) -> Result<Table<'a>, TemplateError> {
        let table = rows::parse(text, self.delimiter, self.header_row)
            .map_err(|error| TemplateError::Csv(path.to_owned(), error))?;
        match self.from_row {
            Some(from) if from > table.last_row => Err(TemplateError::PastEnd { from, last: table.last_row }),
            _ => Ok(table),
        }
    }

    fn dialect(&self, session: &mut Session, reader: &mut Reader) -> Result<Dialect, Failure> {
        let stored = reader.stored(session, CODE_PAGE)?.map(|value| CodePage::stored_as(&value));
        if let Some(stored) = stored.filter(|&stored| self.code_page.is_some_and(|given| given != stored)) {
            complain(&format!(
                "warning: the printer's code page is {}, so --code-page is not used",
                stored.keyword()
            ));
        }
        let prefix = reader.stored(session, PREFIX)?.and_then(|value| value.first().copied());
        Ok(Dialect {
            prefix: prefix.or(self.prefix).unwrap_or(DEFAULT_PREFIX),
            code_page: stored.or(self.code_page).unwrap_or(CodePage::Windows1252),
            max_object: session.machine.max_object(),
            line_spacing: self.line_spacing,
        })
    }

    fn print_all(
        &self,
        session: &mut Session,
        dialect: Dialect,
        records: &Records<'_>,
        count: u64,
    ) -> Result<(), Failure> {
        // With status, each copy is a print of its own, since a PocketJet is fed a sheet at a time.
        let has_status = session.has_status();
        let (prints, copies) = if has_status { (self.copies, 1) } else { (1, self.copies) };
        let total = count * u64::from(prints);
        let (progress, mut done, mut confirmed) = (Progress::start(total), 0, 0);
        let has_lines = progress.is_none() || !io::stdout().is_terminal();
        for record in records.iter() {
            let record = record?;
            for copies_done in 0..prints {
                let stopped = |cause, is_in_doubt| {
                    let advice = advice(record.row, copies_done, is_in_doubt, has_status);
                    TemplateError::Stopped { cause: Box::new(cause), advice }
                };
                session.wait_until_ready().map_err(|cause| stopped(cause, false))?;
                session.post(CommandMode::Template, &dialect.print(self.number, copies, &record.fields));
                let printed = session.deliver().and_then(|()| session.wait_until_printed());
                let is_confirmed = printed.map_err(|cause| stopped(cause, true))?;
                (done, confirmed) = (done + 1, confirmed + u64::from(is_confirmed));
                let row = record.row.map(|row| format!("row {row}"));
                // Beside the bar, only a print that the printer has failed to confirm gets a line.
                if has_lines || has_status && !is_confirmed {
                    let verb = if is_confirmed { "printed" } else { "sent" };
                    let place = row.as_ref().map(|row| format!(": {row}")).unwrap_or_default();
                    tell(session, &format!("{verb} {done} of {total}{place}"));
                }
                if let Some(progress) = &progress {
                    progress.step(row.unwrap_or_else(|| format!("copy {done}")));
                }
            }
        }
        if !has_lines {
            tell(session, &format!("sent all {total}, of which the printer has confirmed {confirmed}"));
        }
        Ok(())
    }
}

/// Checks every record before any is printed. Returns their number, and a sign that a national set may replace.
fn survey(records: &Records<'_>) -> Result<(u64, Option<char>), TemplateError> {
    records.iter().try_fold((0, None), |(count, sign), record| {
        let fields = record?.fields;
        let find = || fields.iter().flat_map(Field::codes).find(|code| NATIONAL_CODES.contains(code));
        Ok((count + 1, sign.or_else(|| find().map(char::from))))
    })
}

/// Where a job stopped, and how to go on.
fn advice(row: Option<usize>, copies_done: u16, is_in_doubt: bool, has_status: bool) -> String {
    let fate = if is_in_doubt { "may not have printed" } else { "was not printed" };
    let subject = match (row, copies_done) {
        (Some(row), 0) => format!("Row {row}"),
        (Some(row), _) => format!("Copy {} of row {row}", copies_done + 1),
        (None, 0) => "The template".to_owned(),
        (None, _) => format!("Copy {}", copies_done + 1),
    };
    let others = if has_status { "" } else { ", and those before it are unconfirmed" };
    match row {
        Some(row) if is_in_doubt => {
            format!(
                "{subject} {fate}{others}. See what came out; to resume with that row, add --from-row {row}"
            )
        }
        Some(row) => format!("{subject} {fate}{others}. To resume, add --from-row {row}"),
        None => format!("{subject} {fate}"),
    }
}

/// Which signs a set replaces was not available, so none can be refused.
fn warn_of_national_set(session: &mut Session, reader: &mut Reader, sign: char) -> Result<(), Failure> {
    if reader.stored(session, NATIONAL_SET)?.is_some_and(|set| set != [0]) {
        complain(&format!(
            "warning: the printer's national set may print signs such as {sign} as letters; \"pjctl template set national-set=usa\" stops that"
        ));
    }
    Ok(())
}
