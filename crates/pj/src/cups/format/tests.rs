use super::*;

const TEXT: Content = Content::Printable(Format::Text);

fn of(head: impl AsRef<[u8]>) -> Content {
    Content::of(head.as_ref(), None)
}

#[test]
fn pictures_are_known_by_their_signatures() {
    for (head, picture) in [
        (&b"\x89PNG\r\n"[..], Picture::Png),
        (b"MM\0*", Picture::Tiff),
        (b"RIFF\x10\0\0\0WEBPVP8L", Picture::WebP),
        (b"\0\0\0\x18ftypheic\0\0\0\0mif1heic", Picture::Heic),
        (b"\0\0\0\x18ftypmif1\0\0\0\0mif1avif", Picture::Avif),
    ] {
        assert_eq!(of(head), Content::Printable(Format::Picture(picture)));
    }
    assert_eq!(of(b"\0\0\0\x14ftypisom\0\0\0\0mp41heic"), Content::Unknown, "a film");
    assert_eq!(of(b"\0\0\0\x02ftyp"), Content::Unknown);
}

#[test]
fn source_is_named_and_still_prints() {
    for (source, foreign) in [
        ("\n^XA\n^FO50,50^FDHello^FS\n^XZ", Foreign::Zpl),
        ("\u{10}CT~~CD,~CC^~CT~\n^XA~TA000^LT0^XZ", Foreign::Zpl),
        ("\r\nN\r\nA50,0,0,1,1,1,N,\"Hello\"\r\nP1\r\n", Foreign::Epl),
        ("! 0 200 200 210 1\nTEXT 4 0 30 40 Hello\nPRINT\n", Foreign::Cpcl),
        ("SIZE 4,6\nGAP 0,0\nCLS\nPRINT 1\n", Foreign::Tspl),
        ("\x1B@Coffee 3.50\n", Foreign::EscPos),
        ("Coffee and a slice of cake, to take away    7.50\n\x1DVA\n", Foreign::EscPos),
        ("\u{FEFF}<!DOCTYPE html>\n<p>Hello", Foreign::Html),
        ("<?xml version=\"1.0\"?>\n<!-- a <b> -->\n<svg width=\"4in\">", Foreign::Svg),
        ("{\\rtf1\\ansi Hello}", Foreign::Rtf),
    ] {
        for stated in [None, Some("text/plain"), Some(UNTYPED), Some("image/svg+xml")] {
            assert_eq!(Content::of(source.as_bytes(), stated), Content::Source(foreign), "{source:?}");
        }
    }
    let utf16: Vec<u8> = "<html>Hello".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(of(utf16), Content::Source(Foreign::Html));
}

#[test]
fn text_that_speaks_of_a_language_is_text() {
    for text in
        ["Labels begin with ^XA", "Use <html> here", "<order id=\"7\"/>", "<<< SALE >>>", "N\nSIZE 42\n"]
    {
        assert_eq!(of(text), TEXT, "{text}");
    }
    assert_eq!(Content::of(b"P1 is full", Some("text/plain")), TEXT);
    assert_eq!(Content::of(b"Not found", Some("application/pdf")), Content::Unknown);
}

#[test]
fn other_files_are_named_with_a_cure() {
    for (head, foreign) in [
        (&b"PK\x03\x04\0\0mimetypeapplication/vnd.oasis.opendocument.text"[..], Foreign::OpenDocument),
        (b"PK\x03\x04\0\0[Content_Types].xml", Foreign::MicrosoftOffice),
        (b"PK\x03\x04\0\0label.pdf%PDF-1.4", Foreign::Zip),
        (b"\x1B@\x1Dv0\0\x01\0\x01\0\0\0\x01", Foreign::EscPos),
        (b"%!PS-Adobe-3.0\n", Foreign::PostScript),
    ] {
        assert_eq!(of(head), Content::Foreign(foreign));
        assert!(
            foreign.refusal().contains(foreign.name()) && foreign.refusal().ends_with(char::is_alphabetic)
        );
    }
    assert_eq!(of(b"\x1B%-12345X@PJL ENTER LANGUAGE=PDF\n%PDF-1.4"), Content::Printable(Format::Pdf));
}

#[test]
fn our_own_commands_are_told_from_esc_pos() {
    for start in [&b"\x1Bia\x00\x1B@"[..], b"\x1B@\x1BiS", b"\x1B@\x1B~p\0\0"] {
        for zeros in [0, 350, 700] {
            assert_eq!(of([&vec![0; zeros], start].concat()), Content::Commands);
        }
    }
    assert_eq!(of([0; 800]), Content::Unknown);
}
