//! PDF files and pictures with known marks.

use std::path::PathBuf;

use tempfile::NamedTempFile;

use super::filter::file_of;
use super::{project, succeed, text, tool};

pub const A4_POINTS: [f32; 2] = [595.28, 841.89];

/// A rectangle's left, top, right and bottom edges, from the top left corner of its page.
pub type Mark = [f32; 4];

/// One of the files that stand for a kind of real document.
pub fn specimen(name: &str) -> PathBuf {
    project("tests/fixtures/documents").join(name)
}

/// The operators that fill `marks`, as one path, on a page that is `length` points long.
pub fn fills(length: f32, marks: &[Mark]) -> String {
    let path = |[left, top, right, bottom]: &Mark| {
        format!("{left} {} {} {} re\n", length - bottom, right - left, bottom - top)
    };
    marks.iter().map(path).collect::<String>() + "f\n"
}

/// A PDF file whose pages each have a size, further entries for their dictionary, and operators.
pub fn written_pdf(pages: &[([f32; 2], &str, String)]) -> NamedTempFile {
    let kids: String = (0..pages.len()).map(|index| format!("{} 0 R ", 3 + 2 * index)).collect();
    let mut objects = vec![
        "<</Type/Catalog/Pages 2 0 R>>".to_owned(),
        format!("<</Type/Pages/Kids[{kids}]/Count {}>>", pages.len()),
    ];
    for ([width, length], entries, operators) in pages {
        let contents = objects.len() + 2;
        objects.push(format!("<</Type/Page/Parent 2 0 R/MediaBox[0 0 {width} {length}]/Resources<<>>/Contents {contents} 0 R{entries}>>"));
        objects.push(stream("", operators));
    }
    pdf_of(&objects)
}

/// Resources with Helvetica as `/F`, its bold face as `/B`, and Times as `/T`.
pub const FONTS: &str = "/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>\
    /B<</Type/Font/Subtype/Type1/BaseFont/Helvetica-Bold>>/T<</Type/Font/Subtype/Type1/BaseFont/Times-Roman>>>>";

/// A PDF file of one page, or of several like ones.
#[derive(Clone, Default)]
pub struct Drawn<'a> {
    /// A4, unless it is given.
    pub size: Option<[f32; 2]>,
    /// Further entries for these dictionaries. The resources have [`FONTS`] unless they name others.
    pub catalog: &'a str,
    pub page: &'a str,
    pub resources: &'a str,
    /// They are numbered from 3.
    pub objects: Vec<String>,
}

impl Drawn<'_> {
    pub fn with(&self, operators: &str) -> NamedTempFile {
        self.with_pages(&[operators])
    }

    pub fn with_pages(&self, pages: &[&str]) -> NamedTempFile {
        let (Self { catalog, page, resources, .. }, [width, length]) = (self, self.size.unwrap_or(A4_POINTS));
        let (first, fonts) = (3 + self.objects.len(), if resources.contains("/Font") { "" } else { FONTS });
        let kids: String = (0..pages.len()).map(|index| format!("{} 0 R ", first + 2 * index)).collect();
        let mut objects = vec![
            format!("<</Type/Catalog/Pages 2 0 R{catalog}>>"),
            format!("<</Type/Pages/Kids[{kids}]/Count {}>>", pages.len()),
        ];
        objects.extend(self.objects.iter().cloned());
        for operators in pages {
            let entries = format!("/MediaBox[0 0 {width} {length}]/Resources<<{fonts}{resources}>>{page}");
            objects.push(format!("<</Type/Page/Parent 2 0 R/Contents {} 0 R{entries}>>", objects.len() + 2));
            objects.push(stream("", operators));
        }
        pdf_of(&objects)
    }
}

pub fn stream(entries: &str, data: &str) -> String {
    format!("<<{entries}/Length {}>>\nstream\n{data}\nendstream", data.len())
}

/// The operators that set `words` in one of [`FONTS`].
pub fn line(font: char, points: f32, [x, y]: [f32; 2], words: &str) -> String {
    format!("BT /{font} {points} Tf {x} {y} Td ({words}) Tj ET\n")
}

/// The first object is the catalogue.
fn pdf_of(objects: &[String]) -> NamedTempFile {
    let (mut file, mut index) =
        ("%PDF-1.4\n".to_owned(), format!("xref\n0 {}\n0000000000 65535 f \n", objects.len() + 1));
    for (number, object) in (1..).zip(objects) {
        index += &format!("{:010} 00000 n \n", file.len());
        file += &format!("{number} 0 obj\n{object}\nendobj\n");
    }
    let trailer =
        format!("trailer\n<</Size {}/Root 1 0 R>>\nstartxref\n{}\n%%EOF\n", objects.len() + 1, file.len());
    file_of((file + &index + &trailer).as_bytes())
}

/// A PDF file of one page, made without Ghostscript, so that any size will do.
pub fn marked_page(size: [f32; 2], marks: &[Mark]) -> NamedTempFile {
    written_pdf(&[(size, "", fills(size[1], marks))])
}

/// The modules of a symbol from `zint`, with its top left corner at `at`. A module has the width and height `size`.
pub fn symbol(symbology: &str, data: &str, at: [f32; 2], size: [f32; 2]) -> Vec<Mark> {
    let dump = text(&succeed(tool("zint").args(["--dump", "-b", symbology, "-d", data])).stdout);
    let mut marks = Vec::new();
    for (y, row) in dump.lines().enumerate() {
        let bits = row
            .chars()
            .filter_map(|it| it.to_digit(16))
            .flat_map(|digit| [8, 4, 2, 1].map(|bit| digit & bit != 0));
        for (x, _) in bits.enumerate().filter(|&(_, is_set)| is_set) {
            let [left, top] = [at[0] + x as f32 * size[0], at[1] + y as f32 * size[1]];
            marks.push([left, top, left + size[0], top + size[1]]);
        }
    }
    marks
}

/// What a pipeline of Debian's tools writes. It has `input` as `$1`, and a scratch file as `$2`.
pub fn converted(input: impl AsRef<std::path::Path>, pipeline: &str) -> NamedTempFile {
    let scratch = NamedTempFile::new().unwrap();
    file_of(&succeed(tool("sh").args(["-ec", pipeline, "sh"]).arg(input.as_ref()).arg(scratch.path())).stdout)
}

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

/// A PDF file whose page n has n marks.
pub fn numbered(pages: usize) -> NamedTempFile {
    let mark = |index: usize| [100.0, 100.0 + 30.0 * index as f32, 200.0, 109.0 + 30.0 * index as f32];
    let page = |count| (A4_POINTS, "", fills(A4_POINTS[1], &(0..count).map(mark).collect::<Vec<Mark>>()));
    written_pdf(&(1..=pages).map(page).collect::<Vec<_>>())
}
