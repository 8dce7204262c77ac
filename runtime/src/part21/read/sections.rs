//! Follows the sections of a file, and keeps all that is not an instance.

use super::{ReadError, ReadErrorKind};
use crate::part21::envelope::{Anchor, DataSection, Outside, Scope};
use crate::part21::limits::{MAX_FAULTS, MAX_HEADER_ENTITIES};
use crate::part21::parse::{Event, Marker};
use crate::part21::{Cause, Encoding, Fault, HeaderEntity, schema_name};
use crate::store::Cell;
use crate::{InstanceIndex, Population, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Start,
    Between,
    Header,
    Anchor,
    Reference,
    Data,
    End,
}

impl Place {
    /// The keyword that opens it, if it is a section.
    fn section(self) -> Option<&'static str> {
        match self {
            Self::Header => Some("HEADER"),
            Self::Anchor => Some("ANCHOR"),
            Self::Reference => Some("REFERENCE"),
            Self::Data => Some("DATA"),
            Self::Start | Self::Between | Self::End => None,
        }
    }
}

pub(super) struct Sections {
    place: Place,
    /// How many instances have been passed.
    instances: usize,
    /// The line of the last statement.
    line: u32,
    faults: Vec<Fault>,
    /// Whether the last statement could not be parsed. It may have been any keyword, so what seems
    /// to be missing next is no further fault.
    is_adrift: bool,
    /// How many statements could not be parsed, those after the end included.
    breaks: usize,
    has_trailing_text: bool,
    encoding: Option<Encoding>,
    /// The line of the first string that could not be decoded, and how many there are.
    legacy: Option<(u32, usize)>,
    /// The same, before the statement in hand: one that is left out says nothing of the others.
    earlier_legacy: Option<(u32, usize)>,
    open_scopes: Vec<OpenScope>,
    /// After `ENDSCOPE`: what it exports.
    exports: Option<Vec<u64>>,
}

struct OpenScope {
    owner: u64,
    first: usize,
    line: u32,
}

impl Sections {
    pub(super) fn new(encoding: Option<Encoding>) -> Self {
        Self {
            place: Place::Start,
            instances: 0,
            line: 1,
            faults: Vec::new(),
            is_adrift: false,
            breaks: 0,
            has_trailing_text: false,
            encoding,
            legacy: None,
            earlier_legacy: None,
            open_scopes: Vec::new(),
            exports: None,
        }
    }

    /// Whether the instances that come now are of another schema.
    pub(super) fn is_aside(&self, population: &Population) -> bool {
        let section = population.envelope.sections.last().filter(|_| self.place == Place::Data);
        section.is_some_and(|section| section.other_schema.is_some())
    }

    /// Takes note of the instances that are new.
    pub(super) fn pass_instances(&mut self, population: &mut Population) {
        let end = population.index_bound();
        if self.instances == end {
            return;
        }
        if self.place != Place::Data {
            self.line = population.lines[self.instances];
            self.require(Place::Data);
            let section =
                DataSection { first: self.instances, line: self.line, ..DataSection::default() };
            population.envelope.sections.push(section);
        }
        if let Some(exports) = self.exports.take() {
            self.end_scope(population, exports);
        }
        (self.instances, self.line, self.is_adrift) = (end, population.lines[end - 1], false);
        self.earlier_legacy = self.legacy;
    }

    /// The first new instance is the owner of the innermost scope.
    fn end_scope(&mut self, population: &mut Population, exports: Vec<u64>) {
        let at = self.instances;
        let Some(OpenScope { owner, first, line }) = self.open_scopes.pop() else {
            population.forget(InstanceIndex::new(at));
            return self
                .fault(None, Cause::Syntax("this ENDSCOPE closes no `#1=&SCOPE`".to_owned()));
        };
        (population.ids[at], population.lines[at]) = (owner, line);
        population.envelope.scopes.push(Scope { first, owner: at, exports });
    }

    /// `moved` tells where a cell of the event is in the population.
    pub(super) fn enter(
        &mut self,
        population: &mut Population,
        event: Event,
        line: u32,
        moved: impl Fn(Cell) -> Cell,
    ) -> Result<(), ReadError> {
        self.line = line;
        let is_broken = matches!(event, Event::Broken(..));
        match event {
            Event::LegacyString => {}
            Event::HeaderEntity(..) if matches!(self.place, Place::Data | Place::End) => {
                self.legacy = self.earlier_legacy;
            }
            _ => self.earlier_legacy = self.legacy,
        }
        let envelope = &mut population.envelope;
        match event {
            Event::Marker(marker) => self.mark(marker),
            Event::Data(parameters) => {
                self.open(Place::Data);
                let (parameters, first) = (parameters.map(moved), self.instances);
                let other_schema = parameters.and_then(|it| other_schema(population, it));
                population.envelope.sections.push(DataSection {
                    parameters,
                    first,
                    line,
                    other_schema,
                });
            }
            Event::HeaderEntity(..) | Event::Broken(..) | Event::Truncated(..)
                if self.place == Place::End =>
            {
                if !std::mem::replace(&mut self.has_trailing_text, true) {
                    self.fault(None, Cause::TrailingText);
                }
            }
            Event::HeaderEntity(name, _) if self.place == Place::Data => {
                self.fault(
                    None,
                    Cause::Syntax(format!("this record of {name} has no id such as `#1=`")),
                );
            }
            Event::HeaderEntity(name, values) => {
                self.add_header_entity(population, &name, moved(values))?
            }
            Event::Scope(owner) => {
                self.open_scopes.push(OpenScope { owner, first: self.instances, line })
            }
            Event::EndScope(exports) => self.exports = Some(exports),
            Event::Anchor(anchor) => {
                self.require(Place::Anchor);
                envelope.anchors.push(Anchor { line, ..anchor });
            }
            Event::Reference(id, text) => {
                self.require(Place::Reference);
                let first_line = *envelope.outside.entry(id).or_insert(line);
                if first_line != line {
                    let instance = if let Outside::Instance(id) = id { Some(id) } else { None };
                    self.fault(instance, Cause::DuplicateId { first_line });
                }
                envelope.references.push(text);
            }
            Event::Signature(content) => envelope.signatures.push(content),
            Event::LegacyString => self.legacy.get_or_insert((line, 0)).1 += 1,
            Event::Broken(id, reason) => self.fault(id, Cause::Syntax(reason)),
            Event::Truncated(id, inside) => {
                self.fault(id, Cause::Truncated(inside));
                self.place = Place::End;
            }
            Event::MergeMarker => {
                let message = "the file holds the markers of a merge conflict; resolve it first";
                return Err(ReadError::new(ReadErrorKind::MergeConflict, message).on_line(line));
            }
        }
        self.is_adrift = is_broken;
        self.breaks += usize::from(is_broken);
        if self.faults.len().max(self.breaks) > MAX_FAULTS {
            return Err(too_many_faults(&self.faults));
        }
        Ok(())
    }

