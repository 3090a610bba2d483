//! Ours and the baselines in turn, on the same pages.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::clock::{children_ms, finish, median, print_race_head, race, rounds};
use crate::tools::{Depth, PJ_763, Result, Workshop, output, print_head};

const MANUAL: &str = "/usr/share/doc/valgrind/valgrind_manual.pdf.gz";
/// One photograph of 2268 x 1512 pixels, with the colours a pixel of each file. Ghostscript is far slower in colour.
pub const COLOUR: (&str, u8) = ("/usr/share/libjxl-testdata/jxl/flower/flower.png.im_q85_420.jpg", 3);
const GREY: (&str, u8) = ("/usr/share/libjxl-testdata/jxl/flower/flower.png.im_q85_gray.jpg", 1);
const RASTERTOHP: &str = "/usr/lib/cups/filter/rastertohp";

const PAGES: usize = 100;
/// In points.
const A4: [f32; 2] = [595.2, 841.68];
const LONGEST: [f32; 2] = [595.2, 7200.0];
/// A4's 3300 lines of 300 bytes, each with a data command of 5 bytes and a feed of 4.
const WHOLE_PAGE_BYTES: usize = 3300 * (5 + 300 + 4);

/// Debian's valgrind manual, as a PDF file.
pub fn manual(shop: &Workshop) -> Result<PathBuf> {
    fs::write(shop.file("manual.pdf"), output(Command::new("zcat").arg(MANUAL))?)?;
    Ok(shop.file("manual.pdf"))
}

pub fn run(shop: &Workshop) -> Result<()> {
    let manual = manual(shop)?;
    let render = |name: &str, pdf: &Path, depth, size| -> Result<PathBuf> {
        output(&mut renderer(pdf, depth, size, &shop.file(name)))?;
        Ok(shop.file(name))
    };
    let bits = render("bits", &manual, Depth::Bits, A4)?;
    let text = render("text", &manual, Depth::Grey, A4)?;
    let photo_pdf = photographs(shop, COLOUR, A4, 1)?;
    let (grey_pdf, album_pdf) = (photographs(shop, GREY, A4, 1)?, photographs(shop, GREY, A4, 10)?);
    let grey = render("grey", &grey_pdf, Depth::Grey, A4)?;
    let photo = render("photo", &photo_pdf, Depth::Grey, A4)?;
    let album = render("album", &album_pdf, Depth::Grey, A4)?;
    let long = render("long", &photographs(shop, GREY, LONGEST, 1)?, Depth::Grey, LONGEST)?;

    print_race_head();
    let (mut hp, mut cat) = (PJ_763.job(Command::new(RASTERTOHP), ""), Command::new("cat"));
    hp.arg(&bits);
    cat.arg(&text);
    let gs = |pdf| renderer(pdf, Depth::Grey, A4, Path::new("/dev/null"));
    for (case, raster, pages, name, baseline, target) in [
        ("1-bit raster", &bits, PAGES, "`rastertohp`", hp, "0.33"),
        ("8-bit text", &text, PAGES, "`cat`", cat, "2.0"),
        ("8-bit photograph, from colour", &photo, 1, "Ghostscript", gs(&photo_pdf), "0.5"),
        ("8-bit photograph, from grey", &grey, 1, "Ghostscript", gs(&grey_pdf), "0.5"),
        ("The same, 10 pages", &album, 10, "Ghostscript", gs(&album_pdf), "0.5"),
    ] {
        race(case, pages, shop.filter(PJ_763, raster), (name, baseline), target)?;
    }

    print_head(&["Job, through a pipe", "Processor time, ms", "Peak memory, MiB"]);
    for (job, raster, times) in
        [("100 pages", &text, 1), ("1,000 pages", &text, 10), ("100-inch photograph", &long, 1)]
    {
        let [time, memory] = rounds(3, || piped(shop, raster, times))?.map(median);
        println!("| {job} | {time:.0} | {memory:.1} |");
    }

    print_head(&["Pages", "Bytes a page", "Share of every row sent whole"]);
    for (name, raster, pages) in
        [("1-bit raster", &bits, PAGES), ("8-bit text", &text, PAGES), ("Photograph", &photo, 1)]
    {
        let bytes = output(&mut shop.filter(PJ_763, raster))?.len() / pages;
        println!("| {name} | {bytes} | {:.0}% |", 100.0 * bytes as f64 / WHOLE_PAGE_BYTES as f64);
    }

    let job = shop.file("job");
    fs::write(&job, output(&mut shop.filter(PJ_763, &text))?)?;
    let [with, without] =
        rounds(5, || Ok([page_ms(shop, &job, "inband")?, page_ms(shop, &job, "off")?]))?.map(median);
    print_head(&["With the handshake, ms a page", "Without", "Added", "Target"]);
    println!("| {with:.1} | {without:.1} | {:.1} | 10 |", with - without);
    Ok(())
}

