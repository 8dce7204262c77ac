//! The reserved words (ISO 10303-11, 7.2).

use super::Rule;

/// Longer than any reserved word.
const LONGEST: usize = 24;

macro_rules! keywords {
    ($($keyword:ident)*) => {
        /// The words that are never names.
        pub const KEYWORDS: &[&str] = &[$(stringify!($keyword)),*];

        /// The keyword that a word spells, in any case.
        pub fn keyword(word: &str) -> Option<Rule> {
            mod spelling {
                $(pub const $keyword: &[u8] = stringify!($keyword).as_bytes();)*
            }
            if !may_be_keyword(word) {
                return None;
            }
            match upper_case(word, &mut [0; LONGEST])? {
                $(spelling::$keyword => Some(Rule::$keyword),)*
                _ => None,
            }
        }
    };
}

keywords! {
    ABSTRACT AGGREGATE ALIAS AND ANDOR ARRAY AS BAG BEGIN BINARY BOOLEAN BY CASE CONSTANT CONST_E
    DERIVE DIV ELSE END END_ALIAS END_CASE END_CONSTANT END_ENTITY END_FUNCTION END_IF END_LOCAL
    END_PROCEDURE END_REPEAT END_RULE END_SCHEMA END_SUBTYPE_CONSTRAINT END_TYPE ENTITY ENUMERATION
    ESCAPE FALSE FIXED FOR FROM FUNCTION GENERIC GENERIC_ENTITY IF IN INTEGER INVERSE LIKE LIST
    LOCAL LOGICAL MOD NOT NUMBER OF ONEOF OPTIONAL OR OTHERWISE PI PROCEDURE QUERY REAL REFERENCE
    REPEAT RETURN RULE SCHEMA SELECT SELF SET SKIP STRING SUBTYPE SUBTYPE_CONSTRAINT SUPERTYPE THEN
    TO TRUE TYPE UNIQUE UNKNOWN UNTIL USE VAR WHERE WHILE XOR
}

/// Most names differ from every keyword in their length or their first letter.
fn may_be_keyword(word: &str) -> bool {
    /// For each first letter, a bit for each length.
    const LENGTHS: [u32; 32] = {
        let (mut lengths, mut at) = ([0; 32], 0);
        while at < KEYWORDS.len() {
            lengths[KEYWORDS[at].as_bytes()[0] as usize % 32] |= 1 << KEYWORDS[at].len();
            at += 1;
        }
        lengths
    };
    match word.as_bytes() {
        [first, ..] if word.len() < LONGEST => {
            LENGTHS[usize::from(first % 32)] >> word.len() & 1 == 1
        }
        _ => false,
    }
}

/// Why a word that the grammar reads as a name should not be declared.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reserved {
    /// It names a built-in function or procedure.
    BuiltIn,
    /// It became a keyword in 2004.
    SecondEdition,
}

impl Reserved {
    /// Why a name is reserved, if it is.
    pub fn of(name: &str) -> Option<Self> {
        match upper_case(name, &mut [0; LONGEST])? {
            b"ABS" | b"ACOS" | b"ASIN" | b"ATAN" | b"BLENGTH" | b"COS" | b"EXISTS" | b"EXP"
            | b"FORMAT" | b"HIBOUND" | b"HIINDEX" | b"INSERT" | b"LENGTH" | b"LOBOUND" | b"LOG"
            | b"LOG10" | b"LOG2" | b"LOINDEX" | b"NVL" | b"ODD" | b"REMOVE" | b"ROLESOF"
            | b"SIN" | b"SIZEOF" | b"SQRT" | b"TAN" | b"TYPEOF" | b"USEDIN" | b"VALUE"
            | b"VALUE_IN" | b"VALUE_UNIQUE" => Some(Self::BuiltIn),
            b"BASED_ON" | b"EXTENSIBLE" | b"RENAMED" | b"TOTAL_OVER" | b"WITH" => {
                Some(Self::SecondEdition)
            }
            _ => None,
        }
    }
}

fn upper_case<'a>(word: &str, buffer: &'a mut [u8; LONGEST]) -> Option<&'a [u8]> {
    buffer.get_mut(..word.len())?.copy_from_slice(word.as_bytes());
    buffer.make_ascii_uppercase();
    Some(&buffer[..word.len()])
}
