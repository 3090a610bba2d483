use std::cell::Cell;
use std::io::{self, Read, Seek, SeekFrom};
use std::rc::Rc;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::output::{Finishing, Job, PageWriter, Writer};
use crate::paper::{SheetRequest, SizeRequest, StockRequest, Trim};
use crate::render::halftone::{Halftoner, ImageSettings, Pattern};
use crate::stock::{RasterSink, on_pocketjet, on_rj};
use crate::testing::{plain, seeded};
use pj::model::{Dots, FeedAlignment, MediaType, Paper, Points, Sensor, Stock};
use pj::paper::StockKind;
use pj::protocol::rj::JobSettings;

fn model() -> &'static Model {
    Model::named("PJ-763").unwrap()
}

/// A compressed stream's start, for an 8-bit sGray bitmap of 6 x 3 pixels on A4, with `changes` made.
fn stream(changes: &[(usize, u32)]) -> Vec<u8> {
    let mut header = vec![0; 1796];
    let fields = [
        (276, 300),
        (280, 300),
        (352, 595),
        (356, 842),
        (372, 6),
        (376, 3),
        (384, 8),
        (388, 8),
        (392, 6),
        (400, 18),
    ];
    for (offset, value) in fields.iter().chain(changes) {
        header[*offset..][..4].copy_from_slice(&value.to_be_bytes());
    }
    [b"RaS2", &header[..]].concat()
}

fn rows(data: &[u8]) -> Result<Vec<Vec<u8>>, RasterError> {
    let stream = [&stream(&[]), data].concat();
    let mut reader = RasterReader::new(&stream[..])?;
    let bitmap = reader.next_page(model())?.unwrap().page.bitmap;
    (0..3).map(|_| Ok(reader.next_row(&bitmap)?.to_vec())).collect()
}

#[test]
fn runs_literals_repeated_rows_and_white_to_the_end() {
    let twice = [9, 9, 9, 1, 2, 3];
    assert_eq!(
        rows(&[1, 2, 9, 254, 1, 2, 3, 0, 0, 7, 128]).unwrap(),
        [twice, twice, [7, 255, 255, 255, 255, 255]]
    );
}

#[test]
fn a_run_past_the_end_of_its_row_is_damage() {
    assert!(matches!(rows(&[2, 6, 0]), Err(RasterError::Overrun)));
    assert!(matches!(rows(&[2, 250, 0, 0, 0, 0, 0, 0, 0]), Err(RasterError::Overrun)));
}

fn field_value() -> impl Strategy<Value = u32> {
    prop_oneof![
        select(vec![
            0,
            1,
            3,
            8,
            24,
            300,
            u32::MAX,
            i32::MAX as u32,
            f32::NAN.to_bits(),
            f32::INFINITY.to_bits()
        ]),
        0..3000u32,
        (-900f32..8000.0).prop_map(f32::to_bits),
        any::<u32>(),
    ]
}

/// A writer that counts its lines, and checks that they fit a PocketJet's head.
#[derive(Clone, Default)]
struct LineCounter(Rc<Cell<usize>>);

impl Writer for LineCounter {
    fn as_sent(&self, paper: &Paper) -> Paper {
        *paper
    }

    fn start_page(&mut self, _: &Paper, _: bool) {}

    fn line(&mut self, line: &[u8]) -> io::Result<()> {
        assert!(line.len() <= 308);
        self.0.set(self.0.get() + 1);
        Ok(())
    }

    fn end_page(&mut self, _: &[u8]) {}

    fn print(&mut self) -> io::Result<usize> {
        Ok(1)
    }

    fn end_job(&mut self) -> io::Result<()> {
        Ok(())
    }
}

