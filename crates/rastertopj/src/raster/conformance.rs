//! Our raster reader against the writer and the reader of libcups.
#![allow(unsafe_code)]

use std::ffi::{c_int, c_uint, c_void};
use std::fs::File;
use std::io::{Read, Seek};
use std::os::fd::AsRawFd;

// It links libcups, but has no raster bindings.
use cups_sys as _;
use pj::model::{Dots, Model, Points};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::RasterReader;
use crate::page::PixelFormat::{self, Bits, Grey, Rgb};
use crate::page::Polarity::{ZeroIsBlack, ZeroIsWhite};
use crate::testing::seeded;

const READ: c_int = 0;
const WRITE: c_int = 1;
const WRITE_COMPRESSED: c_int = 2;
const WRITE_PWG: c_int = 3;

/// `cups_page_header2_t`, with the fields that are not tested run together.
#[repr(C)]
struct PageHeader {
    strings: [[u8; 64]; 4],
    advance_to_duplex: [c_uint; 5],
    hw_resolution: [c_uint; 2],
    bounding_box_to_negative: [c_uint; 14],
    num_copies: c_uint,
    orientation_and_face_up: [c_uint; 2],
    page_size: [c_uint; 2],
    separations_to_tumble: [c_uint; 3],
    width: c_uint,
    height: c_uint,
    media_type: c_uint,
    bits_per_color: c_uint,
    bits_per_pixel: c_uint,
    bytes_per_line: c_uint,
    color_order: c_uint,
    color_space: c_uint,
    compression_to_scaling: [c_uint; 6],
    exact_page_size: [f32; 2],
    imaging_bbox: [f32; 4],
    integers_and_reals: [c_uint; 32],
    more_strings: [[u8; 64]; 18],
    page_size_name: [u8; 64],
}

impl PageHeader {
    fn zeroed() -> Self {
        // SAFETY: it holds only numbers.
        unsafe { std::mem::zeroed() }
    }
}

unsafe extern "C" {
    fn cupsRasterOpen(fd: c_int, mode: c_int) -> *mut c_void;
    fn cupsRasterClose(raster: *mut c_void);
    fn cupsRasterWriteHeader2(raster: *mut c_void, header: *mut PageHeader) -> c_uint;
    fn cupsRasterReadHeader2(raster: *mut c_void, header: *mut PageHeader) -> c_uint;
    fn cupsRasterWritePixels(raster: *mut c_void, pixels: *const u8, len: c_uint) -> c_uint;
    fn cupsRasterReadPixels(raster: *mut c_void, pixels: *mut u8, len: c_uint) -> c_uint;
}

#[derive(Clone, Debug)]
struct Sample {
    color_space: u32,
    format: PixelFormat,
    width: u32,
    rows: Vec<Vec<u8>>,
}

fn sample() -> impl Strategy<Value = Sample> {
    let formats = select(&[
        (0, Bits(ZeroIsBlack)),
        (3, Bits(ZeroIsWhite)),
        (18, Bits(ZeroIsBlack)),
        (0, Grey(ZeroIsBlack)),
        (3, Grey(ZeroIsWhite)),
        (18, Grey(ZeroIsBlack)),
        (1, Rgb),
        (19, Rgb),
    ]);
    let run = prop_oneof![
        vec(any::<u8>(), 1..200),
        (any::<u8>(), 1..500usize).prop_map(|(byte, len)| vec![byte; len])
    ];
    let repeated_row = (vec(run, 1..6), prop_oneof![1..3usize, 255..259usize]);
    (formats, 1..400u32, vec(repeated_row, 1..4)).prop_map(|((color_space, format), width, rows)| {
        let len = (width as usize * format.bits_per_pixel()).div_ceil(8);
        let rows = rows
            .into_iter()
            .flat_map(|(runs, count)| vec![runs.concat().into_iter().cycle().take(len).collect(); count]);
        Sample { color_space, format, width, rows: rows.collect() }
    })
}

fn written_by_libcups(mode: c_int, pages: &[Sample]) -> File {
    let mut file = tempfile::tempfile().unwrap();
    // SAFETY: the header has libcups's layout, and each length is that of its buffer.
    unsafe {
        let raster = cupsRasterOpen(file.as_raw_fd(), mode);
        assert!(!raster.is_null());
        for page in pages {
            let bits_per_pixel = page.format.bits_per_pixel() as u32;
            let mut header = PageHeader {
                hw_resolution: [300, 300],
                num_copies: 3,
                page_size: [595, 842],
                width: page.width,
                height: page.rows.len() as u32,
                bits_per_color: bits_per_pixel.min(8),
                bits_per_pixel,
                bytes_per_line: page.rows[0].len() as u32,
                color_space: page.color_space,
                exact_page_size: [595.25, 841.75],
                imaging_bbox: [20.5, 100.0, 300.0, 800.5],
                ..PageHeader::zeroed()
            };
            header.page_size_name[..6].copy_from_slice(b"RollA4");
            assert_eq!(cupsRasterWriteHeader2(raster, &mut header), 1);
            for row in &page.rows {
                assert_ne!(cupsRasterWritePixels(raster, row.as_ptr(), row.len() as u32), 0);
            }
        }
        cupsRasterClose(raster);
    }
    file.rewind().unwrap();
    file
}

fn read_by_libcups(file: &File) -> Vec<Vec<u8>> {
    let mut rows = Vec::new();
    // SAFETY: as above.
    unsafe {
        let raster = cupsRasterOpen(file.as_raw_fd(), READ);
        assert!(!raster.is_null());
        let mut header = PageHeader::zeroed();
        while cupsRasterReadHeader2(raster, &mut header) == 1 {
            for _ in 0..header.height {
                let mut row = vec![0; header.bytes_per_line as usize];
                assert_ne!(cupsRasterReadPixels(raster, row.as_mut_ptr(), header.bytes_per_line), 0);
                rows.push(row);
            }
        }
        cupsRasterClose(raster);
    }
    rows
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn we_read_what_libcups_writes_as_libcups_reads_it(
        mode in select(&[WRITE, WRITE_COMPRESSED, WRITE_PWG]),
        pages in vec(sample(), 1..4),
    ) {
        let mut file = written_by_libcups(mode, &pages);
        let mut their_rows = read_by_libcups(&file).into_iter();
        let mut stream = Vec::new();
        file.rewind().and_then(|()| file.read_to_end(&mut stream)).unwrap();

        let model = Model::named("PJ-763").unwrap();
        let mut reader = RasterReader::new(&stream[..]).unwrap();
        for sample in &pages {
            let raster = reader.next_page(model).unwrap().unwrap();
            let page = raster.page;
            prop_assert_eq!((page.bitmap.width, page.bitmap.format), (Dots(sample.width as i32), sample.format));
            prop_assert_eq!((raster.copies, page.size_name.as_str()), (3, "RollA4"));
            let (size, offset) = match mode {
                WRITE_PWG => ([595.0, 842.0], None),
                _ => ([595.25, 841.75], Some([20.5, 41.25].map(Points))),
            };
            prop_assert_eq!((page.size, page.offset), (size.map(Points), offset));
            prop_assert_eq!(page.bitmap.height.count(), sample.rows.len());
            for written in &sample.rows {
                let ours = reader.next_row(&page.bitmap).unwrap();
                prop_assert_eq!(ours, written);
                prop_assert_eq!(ours, their_rows.next().unwrap());
            }
        }
        prop_assert!(reader.next_page(model).unwrap().is_none());
    }
}
