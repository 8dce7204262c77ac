//! How operators and built-in functions are written.

use super::{AggregateKind, BuiltIn, Operator};
use crate::syntax::ast::BinaryOp;

macro_rules! operators {
    ($($same:ident)*) => {
        impl From<BinaryOp> for Operator {
            fn from(operator: BinaryOp) -> Self {
                match operator {
                    BinaryOp::Combine => Self::Join,
                    $(BinaryOp::$same => Self::$same,)*
                }
            }
        }

        impl Operator {
            pub(crate) fn syntax(self) -> BinaryOp {
                match self {
                    Self::Join => BinaryOp::Combine,
                    $(Self::$same => BinaryOp::$same,)*
                }
            }
        }
    };
}

operators! {
    Add Subtract Multiply Divide Div Mod Power And Or Xor
    Equal NotEqual Less LessOrEqual Greater GreaterOrEqual Same NotSame In Like
}

impl Operator {
    /// How it is written.
    pub fn symbol(self) -> &'static str {
        self.syntax().symbol()
    }
}

macro_rules! built_ins {
    ($($variant:ident = $name:literal),*) => {
        impl BuiltIn {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant),*];

            /// How it is written.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            pub(crate) fn named(name: &str) -> Option<Self> {
                $(if name.eq_ignore_ascii_case($name) {
                    return Some(Self::$variant);
                })*
                None
            }
        }
    };
}

built_ins! {
    Abs = "ABS", Acos = "ACOS", Asin = "ASIN", Atan = "ATAN", BLength = "BLENGTH", Cos = "COS",
    Exists = "EXISTS", Exp = "EXP", Format = "FORMAT", HiBound = "HIBOUND", HiIndex = "HIINDEX",
    Length = "LENGTH", LoBound = "LOBOUND", LoIndex = "LOINDEX", Log = "LOG", Log2 = "LOG2",
    Log10 = "LOG10", Nvl = "NVL", Odd = "ODD", RolesOf = "ROLESOF", Sin = "SIN", SizeOf = "SIZEOF",
    Sqrt = "SQRT", Tan = "TAN", TypeOf = "TYPEOF", UsedIn = "USEDIN", Value = "VALUE",
    ValueIn = "VALUE_IN", ValueUnique = "VALUE_UNIQUE"
}

impl AggregateKind {
    /// How it is written.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Array => "ARRAY",
            Self::Bag => "BAG",
            Self::List => "LIST",
            Self::Set => "SET",
            Self::Any => "AGGREGATE",
        }
    }
}
