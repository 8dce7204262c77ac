//! What can be wrong with the text of a file that is read nonetheless.

use std::fmt;

/// One thing wrong with the text of a file. `Display` gives the line, the instance and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// The line, from 1.
    pub line: u32,
    /// The id of the instance in whose record it lies.
    pub instance: Option<u64>,
    /// What is wrong.
    pub cause: Cause,
}

/// The kinds of [`Fault`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// A record could not be read, for the reason given. If it has an id it is kept as a broken
    /// instance, so that references to it do not dangle.
    Syntax(String),
    /// A keyword that opens or closes a section is missing or out of place. Nothing was lost.
    Structure(String),
    /// The file ends early, inside what is named.
    Truncated(&'static str),
    /// An id was already given to the instance on another line, which references lead to.
    DuplicateId {
        /// The line of that instance.
        first_line: u32,
    },
    /// A warning: strings hold bytes that are not UTF-8 and no encoding was given. They are read
    /// as Latin-1 and written back as they were.
    LegacyBytes {
        /// How many strings do.
        strings: usize,
    },
    /// A warning: strings hold bytes that are not valid in the encoding that was given. They are
    /// treated as if none had been.
    WrongEncoding {
        /// The name of that encoding.
        encoding: &'static str,
        /// How many strings do.
        strings: usize,
    },
    /// A warning: text that is not Part 21 follows the end of the file, and is left out.
    TrailingText,
}

impl Cause {
    /// Whether the file is sound in spite of it.
    pub fn is_warning(&self) -> bool {
        matches!(self, Self::LegacyBytes { .. } | Self::WrongEncoding { .. } | Self::TrailingText)
    }

    /// Whether part of the file's data is missing from what was read.
    pub fn loses_data(&self) -> bool {
        matches!(self, Self::Syntax(_) | Self::Truncated(_))
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let holders = |strings: usize| match strings {
            1 => "a string holds".to_owned(),
            _ => format!("{strings} strings, of which this is the first, hold"),
        };
        match self {
            Self::Syntax(reason) | Self::Structure(reason) => f.write_str(reason),
            Self::Truncated(inside) => write!(f, "the file is truncated: it ends inside {inside}"),
            Self::DuplicateId { first_line } => {
                write!(f, "this id is already that of the instance on line {first_line}")
            }
            Self::LegacyBytes { strings } => write!(
                f,
                "{} bytes that are not UTF-8; they are kept, and shown as Latin-1 unless their \
                 encoding is named (such as gbk, shift_jis or windows-1251)",
                holders(*strings)
            ),
            Self::WrongEncoding { encoding, strings } => write!(
                f,
                "{} bytes that are not valid {encoding}; they are kept, and shown as Latin-1",
                holders(*strings)
            ),
            Self::TrailingText => f.write_str("text after END-ISO-10303-21; is ignored"),
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: ", self.line)?;
        if let Some(id) = self.instance {
            write!(f, "#{id}: ")?;
        }
        self.cause.fmt(f)
    }
}
