//! HEIC and AVIF files, which libheif's program converts to PNG files.

use std::path::{Path, PathBuf};
use std::{fs, io};

use pj::cups::Cancel;
use pj::tr;
use tempfile::TempDir;

use super::{Decoded, Format, Watched, damaged, png};
use crate::source::DocumentError;
use crate::source::program::Tool;

const HEIF_CONVERT: Tool = Tool { name: "heif-convert", package: "libheif-examples" };

pub(super) struct Pages {
    files: Vec<PathBuf>,
    _folder: TempDir,
}

impl Pages {
    pub(super) fn convert(path: &Path, format: Format, cancel: &Cancel) -> Result<Self, DocumentError> {
        let folder = TempDir::new().map_err(DocumentError::Temporary)?;
        let mut command = HEIF_CONVERT.command();
        command.arg(path).arg(folder.path().join("page.png"));
        let failure = match HEIF_CONVERT.run(&mut command, &mut io::sink(), cancel) {
            Ok(()) => None,
            Err(DocumentError::ProgramFailed { cause, .. }) => Some(cause),
            Err(error) => return Err(error),
        };
        // A file of several pictures gives "page-1.png" and so on. A depth map gets a name with a word in it.
        let mut files = Vec::new();
        for entry in fs::read_dir(&folder)? {
            let file = entry?.path();
            let number = file.file_stem().and_then(|stem| match stem.to_str()?.strip_prefix("page")? {
                "" => Some(1),
                rest => rest.strip_prefix('-')?.parse::<u32>().ok(),
            });
            files.extend(number.map(|number| (number, file)));
        }
        files.sort();
        match failure.or_else(|| files.is_empty().then(|| tr!("it has no pixels").to_owned())) {
            // Newer releases of libheif load each codec from a package of its own.
            Some(cause) if cause.contains("plugin") || cause.contains("Unsupported codec") => {
                let package =
                    if format == Format::Avif { "libheif-plugin-dav1d" } else { "libheif-plugin-libde265" };
                Err(DocumentError::MissingProgram {
                    program: HEIF_CONVERT.name,
                    package,
                    cause: io::Error::other(cause),
                })
            }
            Some(cause) => Err(damaged(format, cause)),
            None => Ok(Self { files: files.into_iter().map(|(_, file)| file).collect(), _folder: folder }),
        }
    }

    pub(super) fn count(&self) -> u32 {
        self.files.len() as u32
    }

    pub(super) fn decode(&self, page: u32, cancel: &Cancel) -> Result<Decoded, DocumentError> {
        let decoded = png::decode(Watched::open(&self.files[page as usize - 1], cancel)?)?;
        // libheif has turned the picture already, and may pass the Exif data on unchanged.
        Ok(Decoded { orientation: None, ..decoded })
    }
}
