//! The page's HTML. `maud` escapes every value, so names stay text.

use maud::{DOCTYPE, Markup, html};

use super::settings;
use super::status::status;
use crate::language::Language;
use crate::server::access::Client;
use crate::server::limits::{COPIES, PREVIEW_PAGES};
use crate::server::previews::Preview;
use crate::server::printer::for_reader;
use crate::server::state::Server;
use crate::tr;

pub(super) fn whole(server: &Server, client: &Client) -> Markup {
    let setup = server.state().setup().clone();
    let is_locked = !client.is_trusted() && !server.access.has_password();
    html! {
        (DOCTYPE)
        html lang=(Language::spoken().code()) {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (server.printer.name) }
                link rel="icon" href="/icon-128.png";
                link rel="stylesheet" href="/page.css";
                script src="/page.js" defer {}
            }
            body {
                header { img src="/icon-128.png" alt=""; h1 { (server.printer.name) } }
                p #lost .alert role="alert" hidden { (tr!("The server does not answer. Check that it is on and in range.")) }
                div #status aria-live="polite" { (status(server, client)) }
                div #problem .alert role="alert" hidden {}
                (settings::paper(&setup, is_locked))
                (settings::defaults(&setup, is_locked))
                section {
                    h2 { (tr!("Print a file")) }
                    label .button { (tr!("Choose a file")) input #file type="file"; }
                    p .hint { (tr!("A PDF file, a picture or text. You see the pages before they print.")) }
                    p #drawing hidden { (tr!("Drawing the pages…")) }
                    div #preview {}
                }
                dialog #sign-in {
                    form method="dialog" {
                        p { label for="password" { (tr!("That needs the printer's password")) } }
                        input #password type="password" autocomplete="current-password";
                        p #wrong .note role="alert" hidden { (tr!("The password is wrong")) }
                        p .actions { button value="ok" { (tr!("Go on")) } button .quiet value="" { (tr!("Cancel")) } }
                    }
                }
                noscript { p .alert { (tr!("Printing from this page needs JavaScript.")) } }
            }
        }
    }
}

pub(super) fn preview(preview: &Preview) -> Markup {
    let path = format!("/previews/{}", preview.token);
    html! {
        h3 { (preview.name) }
        @for warning in &preview.warnings { p .note { (for_reader(warning)) } }
        p .actions {
            label { (tr!("Copies")) " " input #copies type="number" min="1" max=(COPIES) value="1"; }
            button #print data-post={ (path) "/print" } { (tr!("Print")) }
            button #discard .quiet data-post={ (path) "/discard" } { (tr!("Discard")) }
        }
        @for number in 1..=preview.pages.len() {
            a href={ (path) "/" (number) } target="_blank" { img .page src={ (path) "/" (number) } alt=(tr!("Page {number}", number)); }
        }
        @if preview.has_more { p .hint { (tr!("Only the first {count} pages are shown. All of them print.", count = PREVIEW_PAGES)) } }
    }
}
