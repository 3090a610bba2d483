//! The RJ series, from its bytes to a real cupsd.

mod bytes;
mod faults;
mod manual;
mod outside;
mod pages;
