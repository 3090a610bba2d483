//! The pages of a job that have gone to the printer, in a file that outlasts the backend.
//!
//! Any doubt about the file means that the job starts at page 1.

use std::fs::{self, DirBuilder, File};
use std::io::{self, BufRead, BufReader, Read};
use std::ops::Range;
use std::os::unix::fs::{DirBuilderExt, FileExt, MetadataExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use std::time::{Duration, UNIX_EPOCH};

use log::debug;
use nix::fcntl::OFlag;
use nix::unistd::geteuid;

use crate::cups::Options;
use crate::handshake::{PageDigest, Recorded};
use crate::options::standard;

const FOLDER: &str = "printer-driver-pj";
const FORMAT: &str = "printer-driver-pj confirmed pages, format 2";
/// Its file is named after the `job-uuid` alone, and has only printed pages, without a mark.
const FORMAT_1: &str = "printer-driver-pj confirmed pages, format 1";
/// The page's number, length and checksum, each as eight hexadecimal digits, and its mark.
const LINE_BYTES: u64 = 29;
const MAX_PAGES: u64 = 1_000_000;
const MAX_AGE: Duration = Duration::from_secs(30 * 24 * 60 * 60);
/// A change of these can put another page in a place, even one with the same dots.
const PAGE_CHOICES: [&str; 7] = [
    "page-ranges",
    "page-set",
    "outputorder",
    "page-delivery",
    "Collate",
    "multiple-document-handling",
    "number-up",
];

#[derive(Debug)]
pub(super) struct Record {
    path: PathBuf,
    file: File,
    head: String,
    pages: Vec<Recorded>,
    /// It had pages, but of another choice of pages or copies.
    is_outdated: bool,
}

impl Record {
    /// `None` for a job without a `job-uuid`, or if the record cannot be kept.
    ///
    /// A client may choose the uuid, so the record also goes by the job's `id` and its time of creation.
    pub(super) fn open(cache: &Path, id: u32, options: &Options, copies: u32) -> Option<Self> {
        let uuid = options.get("job-uuid")?.trim_start_matches("urn:uuid:");
        if uuid.is_empty() || !uuid.chars().all(|c| c.is_ascii_alphanumeric() || c == '-') {
            return None;
        }
        let created = options.get("time-at-creation").and_then(|time| time.parse().ok()).unwrap_or(0_u64);
        let choices = PAGE_CHOICES.map(|name| options.get(name).unwrap_or_default()).join("\n");
        let choices = format!("{copies} {:08x}", crc32fast::hash(choices.as_bytes()));
        let open = || {
            let folder = own_folder(cache)?;
            let (path, old_path) = (folder.join(format!("{uuid}.{id}")), folder.join(uuid));
            let (file, job) = (own_file(&path, true)?, format!("{FORMAT}\n{uuid} {id} {created} "));
            let was_written_for_job = |file: &File| {
                let written = file.metadata().and_then(|it| it.modified());
                written
                    .is_ok_and(|time| time.duration_since(UNIX_EPOCH).is_ok_and(|it| it.as_secs() >= created))
            };
            let old = own_file(&old_path, false).ok().filter(was_written_for_job);
            let stored = read(&file, &job, None)
                .or_else(|| read(old.as_ref()?, &format!("{FORMAT_1}\n{uuid} "), Some(true)));
            let (stored_choices, pages) =
                stored.filter(|_| standard::switch(options, "Resume") != Some(false)).unwrap_or_default();
            let is_outdated = !pages.is_empty() && stored_choices != choices;
            let pages = if is_outdated { Vec::new() } else { pages };
            let record = Self { path, file, head: format!("{job}{choices}\n"), pages, is_outdated };
            record.file.write_all_at(record.head.as_bytes(), 0)?;
            record.write(0..record.pages.len(), !record.pages.is_empty())?;
            if old.is_some() {
                fs::remove_file(old_path)?;
            }
            io::Result::Ok(record)
        };
        open().inspect_err(|error| debug!("Confirmed pages cannot be recorded: {error}")).ok()
    }

    pub(super) fn pages(&self) -> &[Recorded] {
        &self.pages
    }

    pub(super) fn is_outdated(&self) -> bool {
        self.is_outdated
    }

    /// A page in doubt is not worth the wait for the disk, since losing its line costs only a warning.
    pub(super) fn store(&mut self, page: u64, recorded: Recorded) {
        recorded.enter(page, &mut self.pages);
        let end = self.pages.len().min(page as usize);
        if let Err(error) = self.write(end - 1..end, recorded.is_printed) {
            debug!("Page {page} cannot be recorded: {error}");
        }
    }

    /// Writes the lines with these `indices`, and cuts off any after the last page.
    fn write(&self, indices: Range<usize>, must_last: bool) -> io::Result<()> {
        let offset = |index: usize| self.head.len() as u64 + index as u64 * LINE_BYTES;
        self.file.set_len(offset(self.pages.len()))?;
        for index in indices {
            self.file.write_all_at(
                format!("{}\n", line_of(index + 1, self.pages[index])).as_bytes(),
                offset(index),
            )?;
        }
        if must_last { self.file.sync_data() } else { Ok(()) }
    }

    /// The record of a job that `is_finished` goes, so that a restart prints all of the job.
    pub(super) fn close(self, is_finished: bool) {
        if is_finished || self.pages.is_empty() {
            let _ = self.file.set_len(0).and_then(|()| self.file.sync_data());
            let _ = fs::remove_file(&self.path);
        }
    }
}

fn is_ours(metadata: &fs::Metadata) -> bool {
    metadata.uid() == geteuid().as_raw()
}

fn foreign() -> io::Error {
    io::Error::other("the record or its folder belongs to another user")
}

fn own_folder(cache: &Path) -> io::Result<PathBuf> {
    let folder = cache.join(FOLDER);
    let _ = DirBuilder::new().mode(0o700).create(&folder);
    Some(fs::symlink_metadata(&folder)?).filter(|it| it.is_dir() && is_ours(it)).ok_or_else(foreign)?;
    prune(&folder);
    Ok(folder)
}

/// It has to be writable, since a record that could not be emptied would skip the pages of a finished job.
fn own_file(path: &Path, may_create: bool) -> io::Result<File> {
    let flags = OFlag::O_NOFOLLOW | OFlag::O_NONBLOCK;
    let file = File::options()
        .read(true)
        .write(true)
        .create(may_create)
        .mode(0o600)
        .custom_flags(flags.bits())
        .open(path)?;
    Some(file.metadata()?).filter(|it| it.is_file() && is_ours(it)).ok_or_else(foreign)?;
    Ok(file)
}

/// The rest of the head after `job`, and the pages up to the first line that is not as it was written.
///
/// `unmarked` says whether the pages have printed, for a format whose lines do not.
fn read(file: &File, job: &str, unmarked: Option<bool>) -> Option<(String, Vec<Recorded>)> {
    let mut lines = BufReader::new(file.take(MAX_PAGES * LINE_BYTES)).lines().map_while(Result::ok);
    let choices = format!("{}\n{}", lines.next()?, lines.next()?).strip_prefix(job)?.to_owned();
    let parse = |(page, line): (usize, String)| {
        let number = |index: usize| u32::from_str_radix(line.split(' ').nth(index)?, 16).ok();
        let digest = PageDigest { len: number(1)?, crc32: number(2)? };
        let recorded = Recorded { digest, is_printed: unmarked.unwrap_or(line.ends_with('+')) };
        let written = line_of(page, recorded);
        (line == if unmarked.is_some() { written.trim_end_matches([' ', '+']) } else { &written })
            .then_some(recorded)
    };
    Some((choices, (1..).zip(lines).map_while(parse).collect()))
}

fn line_of(page: usize, Recorded { digest, is_printed }: Recorded) -> String {
    format!("{page:08x} {:08x} {:08x} {}", digest.len, digest.crc32, if is_printed { '+' } else { '?' })
}

/// Removes the records that cancelled jobs have left.
fn prune(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let age = entry.metadata().and_then(|it| it.modified()).ok().and_then(|time| time.elapsed().ok());
        if age.is_some_and(|age| age > MAX_AGE) {
            let _ = fs::remove_file(entry.path());
        }
    }
}

