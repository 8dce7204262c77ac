//! What a file is read in spite of, although Part 21 does not allow it.

/// How many lines are kept for each kind.
const LINES: usize = 100;

/// A way of writing that is not Part 21, but can mean only one thing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Liberty {
    BrokenEscape,
    BareBackslash,
    ControlByte,
    LooseReal,
    IntegerForReal,
    LowerCase,
    UnsortedParts,
}

impl Liberty {
    pub(crate) const ALL: [Self; 7] = [
        Self::BrokenEscape,
        Self::BareBackslash,
        Self::ControlByte,
        Self::LooseReal,
        Self::IntegerForReal,
        Self::LowerCase,
        Self::UnsortedParts,
    ];

    /// Its name as a rule.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::BrokenEscape => "spelling.broken-escape",
            Self::BareBackslash => "spelling.bare-backslash",
            Self::ControlByte => "spelling.control-byte",
            Self::LooseReal => "spelling.real",
            Self::IntegerForReal => "spelling.integer-for-real",
            Self::LowerCase => "spelling.lower-case",
            Self::UnsortedParts => "spelling.unsorted-parts",
        }
    }

    /// What a record has, and what Part 21 asks for.
    pub(crate) fn describe(self) -> &'static str {
        match self {
            Self::BrokenEscape => {
                r"a string with an escape such as \X2\...\X0\ that is cut short or is no character"
            }
            Self::BareBackslash => r"a string with a single backslash, which must be written \\",
            Self::ControlByte => r"a string with a control code, which must be written as \X\09 is",
            Self::LooseReal => "a real such as 1E3, .5 or 1.e3, which must be 1.E3, 0.5 or 1.E3",
            Self::IntegerForReal => "an integer where a real belongs, such as 1 for 1.",
            Self::LowerCase => {
                "a keyword, an enumeration item or a hexadecimal digit in lower case"
            }
            Self::UnsortedParts => "the parts of a complex instance out of alphabetical order",
        }
    }
}

/// The liberties that one record takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Taken(u8);

impl Taken {
    #[inline]
    pub(crate) fn add(&mut self, liberty: Liberty) {
        self.add_if(true, liberty);
    }

    #[inline]
    pub(crate) fn add_if(&mut self, is_taken: bool, liberty: Liberty) {
        self.0 |= u8::from(is_taken) << liberty as u8;
    }

    pub(crate) fn add_all(&mut self, other: Self) {
        self.0 |= other.0;
    }

    pub(crate) fn has(self, liberty: Liberty) -> bool {
        self.0 >> liberty as u8 & 1 == 1
    }
}

/// The records that take one liberty.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tally {
    pub(crate) records: usize,
    /// Where the first of them start.
    pub(crate) lines: Vec<u32>,
}

/// A tally for each liberty.
#[derive(Clone, Debug, Default)]
pub(crate) struct Spelling([Tally; Liberty::ALL.len()]);

impl Spelling {
    #[inline]
    pub(super) fn note(&mut self, taken: Taken, line: u32) {
        if taken != Taken::default() {
            self.count(taken, line);
        }
    }

    #[cold]
    fn count(&mut self, taken: Taken, line: u32) {
        for liberty in Liberty::ALL.into_iter().filter(|&it| taken.has(it)) {
            let tally = &mut self.0[liberty as usize];
            tally.records += 1;
            if tally.lines.len() < LINES && tally.lines.last() != Some(&line) {
                tally.lines.push(line);
            }
        }
    }

    /// The liberties that were taken.
    pub(crate) fn tallies(&self) -> impl Iterator<Item = (Liberty, &Tally)> {
        Liberty::ALL.into_iter().zip(&self.0).filter(|(_, tally)| tally.records > 0)
    }
}
