//! Undoes what CUPS's `pdftopdf` does on a driverless client: it turns, shrinks and centres each page on its
//! default paper, which sets a short receipt sideways and halves a long one.
//!
//! The page is whole all the same, as a form that the new page draws. An update makes that form the page again.

use hayro_interpret::hayro_syntax::Pdf;
use hayro_interpret::hayro_syntax::content::TypedIter;
use hayro_interpret::hayro_syntax::content::ops::TypedInstruction as Instruction;
use hayro_interpret::hayro_syntax::object::{Dict, Number, ObjectIdentifier, Stream};
use hayro_interpret::hayro_syntax::page::Page;
use hayro_interpret::kurbo::{Affine, Rect};
use pj::cups::format::FITTED_PDF;

use super::content::{Content, END};
use super::update::{Changed, with_entry};

/// `pdftopdf` takes a page for one of the paper's size if it is at most this much larger.
const TOLERANCE: f64 = 1.02;

/// Each page's new dictionary. Only a job of the type [`FITTED_PDF`] has any.
pub(super) fn pages(pdf: &Pdf) -> Vec<Changed> {
    let is_fitted = std::env::var_os("CONTENT_TYPE").is_some_and(|stated| stated == FITTED_PDF);
    pdf.pages().iter().take_while(|_| is_fitted).filter_map(original).collect()
}

fn original(page: &Page<'_>) -> Option<Changed> {
    let (id, form, is_scaled) = only_form(page)?;
    let [left, bottom, right, top] = form.dict().get::<[f64; 4]>("BBox")?;
    let clip = Rect::new(left, bottom, right, top).abs();
    // Around a page that is not scaled, the box is the paper. The page lies in its middle, and begins at 0, 0.
    let edges =
        if is_scaled { clip } else { clip.intersect(Rect::new(0.0, 0.0, left + right, bottom + top)) };
    let edges = if edges.area() > 0.0 { edges } else { clip };
    let matrix = Affine::new(form.dict().get::<[f64; 6]>("Matrix").unwrap_or(Affine::IDENTITY.as_coeffs()));
    let fits_upright = edges.width() <= f64::from(page.render_dimensions().0) * TOLERANCE;
    let text = Content::of(std::slice::from_ref(&form)).ok().and_then(|content| turn_of_text(&content));
    let resources = form.dict().get::<Dict<'_>>("Resources");
    let entries: [(&str, &[u8]); 5] = [
        ("MediaBox", &format!("[{} {} {} {}]", edges.x0, edges.y0, edges.x1, edges.y1).into_bytes()),
        (
            "Rotate",
            &(90 * u16::from(own_turn(clockwise(matrix), text, fits_upright))).to_string().into_bytes(),
        ),
        ("UserUnit", &matrix.determinant().abs().sqrt().to_string().into_bytes()),
        ("Contents", &format!("{} {} R", id.obj_number, id.gen_number).into_bytes()),
        ("Resources", resources.as_ref().map_or(b"<<>>", Dict::data)),
    ];
    let dictionary = entries
        .into_iter()
        .fold(page.raw().data().to_vec(), |text, (key, value)| with_entry(&text, key, value));
    Some((page.raw().obj_id()?, dictionary))
}

/// The form that is all that `page` draws, and whether it is drawn in another size.
fn only_form<'a>(page: &Page<'a>) -> Option<(ObjectIdentifier, Stream<'a>, bool)> {
    let content = Content::of_page(page).ok()?;
    let (mut instructions, mut found, mut is_scaled) = (TypedIter::new(content.bytes()), None, false);
    while let Some(instruction) = instructions.next() {
        match instruction {
            Instruction::SaveState(_) | Instruction::RestoreState(_) => {}
            Instruction::MarkedContentPoint(mark) if **mark.0 == *END => {}
            Instruction::Transform(it) => is_scaled |= linear([it.0, it.1, it.2, it.3]) != Affine::IDENTITY,
            Instruction::XObject(name) if found.is_none() => {
                found = Some((
                    page.resources().x_objects.get_ref(&**name.0)?,
                    page.resources().get_x_object(name.0)?,
                ))
            }
            _ => return None,
        }
    }
    found.map(|(reference, form)| (reference.into(), form, is_scaled))
}

/// The page's own `Rotate`, in quarter turns. The form has the `total` of that and any quarter that the client added.
fn own_turn(total: u8, text: Option<u8>, fits_upright: bool) -> u8 {
    let before = (total + 3) % 4;
    match text.filter(|text| [total, before].contains(text)) {
        Some(text) => text,
        // Few pages are upside down, and a wide page that fits the paper as it is needs no turn.
        None if total == 2 || (total == 1 && fits_upright) => before,
        None => total,
    }
}

/// The quarter turns that make most of the text upright.
fn turn_of_text(content: &Content) -> Option<u8> {
    let (mut instructions, mut counts) = (TypedIter::new(content.bytes()), [0_u32; 4]);
    let (mut saved, mut page, mut text) = (Vec::new(), Affine::IDENTITY, Affine::IDENTITY);
    while let Some(instruction) = instructions.next() {
        match instruction {
            Instruction::SaveState(_) => saved.push(page),
            Instruction::RestoreState(_) => page = saved.pop().unwrap_or(page),
            Instruction::Transform(it) => page *= linear([it.0, it.1, it.2, it.3]),
            Instruction::BeginText(_) => text = Affine::IDENTITY,
            Instruction::SetTextMatrix(it) => text = linear([it.0, it.1, it.2, it.3]),
            Instruction::ShowText(_) | Instruction::ShowTexts(_) | Instruction::NextLineAndShowText(_) => {
                let count = &mut counts[usize::from((4 - clockwise(page * text)) % 4)];
                *count = count.saturating_add(1);
            }
            _ => {}
        }
    }
    (0..4).filter(|&turn| counts[usize::from(turn)] > 0).max_by_key(|&turn| counts[usize::from(turn)])
}

fn linear(numbers: [Number; 4]) -> Affine {
    let [a, b, c, d] = numbers.map(|number| number.as_f64());
    Affine::new([a, b, c, d, 0.0, 0.0])
}

/// The quarter turns by which `matrix` turns a line of text clockwise.
fn clockwise(matrix: Affine) -> u8 {
    let [right, up, ..] = matrix.as_coeffs();
    (-up.atan2(right).to_degrees() / 90.0).round().rem_euclid(4.0) as u8
}
