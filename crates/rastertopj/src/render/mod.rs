//! Makes dots of grey pixels.

pub(crate) mod ground;
pub(crate) mod halftone;
mod vectors;