#[cfg(test)]
mod tests {
    use std::time::SystemTime;

    use tempfile::{TempDir, tempdir};

    use super::*;

    const FORMAT_1: &str = include_str!("../../../../tests/fixtures/confirmed-pages-format-1");
    const FIXTURE: &str = include_str!("../../../../tests/fixtures/confirmed-pages-format-2");
    const UUID: &str = "0b6a3e52-7c1d-3f48-5a90-d2e4c6b8f017";
    const PAGES: [Recorded; 3] = [
        Recorded { digest: PageDigest { len: 0x3_74E5, crc32: 0x1A2B_3C4D }, is_printed: true },
        Recorded { digest: PageDigest { len: 0x2_0000, crc32: 0xFFEE_0001 }, is_printed: false },
        Recorded { digest: PageDigest { len: 0x100, crc32: 0x0000_0002 }, is_printed: true },
    ];

    fn cache_with(text: &str) -> (TempDir, PathBuf) {
        let cache = tempdir().unwrap();
        let path = cache.path().join(FOLDER).join(format!("{UUID}.7"));
        fs::create_dir(path.parent().unwrap()).and_then(|()| fs::write(&path, text)).unwrap();
        (cache, path)
    }

    fn options(more: &str) -> Options {
        Options::parse(&format!("job-uuid=urn:uuid:{UUID} time-at-creation=1700000000 {more}"))
    }

