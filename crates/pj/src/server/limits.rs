//! What one client can make the server do. `docs/sharing.md` lists the same limits.

use std::time::Duration;

const MIB: u64 = 1 << 20;

/// The attributes of a request, without its document.
pub(super) const REQUEST_BYTES: usize = 64 * 1024;
/// Collections within collections. `media-col` needs two.
pub(super) const NESTING: usize = 8;
/// A document as it is sent, and again after decompression.
pub(super) const DOCUMENT_BYTES: u64 = 256 * MIB;
/// All waiting documents together.
pub(super) const SPOOL_BYTES: u64 = 1024 * MIB;
/// A document is refused unless this much of the disk stays free, for the records of the accepted jobs.
pub(super) const SPARE_DISK_BYTES: u64 = MIB / 4;
/// Validate-Job passes only if a document of this size has room. Android does not notice a later refusal.
pub(super) const USUAL_DOCUMENT_BYTES: u64 = MIB;
pub(super) const QUEUED_JOBS: usize = 500;
/// The ended jobs that are remembered.
pub(super) const ENDED_JOBS: usize = 500;
pub(super) const COPIES: u32 = 999;
/// The warnings that one job keeps.
pub(super) const WARNINGS: usize = 20;

pub(super) const CONNECTIONS: usize = 256;
pub(super) const CONNECTIONS_OF_ONE_ADDRESS: usize = 64;
/// For a TLS handshake, for the head of a request, and between two requests.
pub(super) const IDLE: Duration = Duration::from_secs(30);
/// Between two parts of a document, which a phone may still be rendering.
pub(super) const PAUSE_IN_DOCUMENT: Duration = Duration::from_secs(120);
pub(super) const CONNECTION_AGE: Duration = Duration::from_secs(60 * 60);
/// For a request of the API that waits for its job.
pub(super) const WAIT: Duration = Duration::from_secs(10 * 60);
/// Between Create-Job and its document.
pub(super) const OPEN_JOB: Duration = Duration::from_secs(240);

/// For each process that reads a document.
pub(super) const CHILD_MEMORY_BYTES: u64 = 1024 * MIB;
pub(super) const CHILD_PROCESSOR_TIME: Duration = Duration::from_secs(600);

pub(super) const PREVIEWS: usize = 8;
pub(super) const PREVIEW_PAGES: usize = 10;
pub(super) const PREVIEW_TIME: Duration = Duration::from_secs(60);
pub(super) const PREVIEW_AGE: Duration = Duration::from_secs(15 * 60);
