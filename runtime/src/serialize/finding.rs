//! Findings, with the fields that `expressc validate --format json` gives them.

use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::validate::{Fact, Finding, Place, Report, Title};

/// As the JSON of a file, but for its path.
impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (summary, mut map) = (self.summary(), serializer.serialize_map(Some(3))?);
        map.serialize_entry("instances", &summary.instances)?;
        map.serialize_entry("evaluations", &summary.evaluations)?;
        map.serialize_entry("findings", self.findings())?;
        map.end()
    }
}

impl Serialize for Finding {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("severity", self.severity.name())?;
        map.serialize_entry("kind", self.kind.name())?;
        map.serialize_entry("instance", &self.instance)?;
        map.serialize_entry("entity", &self.entity)?;
        map.serialize_entry("line", &self.line)?;
        map.serialize_entry("rule", &self.rule)?;
        map.serialize_entry("attribute", &self.attribute)?;
        map.serialize_entry("message", &self.message)?;
        map.serialize_entry("trail", &self.trail.iter().map(|it| it.id).collect::<Vec<_>>())?;
        map.serialize_entry("places", &self.trail)?;
        self.title.iter().try_for_each(|it| title(&mut map, it))?;
        self.named_user.iter().try_for_each(|it| map.serialize_entry("named_user", it))?;
        unless_empty(&mut map, "more_lines", &self.more_lines)?;
        unless_empty(&mut map, "element", &self.element)?;
        unless_empty(&mut map, "facts", &self.facts)?;
        unless_empty(&mut map, "notes", &self.notes)?;
        map.end()
    }
}

impl Serialize for Place {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(6))?;
        map.serialize_entry("instance", &self.id)?;
        map.serialize_entry("entity", &self.entity)?;
        map.serialize_entry("line", &self.line)?;
        title(&mut map, &self.title)?;
        map.end()
    }
}

impl Serialize for Fact {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(4))?;
        map.serialize_entry("depth", &self.depth)?;
        map.serialize_entry("expression", &self.expression)?;
        map.serialize_entry("value", &self.value)?;
        map.serialize_entry("remark", &self.remark)?;
        map.end()
    }
}

fn title<M: SerializeMap>(map: &mut M, title: &Title) -> Result<(), M::Error> {
    map.serialize_entry("spelling", &title.entity)?;
    map.serialize_entry("name", &title.name)?;
    map.serialize_entry("global_id", &title.global_id)
}

fn unless_empty<M: SerializeMap>(
    map: &mut M,
    key: &str,
    items: &[impl Serialize],
) -> Result<(), M::Error> {
    if items.is_empty() { Ok(()) } else { map.serialize_entry(key, items) }
}
