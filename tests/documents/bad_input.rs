//! One clear error under a memory cap.

use std::fs;
use std::io::Read;
use std::path::Path;
use std::process::Stdio;

use crate::support::documents::{converted, fills, marked_page, specimen, written_pdf};
use crate::support::filter::{document_command, file_of, print_document};
use crate::support::{Running, ppd};

#[track_caller]
pub fn assert_refused(file: impl AsRef<Path>, options: &str, texts: [&str; 2]) {
    let job = print_document("PJ-763", options, file);
    assert!(texts.iter().all(|text| job.error().contains(text)) && job.stream.is_empty(), "{}", job.log);
}

#[test]
fn empty_foreign_encrypted_and_damaged_files() {
    assert_refused(file_of(b""), "", ["empty", "again"]);
    assert_refused(file_of(b"RIFF\0\0\0\0WAVE"), "", ["not a PDF, PNG", "Save it as"]);
    let locked = converted(specimen("footer-a4.pdf"), "qpdf --encrypt secret secret 256 -- \"$1\" -");
    assert_refused(&locked, "", ["encrypted", "password"]);
    assert_refused(&locked, "number-up=2", ["failed", "print that"]);
    assert_refused(specimen("footer-a4.pdf"), "page-ranges=5", ["no pages", "page range"]);
    for name in
        ["footer-a4.pdf", "label-812x1218.png", "label-1400x800.gif", "exif-turned.jpg", "two-pages.tif"]
    {
        let bytes = fs::read(specimen(name)).unwrap();
        for len in [9, bytes.len() / 2] {
            assert_refused(file_of(&bytes[..len]), "", ["is damaged", "again"]);
        }
    }
}

#[test]
fn pages_and_pictures_past_the_limits() {
    assert_refused(
        marked_page([200.0, 40_000.0], &[]),
        "",
        ["14.1 m long, and the limit is 12 m", "shorter"],
    );
    let huge = marked_page([14_400.0; 2], &[[0.0, 0.0, 9.0, 9.0], [14_000.0, 14_000.0, 14_009.0, 14_009.0]]);
    assert_refused(huge, "print-scaling=none", ["120 million dots", "fit-to-page"]);
    let mut jpeg = fs::read(specimen("exif-turned.jpg")).unwrap();
    let frame = jpeg.windows(2).position(|bytes| bytes == b"\xFF\xC0").unwrap();
    jpeg[frame + 5..frame + 9].fill(0xEE);
    let gif = b"GIF89a\xFF\xFF\xFF\xFF\x80\0\0\0\0\0\xFF\xFF\xFF,\0\0\0\0\xFF\xFF\xFF\xFF\0\x02\x02D\x01\0;";
    for file in [
        file_of(&jpeg),
        file_of(gif),
        converted("", "pbmmake 12000 11000 | pnmtopng"),
        converted("", "pbmmake 12000 11000 | pamtotiff -g4"),
    ] {
        assert_refused(file, "", ["the limit is 120 megapixels", "Scale it down"]);
    }
}

#[test]
fn a_damaged_picture_never_crashes_the_filter() {
    for name in ["grey-alpha.png", "label-1400x800.gif", "exif-turned.jpg", "two-pages.tif", "picture.webp"] {
        let bytes = fs::read(specimen(name)).unwrap();
        for seed in 1..=40usize {
            let mut damaged = bytes.clone();
            let reach = if seed % 2 == 0 { 300 } else { bytes.len() };
            damaged[seed * 7919 % reach] ^= (seed * 37 % 255 + 1) as u8;
            let job = print_document("RJ-3150", "", file_of(&damaged));
            assert!(job.code == Some(0) || !job.error().contains("Internal"), "{name}, {seed}: {}", job.log);
        }
    }
}

#[test]
fn memory_does_not_grow_with_the_pages() {
    let peak_kib = |pages: usize| -> usize {
        let file =
            written_pdf(&vec![([288.0, 432.0], "", fills(432.0, &[[20.0, 20.0, 260.0, 400.0]])); pages]);
        let mut command = document_command(&ppd("RJ-4250WB"), "1", "media=4x6 Compress=OFF");
        let mut filter =
            Running::start(command.arg(file.path()).stdout(Stdio::piped()).stderr(Stdio::null()));
        // The last pages stay unread, so that the filter is still there to be measured.
        let mut read = filter.0.stdout.take().unwrap().take((pages as u64 - 3) * 1123 * 107);
        std::io::copy(&mut read, &mut std::io::sink()).unwrap();
        let peak = |pid: u32| -> usize {
            let status = fs::read_to_string(format!("/proc/{pid}/status")).unwrap();
            status
                .lines()
                .find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse().ok())
                .unwrap()
        };
        filter.descendants().into_iter().chain([filter.0.id()]).map(peak).sum()
    };
    // The renderer keeps the dictionary of each page.
    assert!(peak_kib(600) < peak_kib(20) + 3072);
}
