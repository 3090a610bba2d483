//! An A4 page of specimens, and that page under each halftone.

use std::fmt::Write;
use std::fs;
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

    pub fn render(&self, shop: &Workshop, depth: Depth) -> Result<Picture> {
        let (program, raster) = (shop.file("sheet.ps"), shop.file("sheet.ras"));
        fs::write(&program, format!("%!\nmatrix setmatrix\n{}showpage\n", self.program))?;
        output(self.printer.renderer(depth, &raster).arg("-sPAPERSIZE=a4").arg(program))?;
        Ok(Picture::from_raster(&fs::read(raster)?))
    }

    /// `Auto` is the built filter's output, as the virtual printer draws it.
    pub fn print(&self, shop: &Workshop) -> Result<Prints> {
        let ghostscript = self.render(shop, Depth::Bits)?;
        let source = self.render(shop, Depth::Grey)?;
        let (job, pages) = (shop.file("sheet.prn"), shop.file("pages"));
        fs::write(&job, output(&mut shop.filter(self.printer, &shop.file("sheet.ras")))?)?;
        output(Command::new(shop.program("pjctl")).arg("decode").arg(job).arg("--out").arg(&pages))?;
        let auto = Picture::load(&pages.join("page-0001.png"))?;
        fs::remove_dir_all(pages)?;
        let threshold = Picture::from_fn(source.width, source.height, |x, y| dot(source.at(x, y) < 128));
        Ok(Prints { halftones: [auto, ghostscript, threshold, floyd_steinberg(&source)], source })
    }
}

impl Prints {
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
