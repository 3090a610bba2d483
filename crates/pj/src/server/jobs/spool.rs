//! Documents on their way to the disk, within the limits.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use flate2::write::{DeflateDecoder, MultiGzDecoder};
use serde::{Deserialize, Serialize};
use tempfile::NamedTempFile;

use crate::cups::format::{self, Format, read_head};
use crate::problem::Problem;
use crate::server::limits::{DOCUMENT_BYTES, SPOOL_BYTES};
use crate::server::store::{has_room, is_disk_full};
use crate::tr;

const GZIP_MAGIC: [u8; 3] = [0x1F, 0x8B, 0x08];

#[derive(Debug, thiserror::Error)]
#[error("{}", self.problem())]
pub(in crate::server) enum SpoolError {
    Empty,
    TooLarge,
    Full,
    Compression,
    Interrupted,
    Disk(io::Error),
}

impl SpoolError {
    pub(in crate::server) fn problem(&self) -> Problem {
        match self {
            Self::Empty => Problem::new(tr!("The file is empty"), tr!("Save or download it again")),
            Self::TooLarge => Problem::new(
                tr!("The document is larger than {limit} MiB", limit = DOCUMENT_BYTES >> 20),
                tr!("Print it in parts"),
            ),
            Self::Full => Problem::new(
                tr!("The server has no room for the document"),
                tr!("Send it again when the waiting jobs have printed"),
            ),
            Self::Compression => {
                Problem::new(tr!("The document's compression is damaged"), tr!("Send it again"))
            }
            Self::Interrupted => Problem::new(tr!("The document has stopped arriving"), tr!("Send it again")),
            Self::Disk(cause) => Problem::new(
                tr!("The server cannot store the document: {cause}", cause),
                tr!("Check its disk"),
            ),
        }
    }
}

impl From<io::Error> for SpoolError {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => Self::Full,
            _ if error.raw_os_error().is_some() => Self::Disk(error),
            _ => error.downcast().unwrap_or(Self::Compression),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::server) enum Compression {
    /// None is stated. A document that begins as gzip does is still unpacked.
    Unstated,
    Gzip,
    Deflate,
}

/// What the server has to know of a document. The filter tells the other kinds apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(in crate::server) enum Content {
    Raster,
    Pdf,
    Text,
    Other,
}

/// Bytes of the spool, which are given back when this is dropped.
#[derive(Debug)]
pub(in crate::server) struct Space {
    bytes: u64,
    used: Arc<AtomicU64>,
}

impl Space {
    /// Returns what all documents now take.
    fn grow(&mut self, bytes: u64) -> u64 {
        self.bytes += bytes;
        self.used.fetch_add(bytes, Ordering::Relaxed) + bytes
    }
}

impl Drop for Space {
    fn drop(&mut self) {
        self.used.fetch_sub(self.bytes, Ordering::Relaxed);
    }
}

pub(in crate::server) struct Spool {
    folder: PathBuf,
    used: Arc<AtomicU64>,
}

impl Spool {
    pub(in crate::server) fn new(folder: PathBuf) -> Self {
        Self { folder, used: Arc::default() }
    }

    /// Whether a document of that many `bytes` would be taken just now.
    pub(in crate::server) fn has_room(&self, bytes: u64) -> bool {
        self.used.load(Ordering::Relaxed) + bytes <= SPOOL_BYTES && has_room(&self.folder, bytes)
    }

    /// Stores a document that the server has made itself.
    pub(in crate::server) fn keep(&self, bytes: &[u8]) -> Result<Document, SpoolError> {
        let mut upload = self.upload(Compression::Unstated, bytes)?;
        upload.add(bytes)?;
        upload.finish(false)?.ok_or(SpoolError::Empty)
    }

    /// Counts a document that is on the disk already.
    pub(super) fn occupy(&self, bytes: u64) -> Space {
        let mut space = Space { bytes: 0, used: self.used.clone() };
        space.grow(bytes);
        space
    }

    /// `head` is the first bytes of the document, as it is sent.
    pub(in crate::server) fn upload(
        &self,
        compression: Compression,
        head: &[u8],
    ) -> Result<Upload, SpoolError> {
        let sink = Sink { file: NamedTempFile::new_in(&self.folder)?, space: self.occupy(0) };
        Ok(match compression {
            Compression::Deflate => Upload::Deflate(DeflateDecoder::new(sink)),
            Compression::Unstated if !head.starts_with(&GZIP_MAGIC) => Upload::Plain(sink),
            Compression::Gzip | Compression::Unstated => Upload::Gzip(Box::new(MultiGzDecoder::new(sink))),
        })
    }
}

pub(in crate::server) struct Sink {
    file: NamedTempFile,
    space: Space,
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let all = self.space.grow(bytes.len() as u64);
        if self.space.bytes > DOCUMENT_BYTES {
            return Err(io::Error::other(SpoolError::TooLarge));
        }
        if all > SPOOL_BYTES {
            return Err(io::Error::other(SpoolError::Full));
        }
        self.file.as_file().write_all(bytes)?;
        if is_disk_full(self.file.path()) { Err(io::Error::other(SpoolError::Full)) } else { Ok(bytes.len()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A document that is arriving. Its calls block, and dropping it deletes the file.
pub(in crate::server) enum Upload {
    Plain(Sink),
    Gzip(Box<MultiGzDecoder<Sink>>),
    Deflate(DeflateDecoder<Sink>),
}

impl Upload {
    pub(in crate::server) fn add(&mut self, bytes: &[u8]) -> Result<(), SpoolError> {
        Ok(match self {
            Self::Plain(sink) => sink.write_all(bytes),
            Self::Gzip(decoder) => decoder.write_all(bytes),
            Self::Deflate(decoder) => decoder.write_all(bytes),
        }?)
    }

    /// Returns `None` for a document without bytes. `is_text` is what the sender says of it.
    pub(in crate::server) fn finish(self, is_text: bool) -> Result<Option<Document>, SpoolError> {
        let Sink { file, space } = match self {
            Self::Plain(sink) => sink,
            Self::Gzip(decoder) => decoder.finish()?,
            Self::Deflate(decoder) => decoder.finish()?,
        };
        file.as_file().sync_data()?;
        let head = read_head(file.reopen()?)?;
        let content = match format::Content::of(&head, None) {
            _ if is_text => Content::Text,
            format::Content::Printable(format) if format.is_raster() => Content::Raster,
            format::Content::Printable(Format::Pdf) => Content::Pdf,
            _ => Content::Other,
        };
        Ok((space.bytes > 0).then_some(Document { file, space, content }))
    }
}

/// A whole document on the disk, which is deleted unless a job takes it.
#[derive(Debug)]
pub(in crate::server) struct Document {
    pub(super) file: NamedTempFile,
    pub(super) space: Space,
    pub(in crate::server) content: Content,
}

impl Document {
    pub(in crate::server) fn path(&self) -> &Path {
        self.file.path()
    }
}
