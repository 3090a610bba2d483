//! Our own device for hayro, which draws a page in 8-bit grey with no smoothing, on the printer's dots.
//!
//! `recorder` takes hayro's calls. `shapes`, `glyphs`, `pictures` and `patterns` make them into `marks`, which are
//! in whole dots and know nothing of PDF. `canvas`, `groups` and `ink` paint those.

mod bars;
mod canvas;
mod channel;
mod glyphs;
mod groups;
mod ink;
mod marks;
mod patterns;
mod pictures;
mod recorder;
mod samples;
mod scan;
mod session;
mod shadings;
mod shapes;
mod text;
mod tones;

pub(super) use canvas::Canvas;
pub(super) use recorder::Recorder;
pub(super) use session::{Caches, Session};
