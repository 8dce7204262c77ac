//! What one block of text holds.

use super::{Lexicon, Settings};
use crate::part21::envelope::{Anchor, Outside};
use crate::part21::spelling::Taken;
use crate::store::{Arena, Cell};

/// The statements of one block. Lines, positions, names and forms are numbered from the chunk's
/// own start. One thread uses one chunk again and again, to keep its memory and its lexicon.
pub(in crate::part21) struct Chunk {
    pub(super) settings: Settings,
    pub(in crate::part21) lexicon: Lexicon,
    pub(in crate::part21) arena: Arena,
    pub(in crate::part21) instances: Vec<Instance>,
    pub(in crate::part21) events: Vec<Placed>,
    /// How many bytes of the block are done with.
    pub(in crate::part21) parsed: usize,
    /// How many lines end in those.
    pub(in crate::part21) line: u32,
    pub(super) faults: usize,
    /// How many bytes were parsed in vain beyond the places at which parsing then went on.
    pub(super) backtracked: usize,
    /// The values whose closing parenthesis is still to come.
    pub(super) open: Vec<Cell>,
    /// Where the cells of the statement in hand start.
    pub(super) first_cell: usize,
    pub(super) has_integer: bool,
    pub(super) has_logical: bool,
    pub(super) taken: Taken,
}

#[derive(Clone, Copy)]
pub(in crate::part21) struct Instance {
    pub(in crate::part21) id: u64,
    pub(in crate::part21) line: u32,
    /// In the lexicon.
    pub(in crate::part21) form: u32,
    pub(in crate::part21) start: u32,
    pub(in crate::part21) has_integer: bool,
    pub(in crate::part21) has_logical: bool,
    pub(in crate::part21) taken: Taken,
}

/// An event, and where it stands.
pub(in crate::part21) struct Placed {
    pub(in crate::part21) event: Event,
    pub(in crate::part21) line: u32,
    /// How many of the chunk's instances come before it.
    pub(in crate::part21) after: usize,
    pub(in crate::part21) taken: Taken,
}

/// Anything but an instance.
pub(in crate::part21) enum Event {
    Marker(Marker),
    /// `DATA`, with the list of its parameters.
    Data(Option<Cell>),
    /// A keyword and the list of its values.
    HeaderEntity(String, Cell),
    Anchor(Anchor),
    Reference(Outside, Box<[u8]>),
    /// `#12=&SCOPE`
    Scope(u64),
    /// `ENDSCOPE`, with the ids that it exports. The next instance is the owner, and lacks its id.
    EndScope(Vec<u64>),
    Signature(Box<[u8]>),
    /// A string whose bytes could not be decoded.
    LegacyString,
    /// A statement that could not be parsed, with its id and the reason.
    Broken(Option<u64>, String),
    /// The end of the file, with the id of the statement that it cuts and what it lies inside.
    Truncated(Option<u64>, &'static str),
    MergeMarker,
}

/// A keyword that stands alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::part21) enum Marker {
    Start,
    Header,
    Anchor,
    Reference,
    EndSection,
    End,
}

impl Marker {
    pub(super) fn named(word: &str) -> Option<Self> {
        use Marker::{Anchor, End, EndSection, Header, Reference, Start};
        [Start, Header, Anchor, Reference, EndSection, End].into_iter().find(|m| m.word() == word)
    }

    pub(in crate::part21) fn word(self) -> &'static str {
        match self {
            Self::Start => "ISO-10303-21",
            Self::Header => "HEADER",
            Self::Anchor => "ANCHOR",
            Self::Reference => "REFERENCE",
            Self::EndSection => "ENDSEC",
            Self::End => "END-ISO-10303-21",
        }
    }
}

/// How much a chunk held before a statement.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    text: usize,
    events: usize,
}

impl Chunk {
    pub(in crate::part21) fn new(settings: Settings) -> Self {
        Self {
            settings,
            lexicon: Lexicon::new(),
            arena: Arena::default(),
            instances: Vec::new(),
            events: Vec::new(),
            parsed: 0,
            line: 0,
            faults: 0,
            backtracked: 0,
            open: Vec::new(),
            first_cell: 0,
            has_integer: false,
            has_logical: false,
            taken: Taken::default(),
        }
    }

    pub(super) fn clear(&mut self) {
        self.arena.cells.clear();
        self.arena.text.clear();
        self.instances.clear();
        self.events.clear();
        (self.parsed, self.line, self.faults, self.backtracked) = (0, 0, 0, 0);
    }

    #[inline]
    pub(super) fn checkpoint(&mut self) -> Checkpoint {
        self.first_cell = self.arena.cells.len();
        (self.has_integer, self.has_logical, self.taken) = (false, false, Taken::default());
        Checkpoint { text: self.arena.text.len(), events: self.events.len() }
    }

    #[cold]
    pub(super) fn roll_back(&mut self, to: Checkpoint) {
        self.arena.cells.truncate(self.first_cell);
        self.arena.text.truncate(to.text);
        self.events.truncate(to.events);
        self.open.clear();
        self.taken = Taken::default();
    }

    /// Adds an instance whose values are the open ones.
    #[inline]
    pub(super) fn add_instance(&mut self, id: u64, form: u32) {
        let Self { line, has_integer, has_logical, taken, .. } = *self;
        let start = self.arena.cells.len() as u32;
        self.instances.push(Instance { id, line, form, start, has_integer, has_logical, taken });
        self.arena.cells.append(&mut self.open);
    }

    /// Adds an event on the first line of the statement in hand.
    pub(super) fn add_event(&mut self, event: Event) {
        self.add_event_below(0, event);
    }

    pub(super) fn add_event_below(&mut self, lines: u32, event: Event) {
        let line = self.line.saturating_add(lines);
        // Those that come before the end of their statement leave its liberties to that.
        let is_early = matches!(event, Event::LegacyString | Event::EndScope(_));
        let taken = if is_early { Taken::default() } else { self.taken };
        self.events.push(Placed { event, line, after: self.instances.len(), taken });
    }
}
