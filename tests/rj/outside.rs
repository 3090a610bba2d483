//! Against two programs for Brother's QL printers, whose stream is nearly the same.

use std::fs::File;
use std::io::BufReader;
use std::process::Command;

use tempfile::tempdir;

use super::manual::Media;
use crate::support::filter::{Filtered, file_of, filter};
use crate::support::manual::Area;
use crate::support::raster::{Raster, document};
use crate::support::{bin_dir, hex, project, succeed, tool};

/// Bars, text-like noise and blank lines, in a 788 dots wide area.
fn dots(lines: usize, seed: usize) -> Vec<(usize, usize)> {
    let noise = |x: usize, y: usize| (x * x * 7 + y * 13 + seed).wrapping_mul(2_654_435_761) >> 13 & 1 == 1;
    let is_black = |&(x, y): &(usize, usize)| match y % 150 {
        0..50 => noise(x / 3, 0),
        60..90 => x % 200 < 120 && x % 16 < 11 && noise(x / 2, y / 2),
        100 => true,
        _ => false,
    };
    (0..lines).flat_map(|y| (0..788).map(move |x| (x, y))).filter(is_black).collect()
}

fn by_rastertoptch(pages: &[Vec<(usize, usize)>], lines: usize) -> Filtered {
    let head = Raster::of(Area { dpi: 203, sheet: [832, lines], side: 0, top: 0, bottom: 0 });
    let under_head =
        |dots: &Vec<_>| head.clone().with(&Vec::from_iter(dots.iter().map(|&(x, y)| (x + 22, y))));
    let mut command = Command::new("/usr/lib/cups/filter/rastertoptch");
    command
        .arg("QL PixelXfer=RLE BytesPerLine=104 Align=Right TransferMode=1 LabelPreamble MediaType=Labels");
    Filtered::from_stdin(&mut command, &document(&Vec::from_iter(pages.iter().map(under_head))))
}

#[test]
fn our_decoder_reads_rastertoptch() {
    let pages = [dots(351, 1), dots(351, 2)];
    let sheets = by_rastertoptch(&pages, 351).sheets();
    assert_eq!(sheets.len(), 2);
    for (sheet, dots) in sheets.iter().zip(pages) {
        assert_eq!(sheet.size, [832, 351]);
        assert!(sheet.black.iter().copied().eq(dots.iter().map(|&(x, y)| (x + 22, y))));
    }
}

#[test]
fn our_stream_is_no_longer_than_rastertoptchs() {
    // The manual has these before every page, and `rastertoptch` sends its own once.
    let control_codes = hex("1B 69 61 01  1B 69 21 00  1B 69 64 00 00  4D 02").len();
    let media = Media::of("RJ-4250WB", "102x152mm");
    for count in [1, 3] {
        let pages: Vec<_> = (1..=count).map(|seed| dots(1123, seed)).collect();
        let raster = document(&Vec::from_iter(pages.iter().map(|it| media.raster(0).with(it))));
        let ours = filter("RJ-4250WB", "StoredPaper=ON", &raster).clean().stream.len();
        let theirs = by_rastertoptch(&pages, 1123).stream.len();
        assert!(ours <= theirs + (count - 1) * control_codes, "{ours} against {theirs}");
    }
}

#[test]
fn brother_ql_reads_our_stream() {
    let tools = bin_dir().join("../brother-ql");
    succeed(Command::new(project("scripts/fetch-brother-ql")).arg(&tools));
    let dots = dots(351, 3);
    let raster = Media::of("RJ-4250WB", "102x50mm").raster(0).with(&dots).bytes();
    for options in ["Compress=ON", "Compress=OFF"] {
        let (dir, job) = (tempdir().unwrap(), file_of(&filter("RJ-4250WB", options, &raster).clean().stream));
        let mut command = tool("/usr/bin/python3");
        command.args(["-c", "from brother_ql.cli import cli; cli()", "analyze"]).arg(job.path());
        succeed(command.env("PYTHONPATH", &tools).current_dir(&dir));

        let mut decoder =
            png::Decoder::new(BufReader::new(File::open(dir.path().join("label0001.png")).unwrap()));
        decoder.set_transformations(png::Transformations::EXPAND);
        let mut reader = decoder.read_info().unwrap();
        let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
        let info = reader.next_frame(&mut pixels).unwrap();
        let step = info.line_size / 832;
        let rows =
            pixels.chunks(info.line_size).map(|row| Vec::from_iter((0..832).filter(|x| row[x * step] == 0)));

        let expected =
            (0..351).map(|y| Vec::from_iter(dots.iter().filter(|dot| dot.1 == y).map(|dot| dot.0 + 22)));
        // It leaves out the lines of the blank-line command.
        assert!(rows.eq(expected.filter(|row| options.ends_with("OFF") || !row.is_empty())), "{options}");
    }
}
