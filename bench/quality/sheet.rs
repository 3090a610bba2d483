//! An A4 page of specimens, and that page under each halftone.

use std::fmt::Write;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use crate::picture::{Area, Picture, dot};
use crate::tools::{Depth, Printer, Result, Workshop, output};

pub const METHODS: [&str; 4] = ["`Auto`", "Ghostscript, 1 bit", "Threshold", "Floyd-Steinberg"];

/// Dots between specimens, and from them to the sheet's edges.
const SPACING: usize = 60;

pub struct Sheet {
    pub printer: Printer,
    /// PostScript in which a unit is a dot, from the top left corner.
    program: String,
    /// Where the next specimen goes, and the lowest edge so far.
    next: [usize; 2],
    bottom: usize,
}

/// A sheet as 8-bit grey, and under each of [`METHODS`].
pub struct Prints {
    pub source: Picture,
    pub halftones: [Picture; 4],
}

impl Sheet {
    pub fn new(printer: Printer) -> Self {
        Self { printer, program: String::new(), next: [SPACING; 2], bottom: 0 }
    }

    /// Adds PostScript that draws within `width` by `height` dots, downwards from its origin.
    pub fn draw(&mut self, width: usize, height: usize, program: &str) -> Result<Area> {
        if self.next[0] + width > 8 * self.printer.dpi {
            self.next = [SPACING, self.bottom + SPACING];
        }
        let [left, top] = self.next;
        self.next[0] += width + SPACING;
        self.bottom = self.bottom.max(top + height);
        if self.bottom > 11 * self.printer.dpi {
            return Err("the specimens do not fit on the sheet".into());
        }
        writeln!(self.program, "gsave {left} {top} translate {program}\ngrestore")?;
        Ok([left, top, width, height])
    }

    /// Adds a picture, pixel for dot.
    pub fn paste(&mut self, picture: &Picture) -> Result<Area> {
        let Picture { width, height, samples } = picture;
        let mut program = format!(
            "{{ /hex currentfile /ASCIIHexDecode filter def {width} {height} 8 matrix hex image hex flushfile }} exec\n"
        );
        samples.iter().try_for_each(|sample| write!(program, "{sample:02x}"))?;
        self.draw(*width, *height, &(program + ">"))
    }

    /// Adds a symbol as rectangles, with so many `dots` a pixel, moved right and down by `shift` dots.
    pub fn trace(&mut self, symbol: &Picture, dots: f32, shift: f32) -> Result<Area> {
        let mut program = format!("{shift} {shift} translate {dots} {dots} scale [");
        let rows: Vec<&[u8]> = symbol.samples.chunks(symbol.width).collect();
        let mut y = 0;
        for band in rows.chunk_by(|above, below| above == below) {
            let mut x = 0;
            for run in band[0].chunk_by(|left, right| left == right) {
                if run[0] == 0 {
                    writeln!(program, "{x} {y} {} {}", run.len(), band.len())?;
                }
                x += run.len();
            }
            y += band.len();
        }
        let [width, height] = [symbol.width, symbol.height].map(|side| (side as f32 * dots) as usize);
        self.draw(width, height, &(program + "] rectfill"))
    }

    pub fn render(&self, shop: &Workshop, depth: Depth) -> Result<Picture> {
        let (program, raster) = (shop.file("sheet.ps"), shop.file("sheet.ras"));
        fs::write(&program, format!("%!\nmatrix setmatrix\n{}showpage\n", self.program))?;
        output(self.printer.renderer(depth, &raster).arg("-sPAPERSIZE=a4").arg(program))?;
        Ok(Picture::from_raster(&fs::read(raster)?))
    }

    /// `Auto` is the output of `rastertopj`, from Ghostscript's raster.
    pub fn print(&self, shop: &Workshop) -> Result<Prints> {
        let ghostscript = self.render(shop, Depth::Bits)?;
        let auto = self.print_raster(shop)?;
        Ok(Prints::new(auto, ghostscript, Picture::from_raster(&fs::read(shop.file("sheet.ras"))?)))
    }

    /// `Auto` alone.
    pub fn print_raster(&self, shop: &Workshop) -> Result<Picture> {
        self.render(shop, Depth::Grey)?;
        shop.first_page(&mut shop.filter(self.printer, &shop.file("sheet.ras")))
    }

    /// An anti-aliased picture of the sheet, from a Ghostscript `device`.
    pub fn save_picture(&self, shop: &Workshop, device: &str, dpi: usize) -> Result<PathBuf> {
        let (program, picture) = (shop.file("sheet.ps"), shop.file("sheet.picture"));
        fs::write(&program, self.in_points())?;
        let mut command = Command::new("gs");
        command.args(["-q", "-sPAPERSIZE=a4", "-dTextAlphaBits=4", "-dGraphicsAlphaBits=4"]);
        output(
            command
                .args([format!("-sDEVICE={device}"), format!("-r{dpi}")])
                .arg("-o")
                .arg(&picture)
                .arg(program),
        )?;
        Ok(picture)
    }

    /// The program for a page of any resolution.
    fn in_points(&self) -> String {
        format!("0 842 translate 72 {} div dup neg scale\n{}showpage\n", self.printer.dpi, self.program)
    }

    /// `Auto` is the output of `doctopj`, from a PDF file. Poppler draws the source for the threshold and Floyd-Steinberg.
    pub fn print_as_pdf(&self, shop: &Workshop) -> Result<Prints> {
        let ghostscript = self.render(shop, Depth::Bits)?;
        let (pdf, dpi) = (shop.file("sheet.pdf"), self.printer.dpi.to_string());
        fs::write(shop.file("sheet.ps"), self.in_points())?;
        output(Command::new("ps2pdf").arg("-sPAPERSIZE=a4").arg(shop.file("sheet.ps")).arg(&pdf))?;
        output(
            Command::new("pdftoppm")
                .args(["-gray", "-png", "-singlefile", "-r", &dpi])
                .arg(&pdf)
                .arg(shop.file("sheet")),
        )?;
        let auto =
            shop.first_page(self.printer.job(Command::new(shop.program("doctopj")), "media=A4").arg(pdf))?;
        Ok(Prints::new(auto, ghostscript, Picture::load(&shop.file("sheet.png"))?))
    }
}

impl Prints {
    fn new(auto: Picture, ghostscript: Picture, source: Picture) -> Self {
        let threshold = Picture::from_fn(source.width, source.height, |x, y| dot(source.at(x, y) < 128));
        Self { halftones: [auto, ghostscript, threshold, floyd_steinberg(&source)], source }
    }

    /// The source, then each halftone.
    pub fn crops(&self, area: Area) -> impl Iterator<Item = Picture> {
        std::iter::once(&self.source).chain(&self.halftones).map(move |picture| picture.crop(area))
    }
}

/// As published, without the filter's care for pure black and white.
fn floyd_steinberg(source: &Picture) -> Picture {
    let stride = source.width + 2;
    let mut errors = vec![0.0; stride * (source.height + 1)];
    Picture::from_fn(source.width, source.height, |x, y| {
        let here = y * stride + x + 1;
        let wanted = f32::from(source.at(x, y)) + errors[here];
        let printed = dot(wanted < 127.5);
        for (offset, share) in [(1, 7.0), (stride - 1, 3.0), (stride, 5.0), (stride + 1, 1.0)] {
            errors[here + offset] += (wanted - f32::from(printed)) * share / 16.0;
        }
        printed
    })
}
