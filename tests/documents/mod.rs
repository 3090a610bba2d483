//! `doctopj`: PDF files, pictures and text, from the document to the dots.

mod bad_input;
mod drawing;
mod fallback;
mod for_paper;
mod labels;
mod options;
mod paper;
mod pictures;
mod specimens;
mod text;
mod textures;
mod whole;

const MM: f32 = 72.0 / 25.4;
/// Dots a point, on an RJ.
const RJ_DOTS: f32 = 203.0 / 72.0;

#[track_caller]
fn assert_near(found: [usize; 2], expected: [f32; 2], context: &str) {
    let is_near = (0..2).all(|axis| (found[axis] as f32 - expected[axis]).abs() <= 2.5);
    assert!(is_near, "{context}: {found:?} is not {expected:?}");
}
