//! The memory of a page's pixels.

use std::fmt;
use std::ops::{Deref, DerefMut};

use memmap2::{Advice, MmapMut};

use super::shared::Lease;

/// From this size on, the page faults of ordinary memory cost more than drawing text does.
const MAPPED_FROM: usize = 3 << 20;

pub(super) enum Storage {
    Heap(Vec<u8>),
    /// In large memory pages, where the system has them.
    Mapped(MmapMut),
    Shared(Lease),
}

impl Storage {
    pub(super) fn zeroed(len: usize) -> Self {
        match (len >= MAPPED_FROM).then(|| MmapMut::map_anon(len)) {
            Some(Ok(map)) => {
                let _ = map.advise(Advice::HugePage);
                Self::Mapped(map)
            }
            _ => Self::Heap(vec![0; len]),
        }
    }
}

impl Deref for Storage {
    type Target = [u8];
    fn deref(&self) -> &[u8] {
        match self {
            Self::Heap(bytes) => bytes,
            Self::Mapped(bytes) => bytes,
            Self::Shared(bytes) => bytes,
        }
    }
}

impl DerefMut for Storage {
    fn deref_mut(&mut self) -> &mut [u8] {
        match self {
            Self::Heap(bytes) => bytes,
            Self::Mapped(bytes) => bytes,
            Self::Shared(bytes) => bytes,
        }
    }
}

impl Clone for Storage {
    fn clone(&self) -> Self {
        Self::Heap(self.to_vec())
    }
}

impl PartialEq for Storage {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl fmt::Debug for Storage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(f)
    }
}
