//! All that a file holds besides its instances.

use super::{Header, HeaderEntity};
use crate::store::Cell;

/// The sections around the instances.
#[derive(Clone, Debug)]
pub(crate) struct Envelope {
    pub(crate) header: Header,
    /// The header's entities as they were read, each with a list that has its strings' raw bytes.
    pub(super) header_as_read: Vec<(HeaderEntity, Cell)>,
    /// The entries of the `ANCHOR` section, as written but for layout.
    pub(super) anchors: Vec<Box<[u8]>>,
    /// The entries of the `REFERENCE` section, likewise.
    pub(super) references: Vec<Box<[u8]>>,
    pub(super) sections: Vec<DataSection>,
    /// The content of each `SIGNATURE` section.
    pub(super) signatures: Vec<Box<[u8]>>,
    /// Whether some string is in an encoding that is not known, so that all strings with raw
    /// bytes are written back as they were.
    pub(super) has_legacy_text: bool,
}

/// A `DATA` section, which holds the instances up to the first of the next.
#[derive(Clone, Copy, Debug)]
pub(super) struct DataSection {
    /// The list in `DATA(...)`.
    pub(super) parameters: Option<Cell>,
    pub(super) first: usize,
}

impl Envelope {
    pub(crate) fn new(header: Header) -> Self {
        Self {
            header,
            header_as_read: Vec::new(),
            anchors: Vec::new(),
            references: Vec::new(),
            sections: Vec::new(),
            signatures: Vec::new(),
            has_legacy_text: false,
        }
    }
}