proptest! {
    #![proptest_config(seeded(20_000))]

    #[test]
    fn any_header_is_refused_or_safe_to_place(
        imaging_box in [-700f32..700.0, -900f32..900.0, 0f32..1300.0, 0f32..1800.0],
        width in 1..3200u32,
        changes in vec(((69..113usize).prop_map(|index| index * 4), field_value()), 0..3),
        name in select(vec![*b"\0\0\0\0\0\0\0\0", *b"Custom\0\0", *b"RollA4\0\0"]),
        asked in proptest::option::of([1f32..900.0, 1f32..9000.0]),
        mirror: bool,
        pattern in select(&[Pattern::Auto, Pattern::ErrorDiffusion]),
        data in vec(prop_oneof![Just(128), any::<u8>()], 0..40),
    ) {
        let mut fields: Vec<_> = (436..).step_by(4).zip(imaging_box.map(f32::to_bits)).collect();
        fields.extend([(372, width), (392, width)].into_iter().chain(changes));
        let mut stream = [stream(&fields), data].concat();
        stream[4 + 1732..][..8].copy_from_slice(&name);

        let mut reader = RasterReader::new(&stream[..]).unwrap();
        let Ok(Some(RasterPage { page, .. })) = reader.next_page(model()) else { return Ok(()) };
        prop_assert!(page.bitmap.row_bytes() <= 3 * 4 * 2550 && page.bitmap.height.0 <= 30_010);

        let job_size = asked.map(|size| SizeRequest::Custom(size.map(Points)));
        let request = SheetRequest { job_size, queue_size: None, media_type: MediaType::Roll, alignment: FeedAlignment::Center };
        let image = ImageSettings { mirror, ..plain(pattern) };
        let lines = LineCounter::default();
        let mut job = Job::start(image, Box::new(lines.clone()));
        let mut sink = RasterSink::start(&mut job, &page.bitmap, &on_pocketjet(&page, &request, model()), false).unwrap();
        prop_assert!(lines.0.get() <= 90_000);
        let mut halftoner = Halftoner::new(image);
        halftoner.start_page(&page.bitmap);
        for _ in 0..page.bitmap.height.count() {
            let Ok(row) = reader.next_row(&page.bitmap) else { break };
            halftoner.row(row, |dots| sink.row(dots)).unwrap();
        }
    }

    #[test]
    fn any_page_becomes_a_whole_page_on_an_rj(
        size in prop_oneof![[1..400u32, 1..500u32], Just([142, 241]), Just([288, 72])],
        bitmap in prop_oneof![[1..900u32, 1..60u32], Just([400, 679])],
        imaging_box in prop_oneof![Just([0.0; 4]), [-50f32..50.0, -50f32..50.0, 0f32..500.0, 0f32..600.0]],
        name in select(vec![*b"\0\0\0\0\0\0\0\0", *b"Custom\0\0", *b"50x85mm\0"]),
        asked in proptest::option::of(prop_oneof![[1f32..400.0, 1f32..500.0], Just([241.0, 142.0])]),
        kind in select(&[StockKind::BySize, StockKind::Roll, StockKind::OwnLabel(Sensor::Gap(Dots(24)))]),
        trim in select(&[Trim::Nothing, Trim::End, Trim::BothEnds]),
        [fits_ends, is_reversed, mirror, negative]: [bool; 4],
        inked_rows in 0..700usize,
    ) {
        let model = Model::named("RJ-4250WB").unwrap();
        let mut fields: Vec<_> = (436..).step_by(4).zip(imaging_box.map(f32::to_bits)).collect();
        fields.extend([(276, 203), (280, 203), (352, size[0]), (356, size[1]), (384, 1), (388, 1), (400, 3)]);
        fields.extend([(372, bitmap[0]), (376, bitmap[1]), (392, bitmap[0].div_ceil(8))]);
        let mut stream = stream(&fields);
        stream[4 + 1732..][..8].copy_from_slice(&name);
        let header = RasterReader::new(&stream[..]).unwrap().next_page(model);
        let Ok(Some(RasterPage { page, .. })) = header else { return Ok(()) };

        let job_size = asked.map(|size| SizeRequest::Custom(size.map(Points)));
        let queue_stock = Stock::default_for(model).unwrap();
        let labels = Stock::all(model).filter(|stock| !stock.is_roll()).collect();
        let request = StockRequest {
            job_size, queue_size: None, kind, queue_stock, is_queue_stock_known: false, has_own_kind: false, named: labels, trim
        };
        let commands =
            JobSettings { margin: Dots(24), peeler: false, wait_tenths: 0, compression: true, keeps_stored_paper: false };
        let mut file = tempfile::tempfile().unwrap();
        let finishing = Finishing { fits_ends, is_reversed };
        let writer = PageWriter::new(model, pj::protocol::rj::Encoder::new(model, commands), request.clone(), finishing, file.try_clone().unwrap());
        let image = ImageSettings { mirror, negative, ..plain(Pattern::Auto) };
        let mut job = Job::start(image, Box::new(writer));
        let mut sheet = RasterSink::start(&mut job, &page.bitmap, &on_rj(&page, &request, model), fits_ends).unwrap();
        for y in 0..page.bitmap.height.count() {
            sheet.row(&vec![u8::from(y < inked_rows) ^ image.background(); page.bitmap.row_bytes()]).unwrap();
        }
        prop_assert!(sheet.end(model.resolution.into()).unwrap().0.end().unwrap().all(|printed| printed.is_ok()));
        job.end().unwrap();
        let mut end = [0; 5];
        file.seek(SeekFrom::End(-5)).and_then(|_| file.read_exact(&mut end)).unwrap();
        prop_assert_eq!(&end, b"\x1A\x1Bia\xFF");
    }
}
