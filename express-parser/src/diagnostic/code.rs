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
    Unreadable = "unreadable": "A file or folder cannot be read.",
    NoRoot = "no-root": "The root schema is not found, or several schemas could be the root.",
    NoEntity = "no-entity": "An entity to narrow the long form to does not exist.",
    MissingSchema = "missing-schema": "An imported schema is not found.",
    AmbiguousSchema = "ambiguous-schema": "Two files of one search folder declare an imported schema.",
    UnknownImport = "unknown-import": "An interface lists a name that its schema does not pass on.",
    Duplicate = "duplicate": "A name is declared, imported or listed twice.",
    NameClash = "name-clash": "Two entities or types of a long form have one name.",
    UnknownName = "unknown-name": "A name is not declared.",
    NotImported = "not-imported": "A name is declared in another schema, and not imported.",
    WrongKind = "wrong-kind": "A name is not the kind of declaration that its place needs.",
    Cycle = "cycle": "An entity, a type or a constant is defined by itself.",
    NotASubtype = "not-a-subtype": "An entity is named as a subtype or supertype, and is not one.",
    NotExtensible = "not-extensible": "A type is extended in a way that it does not allow.",
    InvalidRedeclaration = "invalid-redeclaration": "A redeclaration does not narrow an inherited attribute.",
    ShadowedAttribute = "shadowed-attribute": "A new attribute has the name of an inherited one.",
    AmbiguousAttribute = "ambiguous-attribute": "A name could mean either of two inherited attributes.",
    UnknownAttribute = "unknown-attribute": "No type that the value can have has the attribute.",
    UnknownItem = "unknown-item": "An enumeration does not have the item.",
    TypeMismatch = "type-mismatch": "A value can never be of the type that its place needs.",
    ArgumentCount = "argument-count": "A call has too few or too many arguments.",
    Misplaced = "misplaced": "A statement or `SELF` stands where it has no meaning.",
    EmptyBounds = "empty-bounds": "The lower bound of an aggregation is above its upper bound.",

    // Lints.
    UnknownTypeName = "unknown-type-name": "A string that must name a type or a role names nothing.",
    TypeNameCase = "type-name-case": "A string tested against `TYPEOF` is not in upper case.",
    ImpossibleGroup = "impossible-group": "In `x\\e`, `x` can never be an `e`.",
    OverlappingTypes = "overlapping-types": "A test for exactly one type lists a type and its supertype.",
    MissingReturn = "missing-return": "A function can end without returning a value.",
    // Restrictions of the standard.
    InvalidBounds = "invalid-bounds": "A bound, a width, an index or a step has a value that it cannot have.",
    GeneralizedType = "generalized-type": "`GENERIC`, `AGGREGATE` or an array without bounds stands where it may not.",
    TypeLabel = "type-label": "A type label is not that of a parameter.",
    AmbiguousItem = "ambiguous-item": "A name could mean an item of either of two enumerations.",

    UnknownTag = "unknown-tag": "The tag of a remark names nothing.",
}

/// A name that no [`Code`] has.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct UnknownCode(String);

impl fmt::Display for UnknownCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "no diagnostic has the code `{}`", self.0)
    }
}

impl std::error::Error for UnknownCode {}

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