/// Renders the first [`PAGES`] pages within A4's margins, as CUPS has Ghostscript do.
fn renderer(pdf: &Path, depth: Depth, [width, length]: [f32; 2], raster: &Path) -> Command {
    let mut command = PJ_763.renderer(depth, raster);
    command.args([
        format!("-dDEVICEWIDTHPOINTS={width}"),
        format!("-dDEVICEHEIGHTPOINTS={length}"),
        format!("-dLastPage={PAGES}"),
    ]);
    command.args(["-c", "<</.HWMargins[9.6 42.48 9.6 7.2]/Margins[0 0]>>setpagedevice", "-f"]).arg(pdf);
    command
}

/// A PDF in which the photograph covers each page.
fn photographs(
    shop: &Workshop,
    (jpeg, colours): (&str, u8),
    [width, length]: [f32; 2],
    pages: usize,
) -> Result<PathBuf> {
    let pdf = shop.file(&format!("{colours}x{pages}x{length}.pdf"));
    let program = format!(
        "<</PageSize[{width} {length}]>>setpagedevice {pages} {{ {length} 1.5 mul {length} scale \
         2268 1512 8 [2268 0 0 -1512 0 1512] ({jpeg}) (r) file /DCTDecode filter false {colours} colorimage \
         showpage }} repeat"
    );
    let permit = format!("--permit-file-read={jpeg}");
    output(
        Command::new("gs").args(["-q", "-sDEVICE=pdfwrite", &permit, "-o"]).arg(&pdf).args(["-c", &program]),
    )?;
    Ok(pdf)
}

/// The filter's processor time in ms and peak memory in MiB, for the pages of `raster` so many `times` over.
fn piped(shop: &Workshop, raster: &Path, times: usize) -> Result<[f64; 2]> {
    let report = shop.file("memory");
    let mut time = Command::new("/usr/bin/time");
    time.args(["--format=%M", "--output"]).arg(&report).arg(shop.program("rastertopj"));
    let mut command = PJ_763.job(time, "BrHalftonePattern=Auto");
    let before = children_ms()?;
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
    let (mut pipe, mut file) = (child.stdin.take().ok_or("no pipe")?, File::open(raster)?);
    for _ in 0..times {
        io::copy(&mut file, &mut pipe)?;
        // Only the first copy has the sync word.
        file.seek(SeekFrom::Start(4))?;
    }
    drop(pipe);
    finish(child, &command)?;
    Ok([children_ms()? - before, fs::read_to_string(report)?.trim().parse::<f64>()? / 1024.0])
}

/// Elapsed time a page, until the backend has ended and the virtual printer has drawn the last one.
fn page_ms(shop: &Workshop, job: &Path, status: &str) -> Result<f64> {
    let mut printer = Command::new(shop.program("pjctl"))
        .args(["simulate", "--model", PJ_763.model, "--speed", "65535", "--listen", "127.0.0.1:0", "--out"])
        .arg(shop.file("pages"))
        .stdout(Stdio::piped())
        .spawn()?;
    let mut print = || -> Result<f64> {
        let mut lines = BufReader::new(printer.stdout.as_mut().ok_or("no pipe")?).lines();
        let greeting = lines.next().ok_or("the virtual printer did not start")??;
        let uri =
            format!("pj://{}/?status={status}&top-speed=65535", greeting.trim_start_matches("listening on "));
        let start = Instant::now();
        output(PJ_763.job(Command::new(shop.program("pj")), "").arg(job).env("DEVICE_URI", uri))?;
        let mut pages = lines.map_while(io::Result::ok).filter(|line| line.contains(".png"));
        pages.nth(PAGES - 1).ok_or("the virtual printer lost a page")?;
        Ok(start.elapsed().as_secs_f64() * 1000.0 / PAGES as f64)
    };
    let time = print();
    printer.kill()?;
    printer.wait()?;
    time
}
