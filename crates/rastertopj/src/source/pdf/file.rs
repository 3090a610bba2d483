//! One PDF file, with a worker that is started again if it dies.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use pj::cups::Cancel;
use serde::de::DeserializeOwned;
use tempfile::NamedTempFile;

use super::protocol::{Opened, Request};
use super::worker::{Answer, Worker};
use crate::pixels::SharedPages;
use crate::source::error::DocumentError;

/// What all the files of a job share.
#[derive(Clone)]
pub(super) struct Surroundings<'a> {
    pub(super) memory: Rc<SharedPages>,
    pub(super) cancel: &'a Cancel,
}

pub(super) struct PdfFile<'a> {
    worker: Worker<'a>,
    surroundings: Surroundings<'a>,
    pub(super) path: PathBuf,
    pub(super) pages: u32,
    pub(super) is_placeholder: bool,
    /// The file at `path`, if it is not the job's own.
    pub(super) copy: Option<NamedTempFile>,
}

impl<'a> PdfFile<'a> {
    /// Opens the file as it is meant for paper, which may take a copy.
    pub(super) fn open(path: &Path, surroundings: &Surroundings<'a>) -> Answer<Self> {
        Ok(match Self::open_as_it_is(path, surroundings)? {
            Ok((_, Some(update))) => {
                let mut copy = NamedTempFile::new().map_err(DocumentError::Temporary)?;
                let copied = io::copy(&mut File::open(path)?, &mut copy);
                copied.and_then(|_| copy.write_all(&update)).map_err(DocumentError::Temporary)?;
                Self::open_copy(copy, surroundings)?
            }
            opened => opened.map(|(file, _)| file),
        })
    }

    pub(super) fn open_copy(copy: NamedTempFile, surroundings: &Surroundings<'a>) -> Answer<Self> {
        Ok(Self::open_as_it_is(copy.path(), surroundings)?.map(|(file, _)| Self { copy: Some(copy), ..file }))
    }

    fn open_as_it_is(path: &Path, surroundings: &Surroundings<'a>) -> Answer<(Self, Option<Vec<u8>>)> {
        let mut worker = Worker::start(path, &surroundings.memory, surroundings.cancel)?;
        Ok(worker.answer()?.map(|Opened { pages, is_placeholder, update }| {
            (
                Self {
                    worker,
                    surroundings: surroundings.clone(),
                    path: path.to_owned(),
                    pages,
                    is_placeholder,
                    copy: None,
                },
                update,
            )
        }))
    }

    pub(super) fn ask<T: DeserializeOwned>(&mut self, request: Request) -> Answer<T> {
        if !self.worker.is_alive() {
            match Self::open_as_it_is(&self.path, &self.surroundings)? {
                Ok((file, _)) => self.worker = file.worker,
                Err(doubt) => return Ok(Err(doubt)),
            }
        }
        self.worker.ask(request)
    }
}
