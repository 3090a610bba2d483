//! Which of a file's layers are hidden, on the screen and on paper.

use std::collections::BTreeSet;

use hayro_interpret::hayro_syntax::object::{Array, Dict, Name, ObjRef, ObjectIdentifier};

#[derive(Default)]
pub(super) struct Layers {
    pub(super) all: Vec<ObjectIdentifier>,
    pub(super) hidden_on_screen: BTreeSet<ObjectIdentifier>,
    pub(super) hidden_on_paper: BTreeSet<ObjectIdentifier>,
}

impl Layers {
    pub(super) fn of(catalog: &Dict<'_>) -> Self {
        let properties = catalog.get::<Dict<'_>>("OCProperties").unwrap_or_default();
        let (all, view) =
            (references(&properties, "OCGs"), properties.get::<Dict<'_>>("D").unwrap_or_default());
        let is_all_off = view.get::<Name<'_>>("BaseState").as_deref() == Some(b"OFF");
        let (on, off) = (references(&view, "ON"), references(&view, "OFF"));
        let hidden_on_screen: BTreeSet<_> =
            all.iter().filter(|id| is_all_off && !on.contains(id)).chain(&off).copied().collect();

        let mut hidden_on_paper = hidden_on_screen.clone();
        for layer in properties.get::<Array<'_>>("OCGs").iter().flat_map(Array::iter::<Dict<'_>>) {
            let print = layer.get::<Dict<'_>>("Usage").and_then(|usage| usage.get::<Dict<'_>>("Print"));
            match (layer.obj_id(), print.and_then(|it| it.get::<Name<'_>>("PrintState")).as_deref()) {
                (Some(id), Some(b"ON")) => hidden_on_paper.remove(&id),
                (Some(id), Some(b"OFF")) => hidden_on_paper.insert(id),
                _ => false,
            };
        }
        Self { all, hidden_on_screen, hidden_on_paper }
    }

    /// Whether the layers of an annotation let it print.
    pub(super) fn show(&self, annotation: &Dict<'_>) -> bool {
        let membership = annotation.get::<Dict<'_>>("OC").unwrap_or_default();
        let mut layers = references(&membership, "OCGs");
        if layers.is_empty() {
            layers
                .extend(membership.get_ref("OCGs").or(annotation.get_ref("OC")).map(ObjectIdentifier::from));
        }
        let hidden = layers.iter().filter(|id| self.hidden_on_paper.contains(id)).count();
        match membership.get::<Name<'_>>("P").as_deref() {
            _ if layers.is_empty() => true,
            Some(b"AllOn") => hidden == 0,
            Some(b"AnyOff") => hidden > 0,
            Some(b"AllOff") => hidden == layers.len(),
            _ => hidden < layers.len(),
        }
    }
}

fn references(dictionary: &Dict<'_>, key: &str) -> Vec<ObjectIdentifier> {
    let list = dictionary.get::<Array<'_>>(key);
    list.iter().flat_map(Array::raw_iter).filter_map(|it| it.as_obj_ref()).map(ObjRef::into).collect()
}
