//! The body of a request, read within the limits.

use std::time::Duration;

use http_body_util::BodyExt;
use hyper::body::{Bytes, Incoming};
use tokio::task::spawn_blocking;
use tokio::time::timeout;

use super::jobs::{Compression, Document, Spool, SpoolError, Upload};
use super::limits::{DOCUMENT_BYTES, IDLE, PAUSE_IN_DOCUMENT, REQUEST_BYTES};

/// A document goes to the disk in blocks of this size, since each write takes a turn on another thread.
const BLOCK_BYTES: usize = 256 * 1024;
/// How long the rest of a refused request is read. Closing on unread data would lose the client our answer.
const DRAINING: Duration = Duration::from_secs(1);

pub(super) struct Body {
    incoming: Incoming,
    /// What has arrived and has not been taken.
    pending: Vec<u8>,
    received: u64,
    has_ended: bool,
}

impl Body {
    pub(super) fn new(incoming: Incoming) -> Self {
        Self { incoming, pending: Vec::new(), received: 0, has_ended: false }
    }

    async fn read_more(&mut self, patience: Duration) -> Result<(), SpoolError> {
        let frame = timeout(patience, self.incoming.frame()).await.map_err(|_| SpoolError::Interrupted)?;
        self.has_ended = frame.is_none();
        let frame = frame.transpose().map_err(|_| SpoolError::Interrupted)?;
        let bytes: Bytes = frame.and_then(|frame| frame.into_data().ok()).unwrap_or_default();
        self.received += bytes.len() as u64;
        self.pending.extend_from_slice(&bytes);
        if self.received > DOCUMENT_BYTES + REQUEST_BYTES as u64 { Err(SpoolError::TooLarge) } else { Ok(()) }
    }

    /// The start of the body, as soon as `length` knows how long that is. If it never does, this is as much
    /// as has come within the limits, which is more than [`REQUEST_BYTES`] for a body that is too long.
    pub(super) async fn head(&mut self, mut length: impl FnMut(&[u8]) -> Option<usize>) -> Vec<u8> {
        loop {
            let len = length(&self.pending);
            if len.is_some()
                || self.has_ended
                || self.pending.len() > REQUEST_BYTES
                || self.read_more(IDLE).await.is_err()
            {
                return self.pending.drain(..len.unwrap_or(self.pending.len())).collect();
            }
        }
    }

    /// Stores the rest as a document. `on_progress` is called whenever some of it has come.
    pub(super) async fn document(
        &mut self,
        spool: &Spool,
        (compression, is_text): (Compression, bool),
        on_progress: impl Fn(),
    ) -> Result<Option<Document>, SpoolError> {
        let mut upload: Option<Upload> = None;
        loop {
            while !self.has_ended && self.pending.len() < BLOCK_BYTES {
                self.read_more(PAUSE_IN_DOCUMENT).await?;
                on_progress();
            }
            let block = std::mem::take(&mut self.pending);
            let mut open = match upload {
                Some(open) => open,
                None if block.is_empty() => return Ok(None),
                None => spool.upload(compression, &block)?,
            };
            if self.has_ended {
                return off_thread(move || open.add(&block).and_then(|()| open.finish(is_text))).await;
            }
            upload = Some(off_thread(move || open.add(&block).map(|()| open)).await?);
        }
    }

    pub(super) async fn drain(mut self) {
        let rest = async {
            while !self.has_ended && self.read_more(DRAINING).await.is_ok() {
                self.pending.clear()
            }
        };
        let _ = timeout(DRAINING, rest).await;
    }
}

async fn off_thread<T: Send + 'static>(
    work: impl FnOnce() -> Result<T, SpoolError> + Send + 'static,
) -> Result<T, SpoolError> {
    spawn_blocking(work).await.map_err(|_| SpoolError::Interrupted)?
}
