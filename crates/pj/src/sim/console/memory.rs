//! The settings in force, and those that outlast a power cut.

use std::collections::BTreeMap;

use crate::protocol::machine::Machine;
use crate::protocol::settings::{Assignment, BLOCK_BYTES, Query, Setting};

/// The manuals' defaults where they give them, and otherwise something plausible.
const FACTORY: [(&str, &str); 13] = [
    ("form-feed-mode", "fixed-page"),
    ("density", "5"),
    ("sensor-threshold", "128"),
    ("text-page-length", "66"),
    ("text-bottom-margin", "2"),
    ("text-right-margin", "80"),
    ("bluetooth-name", "PocketJet"),
    ("bluetooth-pin", "0001"),
    ("bluetooth-address", "02:00:00:00:00:01"),
    ("start-string", "^FF"),
    ("delimiter", "\\09"),
    ("new-line-string", "^CR"),
    ("prefix", "^"),
];

/// Only what has been changed is kept.
#[derive(Clone, Debug)]
pub(super) struct Memory {
    machine: Machine,
    volatile: BTreeMap<&'static str, Vec<u8>>,
    saved: BTreeMap<&'static str, Vec<u8>>,
}

impl Memory {
    pub(super) fn new(machine: Machine) -> Self {
        Self { machine, volatile: BTreeMap::new(), saved: BTreeMap::new() }
    }

    pub(super) fn power_on(&mut self) {
        self.volatile = self.saved.clone();
    }

    pub(super) fn save(&mut self) {
        self.saved = self.volatile.clone();
    }

    pub(super) fn changed(&self) -> impl Iterator<Item = Assignment> {
        Setting::of(self.machine).filter_map(|setting| {
            Some(Assignment { setting, value: self.volatile.get(setting.name)?.clone() })
        })
    }

    pub(super) fn put(&mut self, name: &'static str, value: Vec<u8>) {
        self.volatile.insert(name, value);
    }

    pub(super) fn set(&mut self, Assignment { setting, value }: &Assignment) {
        self.put(setting.name, value.clone());
        if setting.is_static() {
            self.saved.insert(setting.name, value.clone());
        } else if setting.name == "text-page-length" {
            self.put("text-bottom-margin", vec![0]);
        }
    }

    pub(super) fn get(&self, name: &str) -> Vec<u8> {
        Setting::all()
            .find(|setting| setting.name == name)
            .map(|setting| self.value(setting))
            .unwrap_or_default()
    }

    pub(super) fn answer(&self, query: Query) -> Vec<u8> {
        let mut block = [0; BLOCK_BYTES];
        for setting in Setting::of(self.machine).filter(|setting| setting.query() == Some(query)) {
            match setting.slot() {
                Some(slot) => slot.put(&mut block, &self.value(setting)),
                None => return self.value(setting),
            }
        }
        block.to_vec()
    }

    fn value(&self, setting: &Setting) -> Vec<u8> {
        let factory = || setting.values.parse(FACTORY.iter().find(|row| row.0 == setting.name)?.1);
        self.volatile.get(setting.name).cloned().or_else(factory).unwrap_or_else(|| setting.values.plainest())
    }
}
