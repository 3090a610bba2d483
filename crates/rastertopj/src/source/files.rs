//! Parts a job that holds several files end to end. A driverless CUPS queue sends `lp a.jpg b.pdf` so.
//!
//! PDF files that follow each other stay together, since `pdf::joined` reads them as one document.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek};
use std::ops::Range;
use std::path::Path;

use byteorder::{BigEndian, ByteOrder, LittleEndian, ReadBytesExt};
use memchr::memmem;

const PDF: &[u8] = b"%PDF-";
const PNG: &[u8] = b"\x89PNG\r\n\x1A\n";
const JPEG: &[u8] = b"\xFF\xD8\xFF";
const BLOCK_BYTES: usize = 64 * 1024;

/// The bytes of each file. Whatever cannot be followed to its end is the last one, so that its reader judges it.
pub(super) fn ranges(path: &Path) -> io::Result<Vec<Range<u64>>> {
    let mut input = BufReader::with_capacity(BLOCK_BYTES, File::open(path)?);
    let mut starts = vec![0];
    while let Ok(true) = skip_file(&mut input) {
        starts.push(input.stream_position()?);
    }
    let ends = starts.iter().skip(1).copied().chain([input.get_ref().metadata()?.len()]);
    Ok(starts.iter().zip(ends).map(|(&start, end)| start..end).collect())
}

type Input = BufReader<File>;

/// Returns whether another file follows.
fn skip_file(input: &mut Input) -> io::Result<bool> {
    match signature(input)? {
        Some(PDF) => return skip_pdf(input),
        Some(PNG) => skip_png(input)?,
        Some(_) => {
            // A phone appends a depth map or a gain map to its photograph.
            for _ in 0..skip_jpeg(input)? {
                if next_signature(input)? == Some(JPEG) {
                    skip_jpeg(input)?;
                }
            }
        }
        None => return Ok(false),
    }
    Ok(next_signature(input)?.is_some())
}

/// The signature that the input is at. It stays there.
fn signature(input: &mut Input) -> io::Result<Option<&'static [u8]>> {
    let mut head = Vec::new();
    input.by_ref().take(PNG.len() as u64).read_to_end(&mut head)?;
    input.seek_relative(-(head.len() as i64))?;
    Ok([PDF, PNG, JPEG].into_iter().find(|signature| head.starts_with(signature)))
}

/// The same, after any padding.
fn next_signature(input: &mut Input) -> io::Result<Option<&'static [u8]>> {
    while input.fill_buf()?.first().is_some_and(|byte| *byte == 0 || byte.is_ascii_whitespace()) {
        input.consume(1);
    }
    signature(input)
}

/// Returns whether a picture follows an end mark.
fn skip_pdf(input: &mut Input) -> io::Result<bool> {
    const END: &[u8] = b"%%EOF";
    let (finder, mut block) = (memmem::Finder::new(END), Vec::new());
    loop {
        block.clear();
        let len = input.by_ref().take(BLOCK_BYTES as u64).read_to_end(&mut block)?;
        match finder.find(&block) {
            Some(found) => {
                input.seek_relative((found + END.len()) as i64 - len as i64)?;
                if next_signature(input)?.is_some_and(|signature| signature != PDF) {
                    return Ok(true);
                }
            }
            None if len < BLOCK_BYTES => return Ok(false),
            None => input.seek_relative(-(END.len() as i64))?,
        }
    }
}

fn skip_png(input: &mut Input) -> io::Result<()> {
    const CHECKSUM_BYTES: i64 = 4;
    input.seek_relative(PNG.len() as i64)?;
    loop {
        let (len, kind) = (input.read_u32::<BigEndian>()?, input.read_u32::<BigEndian>()?);
        input.seek_relative(i64::from(len) + CHECKSUM_BYTES)?;
        if kind.to_be_bytes() == *b"IEND" {
            return Ok(());
        }
    }
}

