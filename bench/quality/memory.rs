//! Keeps what the slow readers made of a picture, since most dots are the same from one run to the next.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};

use crate::tools::{Result, Workshop};

/// What `read` returns, or returned for the same `question` before. The answers lie beside the programs' folder.
pub fn remembered(
    shop: &Workshop,
    question: impl Hash,
    read: impl FnOnce() -> Result<Vec<u8>>,
) -> Result<String> {
    let mut hasher = DefaultHasher::new();
    question.hash(&mut hasher);
    let folder = shop.program("../readings");
    let kept = folder.join(format!("{:016x}", hasher.finish()));
    if !kept.exists() {
        fs::create_dir_all(folder)?;
        fs::write(&kept, read()?)?;
    }
    Ok(String::from_utf8_lossy(&fs::read(kept)?).into_owned())
}
