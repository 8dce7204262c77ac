use std::fmt;
use std::str::FromStr;

/// Declares each code once: its variant, its stable name and the line that explains it.
macro_rules! codes {
    ($($variant:ident = $name:literal: $summary:literal,)*) => {
        /// The kind of a diagnostic. The names are stable: users allow and deny lints by them.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $(#[doc = $summary] $variant,)*
        }

        impl Code {
            /// Every code.
            pub const ALL: &[Code] = &[$(Self::$variant),*];

            /// Its name, such as `unknown-type-name`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// One sentence on what it reports.
            pub fn summary(self) -> &'static str {
                match self {
                    $(Self::$variant => $summary,)*
                }
            }
        }
    };
}

codes! {
    Syntax = "syntax": "The text does not follow the grammar of EXPRESS.",
    Unbalanced = "unbalanced": "A bracket, a string or a remark is opened and never closed.",
    InvalidLiteral = "invalid-literal": "A number is out of range, or an encoded string is malformed.",
    ReservedWord = "reserved-word": "A reserved word is declared as a name.",
    Nonstandard = "nonstandard": "The meaning is clear, but ISO 10303-11 does not allow this form.",
    TooDeep = "too-deep": "Constructs are nested past the limit.",

    // Interfaces, names and types.
}

/// A name that no [`Code`] has.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("no diagnostic has the code `{0}`")]
pub struct UnknownCode(String);

impl FromStr for Code {
    type Err = UnknownCode;

    fn from_str(name: &str) -> Result<Self, UnknownCode> {
        let known = Self::ALL.iter().copied().find(|code| code.name() == name);
        known.ok_or_else(|| UnknownCode(name.to_owned()))
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
