//! The state folder. `docs/development/architecture.md` describes its files.

use std::collections::BTreeMap;
use std::fs::{self, DirBuilder, File};
use std::io::{self, ErrorKind, Write};
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};

use nix::fcntl::{Flock, FlockArg};
use ring::rand::{SecureRandom, SystemRandom};
use serde::{Deserialize, Serialize};
use tempfile::NamedTempFile;

use super::limits::SPARE_DISK_BYTES;

const FORMAT: u32 = 2;
const SETTINGS: &str = "server.json";

#[derive(Debug, thiserror::Error)]
pub(super) enum StoreError {
    #[error("cannot use {0:?}: {1}; give --state a folder that you can write to, on a disk with room")]
    Io(PathBuf, io::Error),
    #[error("another pj-server is using {0:?}; stop it, or give --state another folder")]
    InUse(PathBuf),
    #[error("{0:?} is damaged ({1}); restore it, or remove it and add the printer again on each client")]
    Damaged(PathBuf, String),
    #[error("{0:?} has format {1}, and this release reads format {FORMAT}; install the later release again")]
    LaterFormat(PathBuf, u32),
    #[error("{0:?} holds other files; give --state a new or empty folder")]
    Foreign(PathBuf),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Settings {
    format: u32,
    uuid: String,
    /// It tells the printer's usual name from that of a like machine. Format 1 has none, and since clients
    /// find a printer by its name, such a folder never gets one.
    name_suffix: Option<String>,
    #[serde(flatten)]
    choices: Choices,
}

/// What the owner has chosen, in the words of the PPD. Format 1 has only `paper` and `reported_paper`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Choices {
    /// The size that someone has said is loaded.
    pub(super) paper: Option<String>,
    pub(super) paper_type: Option<String>,
    /// The size that an RJ last reported.
    pub(super) reported_paper: Option<String>,
    pub(super) own_sizes: Vec<String>,
    /// The defaults of all other options.
    pub(super) options: BTreeMap<String, String>,
}

pub(super) struct Store {
    folder: PathBuf,
    settings: Settings,
    _lock: Flock<File>,
}

impl Store {
    pub(super) fn open(folder: &Path) -> Result<Self, StoreError> {
        let failed = |error| StoreError::Io(folder.to_owned(), error);
        let make = |path: &Path| DirBuilder::new().recursive(true).mode(0o700).create(path).map_err(failed);
        make(folder)?;
        let (folder, lock) = (folder.canonicalize().map_err(failed)?, File::open(folder).map_err(failed)?);
        let lock = Flock::lock(lock, FlockArg::LockExclusiveNonblock)
            .map_err(|_| StoreError::InUse(folder.clone()))?;
        let (path, scratch) = (folder.join(SETTINGS), folder.join("scratch"));
        let (settings, is_new) = match fs::read(&path) {
            Ok(bytes) => (parse_settings(&bytes, &path)?, false),
            // The scratch folder is emptied at every start, so it must be ours.
            Err(_) if scratch.exists() && !folder.join("jobs").exists() => {
                return Err(StoreError::Foreign(folder));
            }
            Err(error) if error.kind() == ErrorKind::NotFound => {
                let uuid = new_uuid().map_err(failed)?;
                let name_suffix = Some(uuid[..4].to_owned());
                (Settings { format: FORMAT, uuid, name_suffix, choices: Choices::default() }, true)
            }
            Err(error) => return Err(failed(error)),
        };
        let store = Self { folder, settings, _lock: lock };
        let _ = fs::remove_dir_all(scratch);
        [store.jobs(), store.cache(), store.scratch()].iter().try_for_each(|path| make(path))?;
        if is_new {
            store.save(&Choices::default()).map_err(failed)?;
        }
        Ok(store)
    }

    pub(super) fn uuid(&self) -> &str {
        &self.settings.uuid
    }

    pub(super) fn name_suffix(&self) -> Option<&str> {
        self.settings.name_suffix.as_deref()
    }

    /// Those that were saved when the server started.
    pub(super) fn first_choices(&self) -> Choices {
        self.settings.choices.clone()
    }

    pub(super) fn save(&self, choices: &Choices) -> io::Result<()> {
        let settings = Settings { format: FORMAT, choices: choices.clone(), ..self.settings.clone() };
        self.write(&self.folder.join(SETTINGS), &serde_json::to_vec_pretty(&settings)?)
    }

    pub(super) fn key_file(&self) -> PathBuf {
        self.folder.join("key.pem")
    }

    pub(super) fn jobs(&self) -> PathBuf {
        self.folder.join("jobs")
    }

    /// Where the backend records the pages that the printer has confirmed.
    pub(super) fn cache(&self) -> PathBuf {
        self.folder.join("cache")
    }

    /// For files that need not outlast the server.
    pub(super) fn scratch(&self) -> PathBuf {
        self.folder.join("scratch")
    }

    /// Replaces a file, so that after a power cut it is either the old one or the new one.
    pub(super) fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        let mut file = NamedTempFile::new_in(self.scratch())?;
        file.write_all(bytes)?;
        file.as_file().sync_data()?;
        file.persist(path)?;
        File::open(path.parent().unwrap_or(&self.folder))?.sync_all()
    }

    pub(super) fn is_disk_full(&self) -> bool {
        is_disk_full(&self.folder)
    }
}

pub(super) fn is_disk_full(path: &Path) -> bool {
    !has_room(path, 0)
}

/// Whether the disk of `path` takes that many more `bytes`.
pub(super) fn has_room(path: &Path, bytes: u64) -> bool {
    let free =
        |disk: nix::sys::statvfs::Statvfs| (disk.blocks_available() as u128) * (disk.fragment_size() as u128);
    !nix::sys::statvfs::statvfs(path).is_ok_and(|disk| free(disk) < (SPARE_DISK_BYTES + bytes).into())
}

fn parse_settings(bytes: &[u8], path: &Path) -> Result<Settings, StoreError> {
    let damaged = |cause: &dyn std::fmt::Display| StoreError::Damaged(path.to_owned(), cause.to_string());
    let value: serde_json::Value = serde_json::from_slice(bytes).map_err(|error| damaged(&error))?;
    if let Some(format) = value["format"].as_u64().filter(|&format| format > FORMAT.into()) {
        return Err(StoreError::LaterFormat(path.to_owned(), format.try_into().unwrap_or(u32::MAX)));
    }
    let settings: Settings = serde_json::from_value(value).map_err(|error| damaged(&error))?;
    let is_uuid =
        settings.uuid.len() == 36 && settings.uuid.chars().all(|c| c.is_ascii_hexdigit() || c == '-');
    if is_uuid { Ok(settings) } else { Err(damaged(&"it has no UUID")) }
}

pub(super) fn random<const LEN: usize>() -> io::Result<[u8; LEN]> {
    let mut bytes = [0; LEN];
    SystemRandom::new()
        .fill(&mut bytes)
        .map(|()| bytes)
        .map_err(|_| io::Error::other("it has no random numbers"))
}

pub(super) fn new_uuid() -> io::Result<String> {
    Ok(uuid::Builder::from_random_bytes(random()?).into_uuid().to_string())
}
