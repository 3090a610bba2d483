//! Content streams, decoded strictly. hayro makes the best of a damaged one, and does not say so.

use std::io::Read;

use flate2::bufread::DeflateDecoder;
use hayro_interpret::hayro_syntax::Filter;
use hayro_interpret::hayro_syntax::object::{Object, Stream};
use hayro_interpret::hayro_syntax::page::Page;

use crate::source::pdf::protocol::{Cure, Doubt};

/// The name of a marked point that follows the last operator. A parser that misses it has given up on the way.
pub(super) const END: &[u8] = b"PjEnd";
const ZLIB_HEADER_BYTES: usize = 2;

pub(super) struct Content(Vec<u8>);

impl Content {
    pub(super) fn of_page(page: &Page<'_>) -> Result<Self, Doubt> {
        let missing = || Cure::Rewrite.of("a content stream is missing");
        match page.raw().get::<Object<'_>>("Contents") {
            Some(Object::Stream(stream)) => Self::of(&[stream]),
            Some(Object::Array(parts)) => {
                let streams: Vec<Stream<'_>> = parts.iter().collect();
                if streams.len() == parts.raw_iter().count() { Self::of(&streams) } else { Err(missing()) }
            }
            _ if page.raw().get_ref("Contents").is_some() => Err(missing()),
            _ => Self::of(&[]),
        }
    }

    pub(super) fn of(streams: &[Stream<'_>]) -> Result<Self, Doubt> {
        let mut bytes = Vec::new();
        for stream in streams {
            decode(stream, &mut bytes).ok_or_else(|| Cure::Draw.of("a content stream is damaged"))?;
            bytes.push(b'\n');
        }
        bytes.extend([b"/", END, b" MP"].concat());
        Ok(Self(bytes))
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.0
    }
}

/// Appends the stream's data to `bytes`. Returns `None` if it is damaged.
fn decode(stream: &Stream<'_>, bytes: &mut Vec<u8>) -> Option<()> {
    let raw = stream.raw_data();
    if raw.is_empty() {
        return Some(());
    }
    if stream.filters()[..] != [Filter::FlateDecode] || stream.dict().contains_key("DecodeParms") {
        return stream.decoded_data().ok().map(|data| bytes.extend_from_slice(&data));
    }
    // Many writers get the checksum wrong, so only the data between the header and the checksum counts.
    DeflateDecoder::new(raw.get(ZLIB_HEADER_BYTES..)?).read_to_end(bytes).ok().map(drop)
}
