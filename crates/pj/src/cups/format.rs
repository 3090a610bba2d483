//! Tells a document's format by its first bytes.
