//! Why an accessor or a function has no value to give.

use std::fmt;

use crate::schema::Attribute;

/// What accessors and functions return.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an accessor or a function has no value to give. `Debug` prints what `Display` does, so that
/// `main` can return it.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    id: Option<u64>,
    line: Option<u32>,
    attribute: Option<&'static Attribute>,
}

/// The causes of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A required value is `$`, or a derived attribute or a function came out `?`.
    Missing,
    /// The value is not of the declared type.
    WrongType,
    /// The value refers to an id that no instance has.
    Dangling,
    /// The instance or the value is of a type that the schema lacks, or lies outside the file.
    Foreign,
    /// The record could not be read, or has the wrong number of values.
    BrokenRecord,
    /// The instance has no such attribute.
    NoSuchAttribute,
    /// An argument was removed from the model, or is of another one.
    NoSuchInstance,
    /// The attribute is derived, and the rules are not compiled in.
    NeedsRules,
    /// Evaluation came to no result that can be trusted.
    Undecided,
}

impl Error {
    pub(super) fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        let message = message.to_string();
        Self(Box::new(Details { kind, message, id: None, line: None, attribute: None }))
    }

    pub(super) fn in_attribute(self, attribute: &'static Attribute) -> Self {
        let mut error = self.within(format_args!("{}.{attribute}", attribute.entity()));
        error.0.attribute = Some(attribute);
        error
    }

    pub(super) fn in_instance(mut self, id: u64, line: Option<u32>) -> Self {
        (self.0.id, self.0.line) = (Some(id), line);
        match line {
            Some(line) => self.within(format_args!("#{id} (line {line})")),
            None => self.within(format_args!("#{id}")),
        }
    }

    pub(super) fn within(mut self, place: impl fmt::Display) -> Self {
        self.0.message = format!("{place}: {}", self.0.message);
        self
    }

    /// Its cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The id of the instance that was read.
    pub fn id(&self) -> Option<u64> {
        self.0.id
    }

    /// The line on which that instance starts.
    pub fn line(&self) -> Option<u32> {
        self.0.line
    }

    /// The attribute that was read.
    pub fn attribute(&self) -> Option<&'static Attribute> {
        self.0.attribute
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
