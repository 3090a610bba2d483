//! The commands that Brother's software sends and we never do. An owner's capture or paper file may hold them.

use std::fmt;

use super::MediaRecord;
use crate::model::Identity;
use crate::protocol::hex;
use crate::protocol::words::Count;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Foreign<'a> {
    /// It opens a paper file.
    PaperFile(&'a [u8; 12]),
    /// Any number of whole media records but one, and at most 255.
    MediaList(&'a [u8]),
    JobId(&'a [u8; 14]),
    /// For a cutter.
    CutEvery {
        labels: u8,
    },
    ExpandedMode(u8),
}

impl Foreign<'_> {
    /// The model that a paper file was made for.
    pub(crate) fn made_for(self) -> Option<Identity> {
        match self {
            Self::PaperFile(&[_, series_code, model_code, ..]) => Some(Identity { series_code, model_code }),
            _ => None,
        }
    }

    pub(super) fn encode(self, out: &mut Vec<u8>) {
        let mut put = |name: &[u8], argument: &[u8]| out.extend([b"\x1Bi", name, argument].concat());
        match self {
            Self::PaperFile(fields) => put(b"UO", fields),
            Self::MediaList(records) => put(&[b'U', b'w', (records.len() / MediaRecord::LEN) as u8], records),
            Self::JobId(id) => put(b"UJ", id),
            Self::CutEvery { labels } => put(b"A", &[labels]),
            Self::ExpandedMode(bits) => put(b"K", &[bits]),
        }
    }
}

impl fmt::Display for Foreign<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::PaperFile(_) => {
                f.write_str("paper file")?;
                self.made_for().map_or(Ok(()), |model| write!(f, " for the {model}"))
            }
            Self::MediaList(records) => {
                write!(f, "media information: {}", Count(records.len() / MediaRecord::LEN, "record"))
            }
            Self::JobId(id) => write!(f, "job id: {}", hex(id)),
            Self::CutEvery { labels } => write!(f, "cut after every {}", Count(labels.into(), "label")),
            Self::ExpandedMode(bits) => write!(f, "expanded mode (of the QL series): {bits:02X}"),
        }
    }
}
