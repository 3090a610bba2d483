//! What the manuals do not allow.

use super::rj::RjViolation;
use crate::protocol::ParseError;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum Violation {
    #[error(transparent)]
    Syntax(#[from] ParseError),
    #[error(transparent)]
    Rj(#[from] RjViolation),
    #[error("the {model} does not take \"{command}\"")]
    NotOnModel { model: &'static str, command: String },
    #[error("\"{0}\" comes outside raster mode; switch to it with 1B 69 61 {1:02X}")]
    NotInRasterMode(String, u8),
    #[error("\"{0}\" comes outside maintenance mode; switch to it with 1B 69 61 01")]
    NotInMaintenanceMode(String),
    #[error("\"{0}\" comes in the middle of a page; send it before the page's data")]
    MidPage(String),
    #[error("paper height {lines} is none of {presets:?}; use \"paper length\" for other sizes")]
    Height { lines: u16, presets: [i32; 3] },
    #[error("paper length {0} is outside 200 to 65535 lines")]
    Length(u16),
    #[error("paper width {bytes} is outside 1 to {max} bytes")]
    Width { bytes: u16, max: u16 },
    #[error("raster data starts left of data already sent for this line")]
    Backwards,
    #[error("the data ends in the middle of a page, with no form feed")]
    NoFormFeed,
}