/// Returns how many further JPEG pictures it says belong to it.
fn skip_jpeg(input: &mut Input) -> io::Result<usize> {
    let (mut pictures, mut segment) = (1, Vec::new());
    loop {
        input.skip_until(0xFF)?;
        let mut marker = input.read_u8()?;
        while marker == 0xFF {
            marker = input.read_u8()?;
        }
        match marker {
            0xD9 => return Ok(pictures - 1),
            // A stuffed zero in the picture's data, and the markers that have no segment.
            0x00 | 0x01 | 0xD0..=0xD8 => {}
            _ => {
                segment.resize(usize::from(input.read_u16::<BigEndian>()?).saturating_sub(2), 0);
                input.read_exact(&mut segment)?;
                pictures = pictures.max(listed_pictures(&segment).unwrap_or(0));
            }
        }
    }
}

/// The pictures that a segment lists, by CIPA's Multi-Picture Format or by Google's container in XMP.
fn listed_pictures(segment: &[u8]) -> Option<usize> {
    const NUMBER_OF_IMAGES: u16 = 0xB001;
    if segment.starts_with(b"http://ns.adobe.com/") {
        return Some(memmem::find_iter(segment, b":Mime=\"image/jpeg\"").count());
    }
    let tiff = segment.strip_prefix(b"MPF\0")?;
    let number = |at: usize, len: usize| {
        let bytes = tiff.get(at..at.checked_add(len)?)?;
        Some(if tiff[0] == b'I' { LittleEndian::read_uint(bytes, len) } else { BigEndian::read_uint(bytes, len) } as usize)
    };
    let directory = number(4, 4)?;
    let mut entries = (0..number(directory, 2)?).map(|index| directory + 2 + 12 * index);
    let entry = entries.find(|&entry| number(entry, 2) == Some(NUMBER_OF_IMAGES.into()))?;
    number(entry + 8, 4).map(|count| count.min(u8::MAX.into()))
}

#[cfg(test)]
mod tests {
    use super::*;

    const A_PDF: &[u8] = b"%PDF-1.4\nstream\n\xFF\xD8\xFF%%EOF\nendstream\n%%EOF\r\n";
    const A_PNG: &[u8] = b"\x89PNG\r\n\x1A\n\0\0\0\x04IDATIEND....\0\0\0\0IEND....";
    /// A thumbnail within a segment, and then a scan with a stuffed zero.
    const A_JPEG: &[u8] = b"\xFF\xD8\xFF\xE1\0\x06\xFF\xD8\xFF\xD9\xFF\xDA\0\x02.\xFF\0.\xFF\xD9";
    /// Its Multi-Picture segment lists two pictures.
    const WITH_GAIN_MAP: &[u8] =
        b"\xFF\xD8\xFF\xE2\0\x1CMPF\0MM\0*\0\0\0\x08\0\x01\xB0\x01\0\x04\0\0\0\x01\0\0\0\x02\xFF\xD9";

    fn lengths(files: &[&[u8]]) -> Vec<usize> {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, files.concat()).unwrap();
        ranges(file.path()).unwrap().iter().map(|range| (range.end - range.start) as usize).collect()
    }

    #[test]
    fn files_of_any_two_formats_are_parted() {
        let files = [A_JPEG, A_JPEG, A_PNG, A_PNG, A_PDF, A_JPEG, A_PDF, A_PNG, A_JPEG];
        assert_eq!(lengths(&files), files.map(<[u8]>::len));
    }

    #[test]
    fn what_belongs_to_a_file_stays_with_it() {
        assert_eq!(lengths(&[WITH_GAIN_MAP, A_JPEG, A_JPEG]), [WITH_GAIN_MAP.len() + A_JPEG.len(), A_JPEG.len()]);
        for files in [[A_PDF, A_PDF], [A_JPEG, b"a film"], [&A_PNG[..20], A_PDF], [b"text", A_PNG]] {
            assert_eq!(lengths(&files).len(), 1);
        }
    }
}
