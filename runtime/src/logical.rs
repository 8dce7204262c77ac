//! Three-valued logic.

use std::fmt;
use std::ops::{BitXor, Not};

/// A value of the EXPRESS type `LOGICAL`, ordered as EXPRESS orders it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Logical {
    /// `FALSE`
    False,
    /// `UNKNOWN`
    #[default]
    Unknown,
    /// `TRUE`
    True,
}

impl Logical {
    /// Whether this is `TRUE`.
    pub fn is_true(self) -> bool {
        self == Self::True
    }

    /// Whether this is `FALSE`.
    pub fn is_false(self) -> bool {
        self == Self::False
    }

    /// `TRUE` or `FALSE` as a `bool`; `None` for `UNKNOWN`.
    pub fn as_bool(self) -> Option<bool> {
        (self != Self::Unknown).then_some(self.is_true())
    }

    /// `self AND other`, which does not compute `other` after `FALSE`.
    pub fn and(self, other: impl FnOnce() -> Self) -> Self {
        if self.is_false() { self } else { self.min(other()) }
    }

    /// `self OR other`, which does not compute `other` after `TRUE`.
    pub fn or(self, other: impl FnOnce() -> Self) -> Self {
        if self.is_true() { self } else { self.max(other()) }
    }
}

impl From<bool> for Logical {
    fn from(value: bool) -> Self {
        if value { Self::True } else { Self::False }
    }
}

impl Not for Logical {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::False => Self::True,
            Self::Unknown => Self::Unknown,
            Self::True => Self::False,
        }
    }
}

impl BitXor for Logical {
    type Output = Self;

    fn bitxor(self, other: Self) -> Self {
        if self == Self::Unknown || other == Self::Unknown {
            Self::Unknown
        } else {
            Self::from(self != other)
        }
    }
}

impl fmt::Display for Logical {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::False => "FALSE",
            Self::Unknown => "UNKNOWN",
            Self::True => "TRUE",
        })
    }
}
