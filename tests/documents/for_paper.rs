//! A PDF page prints as it is meant for paper, and not as a viewer shows it.

use crate::support::cupsd::Queue;
use crate::support::documents::{Drawn, FONTS, line, specimen, stream};
use crate::support::filter::print_document;
use crate::support::sheet::Sheet;

fn print(file: impl AsRef<std::path::Path>, options: &str) -> Sheet {
    print_document("PJ-763", &format!("media=A4 {options}"), file).unwarned().sheets().remove(0)
}

#[test]
fn print_only_fields_and_layers_print_and_buttons_and_link_frames_do_not() {
    let lines =
        [([60.0, 760.0], "Linked words"), ([68.0, 629.0], "PAPER FIELD"), ([60.0, 560.0], "PAPER LAYER")];
    let operators = lines.map(|(at, words)| line('F', 14.0, at, words)).concat() + "61 621 198 28 re S";
    let (queue, expected) = (Queue::new("PJ-763"), print(Drawn::default().with(&operators), ""));
    assert!(queue.print(&specimen("screen-and-print.pdf"), "media=A4") == [expected]);
    assert_eq!(queue.print(&specimen("screen-and-print.pdf"), "media=A4 PageLayout=Cups")[0].bands(), 3);
}

#[test]
fn a_value_without_an_appearance_prints_on_both_routes() {
    let (queue, empty) =
        (Queue::new("PJ-763"), Drawn::default().with(&line('F', 14.0, [60.0, 760.0], "Name:")));
    for options in ["media=A4", "media=A4 number-up=2"] {
        let [filled, empty] = [&*specimen("filled-no-appearance.pdf"), empty.path()]
            .map(|it| queue.print(it, options).remove(0));
        assert!(filled.black.len() > 3 * empty.black.len(), "{options}");
    }
}

/// The dots of a page with one widget, whose appearance is object 3.
fn dots_of(form: &str, widget: &str, appearance: &str) -> usize {
    let objects = vec![
        stream(&format!("/Subtype/Form/BBox[0 0 200 30]/Resources<<{FONTS}>>"), appearance),
        format!(
            "<</Type/Annot/Subtype/Widget/T(a)/Rect[99 600 299 630]/DA(/F 20 Tf 0 g)/AP<</N 3 0 R>>{widget}>>"
        ),
    ];
    let catalog = format!("/AcroForm<</Fields[4 0 R]/DR<<{FONTS}>>{form}>>");
    print(Drawn { catalog: &catalog, page: "/Annots[4 0 R]", objects, ..Drawn::default() }.with(""), "")
        .black
        .len()
}

#[test]
fn a_field_shows_its_value_even_if_its_appearance_is_empty_or_stale() {
    let value = dots_of("", "/FT/Tx/F 4/V(MMMM)", &line('F', 20.0, [2.0, 8.0], "MMMM"));
    for (form, appearance) in
        [("", "/Tx BMC EMC".to_owned()), ("/NeedAppearances true", line('F', 20.0, [2.0, 8.0], "i"))]
    {
        assert!(dots_of(form, "/FT/Tx/F 4/V(MMMM)", &appearance).abs_diff(value) < value / 5, "{form}");
    }
}

#[test]
fn flags_and_actions_decide_which_widgets_print() {
    for (widget, prints) in [
        ("/FT/Sig/F 132/V<<>>", true),
        ("/FT/Btn/V/Yes", true),
        ("/FT/Btn/V/Yes/F 0", false),
        ("/FT/Btn/V/Yes/F 6", false),
        ("/FT/Btn/Ff 65536/F 4/A<</S/ResetForm>>", false),
        ("/FT/Btn/Ff 65536/F 4/A<</S/JavaScript>>/MK<</I 3 0 R>>", true),
    ] {
        assert_eq!(dots_of("", widget, "0 0 9 9 re f") > 0, prints, "{widget}");
    }
}

#[test]
fn a_layer_for_the_screen_alone_does_not_print() {
    let file = Drawn {
        catalog: "/OCProperties<</OCGs[3 0 R]/D<<>>>>",
        resources: "/Properties<</P 3 0 R>>",
        objects: vec!["<</Type/OCG/Name(hint)/Usage<</Print<</PrintState/OFF>>>>>>".to_owned()],
        ..Drawn::default()
    };
    assert_eq!(
        print(file.with("72 72 72 72 re f /OC/P BDC 72 400 72 72 re f EMC"), "").ink_size(),
        [300, 300]
    );
}

#[test]
fn user_unit_gives_the_true_size_whoever_draws_the_page() {
    let file = Drawn { size: Some([297.64, 420.945]), page: "/UserUnit 2", ..Drawn::default() };
    for more in ["", "unknown", "/Lost Do"] {
        let sheets =
            print_document("PJ-763", "media=A4", file.with(&format!("36 348.945 36 36 re f {more}")))
                .sheets();
        sheets[0].assert_ink_box([300.0, 300.0, 600.0, 600.0], more);
    }
}
