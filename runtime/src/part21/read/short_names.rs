//! The short names that a file may use for entities and types.

use std::fmt;
use std::str::FromStr;

use rustc_hash::FxHashMap;

use crate::part21::is_keyword;
use crate::schema::Schema;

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

/// A table of short names, parsed from lines of `LONG,SHORT`. Further columns, blank lines and
/// lines that start with `#` are passed over.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ShortNames {
    /// In upper case.
    long_by_short: FxHashMap<String, String>,
}

/// A line that a table of [`ShortNames`] cannot have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BadShortName {
    line: usize,
    /// The long name that an earlier line has for the same short one, if that is the fault.
    taken_by: Option<String>,
}

impl ShortNames {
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
        let mut long_by_short = FxHashMap::default();
        for (line, text) in (1..).zip(table.trim_start_matches('\u{FEFF}').lines()) {
            if text.trim().is_empty() || text.trim_start().starts_with('#') {
                continue;
            }
            let mut names =
                text.split(',').map(|n| n.trim().trim_matches('"').to_ascii_uppercase());
            let mut name = || names.next().filter(|name| is_keyword(name));
            let (long, short) = name().zip(name()).ok_or(BadShortName { line, taken_by: None })?;
            let taken_by = long_by_short.insert(short, long.clone()).filter(|other| *other != long);
            if taken_by.is_some() {
                return Err(BadShortName { line, taken_by });
            }
        }
        Ok(Self { long_by_short })
    }
}

impl fmt::Display for BadShortName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.taken_by {
            Some(long) => {
                write!(f, "line {}: this short name is already that of {long}", self.line)
            }
            None => write!(f, "line {}: expected a long name, a comma and a short name", self.line),
        }
    }
}

impl std::error::Error for BadShortName {}
