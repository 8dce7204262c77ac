//! All that a file holds besides its instances.

use rustc_hash::FxHashMap;

use super::packing::Packing;
use super::spelling::Spelling;
use super::{Header, HeaderEntity};
use crate::store::Cell;

/// The sections around the instances.
#[derive(Clone, Debug, Default)]
pub(crate) struct Envelope {
    pub(crate) header: Header,
    /// The header's entities as they were read, each with a list that has its strings' raw bytes.
    pub(super) header_as_read: Vec<(HeaderEntity, Cell)>,
    pub(crate) anchors: Vec<Anchor>,
    /// The entries of the `REFERENCE` section, as written but for layout.
    pub(super) references: Vec<Box<[u8]>>,
    /// The line of each name that those define.
    pub(crate) outside: FxHashMap<Outside, u32>,
    pub(crate) sections: Vec<DataSection>,
    /// In the order in which they end.
    pub(super) scopes: Vec<Scope>,
    /// The content of each `SIGNATURE` section.
    pub(super) signatures: Vec<Box<[u8]>>,
    /// Whether some string is in an encoding that is not known, so that all strings with raw
    /// bytes are written back as they were.
    pub(super) has_legacy_text: bool,
    pub(crate) spelling: Spelling,
    pub(super) packing: Option<Packing>,
}

/// An entry of the `ANCHOR` section.
#[derive(Clone, Debug)]
pub(crate) struct Anchor {
    /// As written but for layout.
    pub(super) text: Box<[u8]>,
    /// With its angle brackets.
    pub(crate) name: String,
    /// The instances and values that it leads to by number.
    pub(crate) targets: Vec<Outside>,
    pub(crate) line: u32,
}

/// A name that the `REFERENCE` section can define.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Outside {
    /// `#12`
    Instance(u64),
    /// `@12`
    Value(u64),
}

/// A `DATA` section, which holds the instances up to the first of the next.
#[derive(Clone, Debug, Default)]
pub(crate) struct DataSection {
    /// The list in `DATA(...)`.
    pub(crate) parameters: Option<Cell>,
    pub(crate) first: usize,
    pub(crate) line: u32,
    /// Its schema, if the file has several and that is not ours. Its instances are then foreign.
    pub(crate) other_schema: Option<String>,
}

/// `#owner=&SCOPE ... ENDSCOPE /exports/ RECORD(...);` of edition 1. The instances from `first`
/// up to the owner stand in it.
#[derive(Clone, Debug)]
pub(super) struct Scope {
    pub(super) first: usize,
    pub(super) owner: usize,
    pub(super) exports: Vec<u64>,
}

impl Envelope {
    pub(crate) fn new(header: Header) -> Self {
        Self { header, ..Self::default() }
    }
}

impl Outside {
    /// What a name such as `@12` stands for, unless it is that of a constant.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let number = name.get(1..)?.parse().ok()?;
        Some(if name.starts_with('@') { Self::Value(number) } else { Self::Instance(number) })
    }
}

impl std::fmt::Display for Outside {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Instance(id) => write!(f, "#{id}"),
            Self::Value(id) => write!(f, "@{id}"),
        }
    }
}
