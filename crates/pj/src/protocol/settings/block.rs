//! The settings block, which `ESC ~ e U` returns.

pub(crate) const BLOCK_BYTES: usize = 34;

/// Where a setting is in the block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slot {
    Byte(usize),
    /// Low byte first. The command may take only that byte.
    Word(usize),
    /// A switch that the block codes otherwise than its command does.
    Switch {
        offset: usize,
        /// The block's codes for "on". The first is this switch's bit alone.
        on: &'static [u8],
        /// The command's codes for "off" and "on".
        sent: [u8; 2],
    },
}

impl Slot {
    /// The value as the command carries it, in `width` bytes if it fits them.
    pub(super) fn get(self, block: &[u8], width: usize) -> Option<Vec<u8>> {
        // The offsets may be others in a block of another size.
        let block: &[u8; BLOCK_BYTES] = block.try_into().ok()?;
        Some(match self {
            Self::Byte(offset) => vec![block[offset]],
            Self::Word(offset) if block[offset + 1] == 0 => block[offset..][..width].to_vec(),
            Self::Word(offset) => block[offset..][..2].to_vec(),
            Self::Switch { offset, on, sent } => vec![sent[usize::from(on.contains(&block[offset]))]],
        })
    }

    /// Enters `value` in a block that began as zeros.
    pub(crate) fn put(self, block: &mut [u8; BLOCK_BYTES], value: &[u8]) {
        match self {
            Self::Byte(offset) | Self::Word(offset) => block[offset..][..value.len()].copy_from_slice(value),
            Self::Switch { offset, on, sent } if value == [sent[1]] => block[offset] |= on[0],
            Self::Switch { .. } => {}
        }
    }
}
