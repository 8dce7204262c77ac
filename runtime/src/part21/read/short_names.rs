//! The short names that a file may use for entities and types.

use std::fmt;
use std::str::FromStr;

use rustc_hash::FxHashMap;

use crate::part21::input::decode_text;
use crate::part21::is_keyword;
use crate::schema::Schema;
use crate::store::SHORT_NAME;

/// Those of annex A of the application interpreted constructs, known under any schema that has
/// these entities.
const BUILT_IN: [(&str, &str); 6] = [
    ("ABSR", "ADVANCED_BREP_SHAPE_REPRESENTATION"),
    ("ADVFC", "ADVANCED_FACE"),
    ("EBWSR", "EDGE_BASED_WIREFRAME_SHAPE_REPRESENTATION"),
    ("MSSO", "MANIFOLD_SUBSURFACE_SHAPE_REPRESENTATION"),
    ("MSSR", "MANIFOLD_SURFACE_SHAPE_REPRESENTATION"),
    ("NMSSR", "NON_MANIFOLD_SURFACE_SHAPE_REPRESENTATION"),
];

/// A table of short names, parsed from lines of `LONG,SHORT`. A semicolon or a tab may stand for
/// the comma. Further columns, their titles, blank lines and lines that start with `#` are passed
/// over.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ShortNames {
    /// In upper case.
    long_by_short: FxHashMap<String, String>,
}

/// A line that a table of [`ShortNames`] cannot have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BadShortName {
    line: usize,
    flaw: Flaw,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Flaw {
    NoPair,
    Swapped,
    /// An earlier line has the same short name for this long one.
    TakenBy(String),
}

/// One line of a table, in upper case.
#[derive(Clone, Debug)]
pub struct ShortNameRow {
    /// From 1.
    pub line: usize,
    /// The name in the schema.
    pub long: String,
    /// The name in files.
    pub short: String,
}

impl ShortNameRow {
    /// The rows of a file.
    pub fn all(file: &[u8]) -> Result<Vec<Self>, BadShortName> {
        let mut rows = Vec::new();
        for (line, text) in (1..).zip(decode_text(file).replace("\r\n", "\n").split(['\n', '\r'])) {
            let text = text.to_ascii_uppercase();
            let fields = text.split([',', ';', '\t']).map(|it| it.trim().trim_matches('"').trim());
            let fields: Vec<_> = fields.collect();
            if fields.iter().all(|it| it.is_empty()) || fields[0].starts_with('#') {
                continue;
            }
            let is_short_title = |field: &str| field.split([' ', '_']).next() == Some("SHORT");
            let flaw = match fields[..] {
                [_, second, ..] if rows.is_empty() && is_short_title(second) => continue,
                [first, _, ..] if rows.is_empty() && is_short_title(first) => Flaw::Swapped,
                [long, short, ..] if !is_keyword(long) || !is_keyword(short) => Flaw::NoPair,
                [long, short, ..] if short.len() > long.len().max(SHORT_NAME) => Flaw::Swapped,
                [long, short, ..] => {
                    rows.push(Self { line, long: long.to_owned(), short: short.to_owned() });
                    continue;
                }
                _ => Flaw::NoPair,
            };
            return Err(BadShortName { line, flaw });
        }
        Ok(rows)
    }
}

impl ShortNames {
    /// Reads the table from a file's content, which may be UTF-16 as spreadsheets save it.
    pub fn from_bytes(file: &[u8]) -> Result<Self, BadShortName> {
        let mut long_by_short = FxHashMap::default();
        for ShortNameRow { line, long, short } in ShortNameRow::all(file)? {
            if let Some(other) = long_by_short.insert(short, long.clone()).filter(|it| *it != long)
            {
                return Err(BadShortName { line, flaw: Flaw::TakenBy(other) });
            }
        }
        Ok(Self { long_by_short })
    }
    /// The full name for an upper-case keyword. A name that the schema declares is itself.
    pub(super) fn expand(&self, schema: &Schema, keyword: &str) -> Box<str> {
        let built_in = || {
            let found = BUILT_IN.iter().find(|(short, _)| *short == keyword);
            found.and_then(|(_, long)| schema.entity(long))
        };
        if schema.entity(keyword).is_some() || schema.defined_type(keyword).is_some() {
            keyword.into()
        } else if let Some(long) = self.long_by_short.get(keyword) {
            long.as_str().into()
        } else if let Some(entity) = schema.entity_by_short_name(keyword).or_else(built_in) {
            entity.name().to_ascii_uppercase().into()
        } else {
            keyword.into()
        }
    }
}

impl FromStr for ShortNames {
    type Err = BadShortName;

    fn from_str(table: &str) -> Result<Self, BadShortName> {
        Self::from_bytes(table.as_bytes())
    }
}

impl BadShortName {
    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The cause, without the line.
    pub fn message(&self) -> String {
        match &self.flaw {
            Flaw::NoPair => "expected a long name, a comma and a short name".to_owned(),
            Flaw::Swapped => "the columns are swapped: the long name must come first".to_owned(),
            Flaw::TakenBy(long) => format!("this short name is already that of {long}"),
        }
    }
}

impl fmt::Display for BadShortName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.message())
    }
}

impl std::error::Error for BadShortName {}
