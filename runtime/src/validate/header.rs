//! The entities of the header section (ISO 10303-21, clause 8).

use super::header_text::Format;
use super::subject::Subject;
use super::wording::{Count, abridged, series};
use super::{Finding, Kind, Severity};
use crate::Value;
use crate::part21::{Header, HeaderEntity};

/// All that the header's attributes hold is strings, of at most so many characters.
#[derive(Clone, Copy)]
enum Shape {
    One(usize),
    Formatted(Format),
    /// At least one.
    List(usize),
    /// At least one, and none twice.
    Set(usize),
    Optional(&'static Shape),
}

use Shape::{Formatted, List, One, Optional, Set};

const ANY: usize = usize::MAX;

struct Declaration {
    name: &'static str,
    /// Whether it stands exactly once. The others may stand any number of times.
    is_required: bool,
    attributes: &'static [(&'static str, Shape)],
}

const DECLARATIONS: [Declaration; 6] = [
    Declaration {
        name: "FILE_DESCRIPTION",
        is_required: true,
        attributes: &[
            ("description", List(256)),
            ("implementation_level", Formatted(Format::Level)),
        ],
    },
    Declaration {
        name: "FILE_NAME",
        is_required: true,
        attributes: &[
            ("name", One(256)),
            ("time_stamp", Formatted(Format::TimeStamp)),
            ("author", List(256)),
            ("organization", List(256)),
            ("preprocessor_version", One(256)),
            ("originating_system", One(256)),
            ("authorization", One(256)),
        ],
    },
    Declaration {
        name: "FILE_SCHEMA",
        is_required: true,
        attributes: &[("schema_identifiers", Set(1024))],
    },
    Declaration {
        name: "FILE_POPULATION",
        is_required: false,
        attributes: &[
            ("governing_schema", One(1024)),
            ("determination_method", One(ANY)),
            ("governed_sections", Optional(&Set(ANY))),
        ],
    },
    Declaration {
        name: "SECTION_LANGUAGE",
        is_required: false,
        attributes: &[("section", Optional(&One(ANY))), ("default_language", One(ANY))],
    },
    Declaration {
        name: "SECTION_CONTEXT",
        is_required: false,
        attributes: &[("section", Optional(&One(ANY))), ("context_identifiers", List(ANY))],
    },
];

pub(super) fn check(subject: &Subject, findings: &mut Vec<Finding>) {
    if !subject.selection.has_kind(Kind::Header) || !subject.selection.entities.is_empty() {
        return;
    }
    let header = subject.population.header();
    let mut faults = subject.population.faults().iter();
    let may_have_lost_one = faults.any(|it| it.instance.is_none() && it.cause.loses_data());
    for declaration in &DECLARATIONS {
        let name = declaration.name;
        let entities: Vec<_> = header.entities().iter().filter(|it| it.name() == name).collect();
        match entities[..] {
            [] if declaration.is_required && !may_have_lost_one => {
                findings.push(violation(format!("the header has no {name}")));
            }
            [_, second, ..] if declaration.is_required => {
                let message = format!("the header has {name} more than once");
                findings.push(violation(message).on_line(second.line()));
            }
            _ => {}
        }
        entities.iter().for_each(|entity| declaration.check(entity, findings));
    }
    findings.extend(header.entities().iter().filter_map(unknown));
    if subject.is_strict {
        findings.extend(other_schema(subject, header));
    }
}

impl Declaration {
    fn check(&self, entity: &HeaderEntity, findings: &mut Vec<Finding>) {
        let Self { name, attributes, .. } = *self;
        if entity.values().len() != attributes.len() {
            let message = format!(
                "{name} has {} ({}), but is given {}",
                Count(attributes.len(), "attribute"),
                series(attributes.iter().map(|(name, _)| name), "and", attributes.len()),
                Count(entity.values().len(), "value"),
            );
            return findings.push(violation(message).on_line(entity.line()));
        }
        for (&(attribute, shape), value) in attributes.iter().zip(entity.values()) {
            if let Some((severity, fault)) = shape.fault(value) {
                let message = format!("{attribute} in {name} {fault}");
                let finding = Finding::new(severity, Kind::Header, message).on_line(entity.line());
                findings.push(Finding { attribute: Some(attribute), ..finding });
            }
        }
    }
}

impl Shape {
    fn fault(self, value: &Value) -> Option<(Severity, String)> {
        let violation = |fault: &str| Some((Severity::Violation, fault.to_owned()));
        let is_string = |value: &Value| matches!(value, Value::String(_));
        match (self, value) {
            (Optional(_), Value::Absent) => None,
            (Optional(shape), _) => shape.fault(value),
            // Exporters put whole paths here, and no reader is the worse for it.
            (One(most), Value::String(text)) => (text.chars().count() > most)
                .then(|| (Severity::Warning, format!("should have at most {most} characters"))),
            (Formatted(format), Value::String(text)) => format.demand(text).map(|demand| {
                (Severity::Warning, format!("is '{}', but should be {demand}", abridged(text, 40)))
            }),
            (One(_) | Formatted(_), _) => violation("must be a string, if only ''"),
            (List(most) | Set(most), Value::List(list))
                if !list.is_empty() && list.iter().all(is_string) =>
            {
                match matches!(self, Set(_)) && has_repeat(list) {
                    true => violation("holds the same string twice"),
                    false => list.iter().find_map(|value| One(most).fault(value)),
                }
            }
            _ => violation("must be a list of one or more strings, if only ('')"),
        }
    }
}

fn has_repeat(strings: &[Value]) -> bool {
    let mut seen = rustc_hash::FxHashSet::default();
    strings.iter().any(|value| matches!(value, Value::String(text) if !seen.insert(text)))
}

/// Edition 3 adds `SCHEMA_POPULATION`, and a user's own entities start with `!`.
fn unknown(entity: &HeaderEntity) -> Option<Finding> {
    let name = entity.name();
    let is_known = DECLARATIONS.iter().any(|it| it.name == name) || name == "SCHEMA_POPULATION";
    (!is_known && !name.starts_with('!')).then(|| {
        let message = format!("{} is not a header entity of Part 21", abridged(name, 80));
        Finding::new(Severity::Warning, Kind::Header, message).on_line(entity.line())
    })
}

/// The likeliest cause of a flood of violations.
fn other_schema(subject: &Subject, header: &Header) -> Option<Finding> {
    let schema = subject.population.schema();
    let own = schema.name().to_ascii_uppercase();
    let is_ours = |name: &str| schema.goes_by(name);
    let named = header.schemas().next().filter(|_| !header.schemas().any(is_ours))?;
    let message = format!("the file is for {}, but is checked against {own}", abridged(named, 80));
    let line = header.entity("FILE_SCHEMA").and_then(HeaderEntity::line);
    let finding = Finding::new(Severity::Warning, Kind::Header, message).on_line(line);
    Some(Finding { attribute: Some("schema_identifiers"), ..finding })
}

fn violation(message: String) -> Finding {
    Finding::violation(Kind::Header, message)
}
