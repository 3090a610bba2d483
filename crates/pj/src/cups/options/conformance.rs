//! Our option parser against `cupsParseOptions`.
#![allow(unsafe_code)]

use std::ffi::{CStr, CString};

use proptest::prelude::*;

use super::Options;
use crate::testing::seeded;

fn parsed_by_libcups(text: &str) -> Options {
    let text = CString::new(text).unwrap();
    let mut list = std::ptr::null_mut();
    let mut options = Options::default();
    // SAFETY: libcups returns `count` entries with valid strings, which are copied before the free.
    unsafe {
        let count = cups_sys::cupsParseOptions(text.as_ptr(), 0, &mut list);
        for index in 0..count as usize {
            let entry = *list.add(index);
            let [name, value] = [entry.name, entry.value].map(|text| CStr::from_ptr(text).to_str().unwrap());
            options.values.insert(name.to_ascii_lowercase(), value.to_owned());
        }
        cups_sys::cupsFreeOptions(count, list);
    }
    options
}

proptest! {
    #![proptest_config(seeded(20_000))]

    #[test]
    fn any_text_parses_as_libcups_parses_it(text in r#"([abAé=,'"{}\\ \t\n\x0B]|no|NO|a=| b=){0,24}"#) {
        prop_assert_eq!(Options::parse(&text), parsed_by_libcups(&text));
    }
}