    fn open(cache: &TempDir, more: &str, copies: u32) -> Option<Record> {
        Record::open(cache.path(), 7, &options(more), copies)
    }

    #[test]
    fn format_2_is_read_and_written() {
        assert_eq!(open(&cache_with(FIXTURE).0, "job-priority=9", 1).unwrap().pages(), PAGES);
        let (cache, path) = cache_with("");
        let mut record = open(&cache, "", 1).unwrap();
        let in_doubt = Recorded { is_printed: false, ..PAGES[0] };
        for (page, recorded) in
            [(1, PAGES[2]), (2, PAGES[2]), (1, in_doubt), (2, PAGES[1]), (3, PAGES[2]), (1, PAGES[0])]
        {
            record.store(page, recorded);
        }
        assert_eq!(fs::read_to_string(&path).unwrap(), FIXTURE);
        record.close(true);
        assert!(!path.exists());
    }

    #[test]
    fn format_1_goes_on_as_format_2_unless_it_is_older_than_the_job() {
        let printed = [PAGES[0], Recorded { is_printed: true, ..PAGES[1] }];
        for (more, pages) in [("", &printed[..]), ("time-at-creation=99999999999", &[])] {
            let (cache, path) = cache_with("");
            fs::write(path.with_file_name(UUID), FORMAT_1).unwrap();
            (0..2).for_each(|_| assert_eq!(open(&cache, more, 1).unwrap().pages(), pages));
            assert_eq!(path.with_file_name(UUID).exists(), pages.is_empty());
        }
    }

    #[test]
    fn a_new_job_with_the_same_uuid_inherits_nothing_and_spoils_nothing() {
        let (cache, _) = cache_with(FIXTURE);
        assert_eq!(Record::open(cache.path(), 8, &options(""), 1).unwrap().pages(), []);
        assert_eq!(open(&cache, "", 1).unwrap().pages(), PAGES);
        let with_same_id = open(&cache, "time-at-creation=1700000001", 1).unwrap();
        assert!(with_same_id.pages().is_empty() && !with_same_id.is_outdated());
    }

    #[test]
    fn another_choice_of_pages_starts_at_page_1() {
        for (options, copies) in
            [("page-ranges=2-3", 1), ("outputorder=reverse", 1), ("Resume=OFF", 1), ("", 2)]
        {
            let record = open(&cache_with(FIXTURE).0, options, copies).unwrap();
            assert_eq!(
                (record.pages(), record.is_outdated()),
                (&[][..], options != "Resume=OFF"),
                "{options}"
            );
        }
    }

    #[test]
    fn a_damaged_or_foreign_record_counts_only_up_to_the_damage() {
        for (from, to, pages) in [
            ("format 2", "format 3", 0),
            ("0b6a", "ffff", 0),
            ("00000001 ", "", 0),
            ("\n00000002 ", "\n00000003 ", 1),
            (" ?\n", "\n", 1),
        ] {
            let record = open(&cache_with(&FIXTURE.replace(from, to)).0, "", 1).unwrap();
            assert_eq!(record.pages(), &PAGES[..pages], "{from}");
        }
    }

    #[test]
    fn a_link_or_a_name_that_leaves_the_folder_is_no_record() {
        let (cache, path) = cache_with(FIXTURE);
        fs::rename(&path, cache.path().join("other")).unwrap();
        std::os::unix::fs::symlink("../other", &path).unwrap();
        assert!(open(&cache, "", 1).is_none() && open(&cache, "job-uuid=../other", 1).is_none());
    }

    #[test]
    fn a_record_is_pruned_after_30_days() {
        for (days, is_kept) in [(29, true), (31, false)] {
            let (cache, path) = cache_with(FIXTURE);
            File::open(&path)
                .unwrap()
                .set_modified(SystemTime::now() - Duration::from_secs(days * 86_400))
                .unwrap();
            open(&cache, "job-uuid=another", 1).unwrap();
            assert_eq!(path.exists(), is_kept);
        }
    }
}
