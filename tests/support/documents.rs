//! PDF files and pictures with known marks, made by Ghostscript.

use tempfile::NamedTempFile;

use super::{succeed, tool};

pub const A4_POINTS: [f32; 2] = [595.28, 841.89];

/// A rectangle's left, top, right and bottom edges, from the top left corner of its page.
pub type Mark = [f32; 4];

/// A PDF with the marks of each page, in points.
pub fn pdf(size: [f32; 2], pages: &[&[Mark]]) -> NamedTempFile {
    render("pdfwrite", size, pages)
}

/// A picture from the Ghostscript `device`, with its marks in pixels.
pub fn picture(device: &str, size: [f32; 2], marks: &[Mark]) -> NamedTempFile {
    render(device, size, &[marks])
}

fn render(device: &str, [width, length]: [f32; 2], pages: &[&[Mark]]) -> NamedTempFile {
    let mut program = format!("<</PageSize[{width} {length}]>>setpagedevice ");
    for marks in pages {
        for [left, top, right, bottom] in *marks {
            program += &format!("{left} {} {} {} rectfill ", length - bottom, right - left, bottom - top);
        }
        program += "showpage ";
    }
    let file = NamedTempFile::new().unwrap();
    let mut command = tool("gs");
    command.args(["-q", &format!("-sDEVICE={device}"), "-dJPEGQ=100", "-o"]).arg(file.path());
    if device != "pdfwrite" {
        command.arg("-r72");
    }
    succeed(command.args(["-c", &program]));
    file
}
