//! The RJ series, from its bytes to a real cupsd.

mod bytes;
mod captures;
mod faults;
mod manual;
mod modes;
mod outside;
mod pages;