    /// Hands over the faults.
    pub(super) fn finish(mut self, population: &mut Population) {
        for OpenScope { owner, line, .. } in std::mem::take(&mut self.open_scopes) {
            let cause =
                Cause::Syntax("its scope is not closed by ENDSCOPE and a record".to_owned());
            self.faults.push(Fault { line, instance: Some(owner), cause });
        }
        match self.place {
            Place::End => {}
            Place::Between if !population.envelope.sections.is_empty() && self.is_adrift => {}
            Place::Header => self.fault(None, Cause::Truncated("the header")),
            Place::Data => self.fault(None, Cause::Truncated("the DATA section")),
            _ => self
                .fault(None, Cause::Truncated("the exchange structure, before END-ISO-10303-21;")),
        }
        if let Some((line, strings)) = self.legacy {
            population.envelope.has_legacy_text = true;
            self.line = line;
            let wrong = |named: Encoding| Cause::WrongEncoding { encoding: named.name(), strings };
            self.fault(None, self.encoding.map_or(Cause::LegacyBytes { strings }, wrong));
        }
        population.faults = self.faults;
    }

    fn add_header_entity(
        &mut self,
        population: &mut Population,
        name: &str,
        values: Cell,
    ) -> Result<(), ReadError> {
        self.require(Place::Header);
        if population.envelope.header_as_read.len() == MAX_HEADER_ENTITIES {
            let excess = format_args!("the header has more than {MAX_HEADER_ENTITIES} entities");
            return Err(ReadError::limit(excess).on_line(self.line));
        }
        let cells = population.list(population.arena.list_at(values));
        let mut entity =
            HeaderEntity::new(name, cells.iter().map(|&cell| population.value(cell)).collect());
        entity.line = Some(self.line);
        population.envelope.header.push(entity.clone());
        population.envelope.header_as_read.push((entity, values));
        Ok(())
    }

    fn mark(&mut self, marker: Marker) {
        match marker {
            Marker::Header => self.open(Place::Header),
            Marker::Anchor => self.open(Place::Anchor),
            Marker::Reference => self.open(Place::Reference),
            Marker::End => self.open(Place::End),
            Marker::Start => {
                if self.place != Place::Start {
                    self.misplaced("a second exchange structure starts here".to_owned());
                }
                self.place = Place::Between;
            }
            Marker::EndSection if self.place.section().is_some() => self.place = Place::Between,
            Marker::EndSection => self.misplaced("this ENDSEC; closes no section".to_owned()),
        }
    }

    /// Goes where a keyword leads.
    fn open(&mut self, place: Place) {
        match std::mem::replace(&mut self.place, place) {
            Place::Between => {}
            Place::Start => self.misplaced("the file does not start with ISO-10303-21;".to_owned()),
            from => self.misplaced(match from.section() {
                Some(section) => format!("the {section} section is not closed by ENDSEC;"),
                None => "the file goes on after END-ISO-10303-21;".to_owned(),
            }),
        }
    }

    /// Goes to the section in which the statement in hand belongs.
    fn require(&mut self, place: Place) {
        if std::mem::replace(&mut self.place, place) != place {
            let section = place.section().unwrap_or_default();
            self.misplaced(format!(
                "this belongs in a {section} section, but no {section}; opens one"
            ));
        }
    }

    fn misplaced(&mut self, message: String) {
        if !self.is_adrift {
            self.fault(None, Cause::Structure(message));
        }
    }

    fn fault(&mut self, instance: Option<u64>, cause: Cause) {
        self.faults.push(Fault { line: self.line, instance, cause });
    }
}

/// The schema in `DATA('name',('SCHEMA'))`, if it is not ours and the header names ours too.
fn other_schema(population: &Population, parameters: Cell) -> Option<String> {
    let Value::List(parameters) = population.value(parameters) else { return None };
    let [_, Value::List(schemas)] = &parameters[..] else { return None };
    let [Value::String(identifier)] = &schemas[..] else { return None };
    let (name, ours) = (schema_name(identifier), population.schema());
    let has_ours = population.header().schemas().any(|it| ours.goes_by(it));
    (has_ours && !ours.goes_by(name)).then(|| name.to_owned())
}

pub(super) fn too_many_faults(faults: &[Fault]) -> ReadError {
    let first =
        faults.first().map(|first| format!("; the first is on {first}")).unwrap_or_default();
    let message = format!("the file has more than {MAX_FAULTS} faults, which is the limit{first}");
    ReadError::new(ReadErrorKind::Limit, message)
}
