//! The printer's state, its paper and its defaults.

use hyper::StatusCode;
use serde_json::{Map, Value, json};

use super::require_trust;
use crate::cups::Quoted;
use crate::length::Length;
use crate::options::catalog::menus;
use crate::paper::{Media, Statement};
use crate::problem::Problem;
use crate::server::access::Client;
use crate::server::body::Body;
use crate::server::limits::REQUEST_BYTES;
use crate::server::printer::Setup;
use crate::server::reply::Refusal;
use crate::server::state::Server;
use crate::tr;

const PAPER_EXAMPLE: &str = r#"{"size": "70x30mm", "type": "Gap", "gap": 2}"#;
const OPTIONS_EXAMPLE: &str = r#"{"OffsetX": 1.5}"#;

pub(super) fn describe(server: &Server, client: &Client) -> Value {
    let (state, printer) = (server.state(), &server.printer);
    let (condition, setup, model) = (state.condition(), state.setup(), printer.model);
    let loaded = &setup.loaded;
    let [width, length] = loaded.own.map_or_else(
        || {
            [loaded.paper.width, loaded.paper.length]
                .map(|side| (Length::of_dots(side, model).mm() * 10.0).round() / 10.0)
        },
        |own| own.size.map(Length::mm),
    );
    let is_endless = loaded.own.is_none() && loaded.paper.stock.is_some_and(|stock| stock.is_roll());
    let size = |media: &Media| json!({ "size": media.name, "label": media.description(model) });
    json!({
        "name": printer.name,
        "model": model.name,
        "device": client.is_trusted().then_some(&printer.device),
        "state": state.ipp_state().1,
        "reasons": condition.keywords(state.queue.is_idle()).into_iter().filter(|it| *it != "none").collect::<Vec<_>>(),
        "message": condition.message(),
        "battery": condition.battery,
        "waiting": state.queue.count_waiting(),
        "paper": {
            "size": loaded.name,
            "label": loaded.description(model),
            "type": loaded.media_type(),
            "width_mm": width,
            "length_mm": (!is_endless).then_some(length),
            "source": setup.source,
        },
        "sizes": Media::all(&setup.queue).iter().map(size).collect::<Vec<_>>(),
        "options": options(setup),
    })
}

/// The default of each option that a PPD lists, but for the paper's, and of each other one that has been given one.
fn options(setup: &Setup) -> Map<String, Value> {
    let mut options: Map<_, _> =
        setup.choices.options.iter().map(|(name, value)| (name.clone(), json!(value))).collect();
    for menu in menus(setup.queue.model).iter().filter(|menu| !Statement::takes(menu.keyword)) {
        options.insert(menu.keyword.to_owned(), json!(menu.default_on(&setup.queue).name));
    }
    options
}

pub(super) async fn put_paper(server: &Server, client: &Client, body: &mut Body) -> Result<(), Refusal> {
    require_trust(server, client)?;
    let mut statement = Statement::default();
    for (name, value) in fields(body, PAPER_EXAMPLE).await? {
        match name.as_str() {
            "size" => statement.size = value.or(Some("auto".to_owned())),
            "type" => statement.media_type = value,
            "gap" => statement.gap = value,
            "mark_length" => statement.mark_length = value,
            "mark_offset" => statement.mark_offset = value,
            _ => {
                let cure = tr!("Allowed: {allowed}", allowed = "size, type, gap, mark_length, mark_offset");
                return Err(Problem::new(tr!("There is no option {name}", name = Quoted(&name)), cure).into());
            }
        }
    }
    if statement == Statement::default() {
        return Err(malformed(PAPER_EXAMPLE));
    }
    set_paper(server, &statement)
}

/// The caller checks that the client may.
pub(in crate::server) fn set_paper(server: &Server, statement: &Statement) -> Result<(), Refusal> {
    let setup = server.state().setup().with_paper(statement)?;
    save(server, setup)
}

pub(super) async fn put_options(server: &Server, client: &Client, body: &mut Body) -> Result<(), Refusal> {
    require_trust(server, client)?;
    let options = fields(body, OPTIONS_EXAMPLE).await?;
    let setup = server.state().setup().with_options(&options)?;
    save(server, setup)
}

fn save(server: &Server, setup: Setup) -> Result<(), Refusal> {
    server.set_up(setup).map_err(|cause| {
        let cause = tr!("The server cannot store its settings: {cause}", cause);
        Refusal::new(StatusCode::SERVICE_UNAVAILABLE, cause, tr!("Check its disk"))
    })
}

/// The members of the JSON object that is the body, each as text. `null` and "" are no value.
async fn fields(body: &mut Body, example: &str) -> Result<Vec<(String, Option<String>)>, Refusal> {
    let bytes = body.head(|_| None).await;
    let object =
        (bytes.len() <= REQUEST_BYTES).then(|| serde_json::from_slice::<Map<String, Value>>(&bytes).ok());
    let field = |(name, value)| match value {
        Value::Null => Some((name, None)),
        Value::String(text) => Some((name, Some(text).filter(|text| !text.is_empty()))),
        Value::Bool(_) | Value::Number(_) => Some((name, Some(value.to_string()))),
        Value::Array(_) | Value::Object(_) => None,
    };
    object
        .flatten()
        .and_then(|object| object.into_iter().map(field).collect())
        .ok_or_else(|| malformed(example))
}

fn malformed(example: &str) -> Refusal {
    let cure = tr!("Send one such as {example}", example);
    Problem::new(tr!("The body is not the JSON object that this request needs"), cure).into()
}
