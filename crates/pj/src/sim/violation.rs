//! What the manuals do not allow.

use crate::model::MediaSize;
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

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum RjViolation {
    #[error("\"{0}\" comes before the print information")]
    NoInformation(String),
    #[error("raster line {0} does not cover the head's {1} bytes exactly")]
    LineLength(usize, usize),
    #[error("\"zero raster graphics\" needs compression")]
    ZeroLine,
    #[error("the print information announces {announced} lines, and {sent} were sent")]
    LineCount { announced: u32, sent: usize },
    #[error("{0} lines are more than this paper takes")]
    TooLong(usize),
    #[error("a margin of {sent} dots is not 0 on labels, or {least} to {most} on a roll")]
    Margin { sent: u16, least: u16, most: u16 },
    #[error("the page is for {wanted}, and the printer is set for {loaded}")]
    WrongMedia { wanted: MediaSize, loaded: MediaSize },
}
