//! The job's document as a file with a name, which renderers need.

use std::fs::File;
use std::io::{self, BufRead, Read, Write};
use std::path::{Path, PathBuf};

use pj::cups::{Cancel, format};
use tempfile::NamedTempFile;

use super::error::{DocumentError, MOST_TEXT_BYTES};
use super::kind::Kind;
use crate::input::Input;

pub(crate) struct Spool {
    path: PathBuf,
    kind: Kind,
    was_text: bool,
    _copy: Option<NamedTempFile>,
}

impl Spool {
    /// `path` names `file`, if cupsd gave a name. Data from a pipe is copied to a temporary file.
    pub(crate) fn new(file: &File, path: Option<&Path>, cancel: &Cancel) -> Result<Self, DocumentError> {
        let mut input = Input::new(file, cancel);
        let head = format::read_head(&mut input)?;
        let stated = std::env::var("CONTENT_TYPE").ok();
        let kind = Kind::of(&head, stated.as_deref())?;
        let was_text = stated.is_some_and(|stated| stated.starts_with("text/"));
        // The resolved name begins with no dash, and means the same in a child, which "/dev/stdin" does not.
        if let Some(path) = path.and_then(|path| path.canonicalize().ok()).filter(|path| path.is_file()) {
            return Ok(Self { path, kind, was_text, _copy: None });
        }
        let mut copy = NamedTempFile::new().map_err(DocumentError::Temporary)?;
        let mut input = io::Cursor::new(head).chain(input);
        while let block @ [_, ..] = input.fill_buf()? {
            copy.write_all(block).map_err(DocumentError::Temporary)?;
            let len = block.len();
            input.consume(len);
        }
        Ok(Self { path: copy.path().to_owned(), kind, was_text, _copy: Some(copy) })
    }

    /// A PDF file that was made of the job's text.
    pub(crate) fn of_text(pdf: NamedTempFile) -> Self {
        Self { path: pdf.path().to_owned(), kind: Kind::Pdf, was_text: true, _copy: Some(pdf) }
    }

    /// A PNG file that was made of the job's picture.
    pub(super) fn of_png(png: NamedTempFile) -> Self {
        let kind = Kind::Picture(format::Picture::Png);
        Self { path: png.path().to_owned(), kind, was_text: false, _copy: Some(png) }
    }

    /// The same job, with `pdf` in place of its document.
    pub(super) fn with_pdf(&self, pdf: NamedTempFile) -> Self {
        Self { was_text: self.was_text, ..Self::of_text(pdf) }
    }

    /// Whether the job was plain text, before any filter.
    pub(crate) fn was_text(&self) -> bool {
        self.was_text
    }

    pub(crate) fn text_bytes(&self) -> Result<Vec<u8>, DocumentError> {
        let mut bytes = Vec::new();
        File::open(&self.path)?.take(MOST_TEXT_BYTES + 1).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > MOST_TEXT_BYTES { Err(DocumentError::TextTooLarge) } else { Ok(bytes) }
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    pub(crate) fn kind(&self) -> Kind {
        self.kind
    }
}
