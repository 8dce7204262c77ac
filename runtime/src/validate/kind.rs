//! The kinds of check, under the names that options and JSON use.

use std::fmt;
use std::str::FromStr;

macro_rules! kinds {
    ($($variant:ident $name:literal $summary:literal,)*) => {
        /// The check that a [`Finding`](super::Finding) comes from.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Kind {
            $(#[doc = $summary] $variant,)*
        }

        impl Kind {
            /// Every kind, in the order in which reports show them.
            pub const ALL: &[Kind] = &[$(Kind::$variant,)*];

            /// The name of the kind in JSON and on the command line.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Kind::$variant => $name,)*
                }
            }

            /// What the check demands, in one sentence.
            pub const fn summary(self) -> &'static str {
                match self {
                    $(Kind::$variant => $summary,)*
                }
            }
        }
    };
}

kinds! {
    Syntax "syntax" "The file is well-formed Part 21.",
    Encoding "encoding" "Strings are in a known encoding.",
    Spelling "spelling" "What can be read is also spelt as Part 21 asks.",
    Header "header" "The header holds the records that Part 21 asks for.",
    DuplicateId "duplicate-id" "No two instances have the same id.",
    UnknownEntity "unknown-entity" "Every entity is one that the schema declares.",
    AttributeCount "attribute-count" "An instance has one value for each attribute.",
    Supertype "supertype" "The entities of an instance are a combination that the schema allows.",
    ImplicitEntity "implicit-entity" "An entity that the schema only refers to does not stand alone.",
    DanglingReference "dangling-reference" "Every reference leads to an instance in the file.",
    Required "required" "An attribute that is not OPTIONAL has a value.",
    Derived "derived" "`*` stands for the derived attributes, and only for them.",
    Type "type" "A value has the type of its attribute.",
    Select "select" "A value of a SELECT is one of its members.",
    Enumeration "enumeration" "A value of an ENUMERATION is one of its items.",
    Bounds "bounds" "An aggregate has as many elements as its bounds allow.",
    DuplicateElement "duplicate-element" "A SET or a UNIQUE aggregate holds no element twice.",
    Width "width" "A string or binary is as long as its type allows.",
    Inverse "inverse" "An instance has as many users as its INVERSE attributes allow.",
    Unique "unique" "No two instances agree in the attributes of a UNIQUE rule.",
    Where "where" "The WHERE rules of entities and defined types hold.",
    Global "global" "The global rules hold.",
    Informal "informal" "What a standard demands in words holds, such as that a shell is closed.",
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Kind {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        let named = |kind: &Kind| kind.name().eq_ignore_ascii_case(name);
        Kind::ALL.iter().copied().find(named).ok_or_else(|| UnknownName::Kind(name.to_owned()))
    }
}

/// A name that picks no check.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum UnknownName {
    /// No [`Kind`] has this name.
    Kind(String),
    /// The schema has no rule of this name.
    Rule(String),
}

impl fmt::Display for UnknownName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Kind(name) => {
                let kinds: Vec<_> = Kind::ALL.iter().map(|kind| kind.name()).collect();
                write!(f, "`{name}` is not a kind of check; the kinds are {}", kinds.join(", "))
            }
            Self::Rule(name) => write!(
                f,
                "the schema has no rule `{name}`; name one as `owner.label`, \
                 or all of an entity, type or global rule as `owner`"
            ),
        }
    }
}

impl std::error::Error for UnknownName {}
