//! Our URI parser against `httpSeparateURI`.
#![allow(unsafe_code)]

use std::ffi::{CStr, CString};

use proptest::prelude::*;

use super::{Address, DeviceUri, TcpAddress, UsbAddress};
use crate::testing::seeded;

fn split_by_us(uri: &str) -> Option<Address> {
    uri.parse().ok().map(|uri: DeviceUri| uri.address)
}

fn split_by_libcups(uri: &str) -> Option<Address> {
    const LEN: i32 = 256;
    let uri = CString::new(uri).unwrap();
    let [mut scheme, mut user, mut host, mut resource] = [[0u8; LEN as usize]; 4];
    let mut port = 0;
    // SAFETY: each buffer has the stated length.
    let status = unsafe {
        cups_sys::httpSeparateURI(
            cups_sys::http_uri_coding_e_HTTP_URI_CODING_ALL,
            uri.as_ptr(),
            scheme.as_mut_ptr().cast(),
            LEN,
            user.as_mut_ptr().cast(),
            LEN,
            host.as_mut_ptr().cast(),
            LEN,
            &mut port,
            resource.as_mut_ptr().cast(),
            LEN,
        )
    };
    let text = |buffer: &[u8]| CStr::from_bytes_until_nul(buffer).unwrap().to_string_lossy().into_owned();
    let port = if port == 0 { 9100 } else { port as u16 };
    let (host, resource) = (text(&host), text(&resource));
    let path = resource.split('?').next().unwrap();
    match (host.as_str(), path) {
        _ if status < 0 || text(&scheme) != "pj" => None,
        (_, "" | "/") => Some(Address::Tcp(TcpAddress { host, port })),
        ("", _) => Some(Address::Node(path.into())),
        ("Brother", _) => {
            Some(Address::Usb(UsbAddress { model: path[1..].into(), serial: None, interface: None }))
        }
        _ => None,
    }
}

const HOST: &str = r"[a-z0-9._-]{1,12}|\[(::1|2001:db8::7|v1\.fe80::1\+eth0|fe80::1%25eth0)\]";

proptest! {
    #![proptest_config(seeded(10_000))]

    #[test]
    fn network_uris_split_as_libcups_splits_them(host in HOST, port in r"(:[0-9]{0,6})?(/(\?status=off)?)?") {
        let uri = format!("pj://{host}{port}");
        prop_assert_eq!(split_by_us(&uri), split_by_libcups(&uri));
    }

    #[test]
    fn paths_split_as_libcups_splits_them(uri in "pj:(/|///|//Brother/)dev([a-zA-Z0-9/._-]|%20|%25|%C3%A9){0,12}") {
        prop_assert_eq!(split_by_us(&uri), split_by_libcups(&uri));
    }

    #[test]
    fn we_accept_nothing_that_libcups_reads_otherwise(uri in r"pj:/{1,3}([a1:@%+?/ \[\]]|::1|%25){0,8}") {
        if let Some(ours @ Address::Tcp(_)) = split_by_us(&uri) {
            prop_assert_eq!(Some(ours), split_by_libcups(&uri));
        }
    }
}
