//! The traits and methods that make generated types behave as plain values.
//!
//! These stand apart from the macros of `macros.rs` because crates that were generated earlier call
//! those alone. Such a crate may have implementations of its own, or an accessor that `Ord` would
//! hide.

/// A view that displays and, after `ordered`, also compares as its instance does.
#[doc(hidden)]
#[macro_export]
macro_rules! __entity_value {
    ($name:ident) => {
        impl ::core::fmt::Display for $name<'_> {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&self.0, f)
            }
        }

        $crate::__serialize!($name);
    };
    ($name:ident, ordered) => {
        $crate::__entity_value!($name);

        impl ::core::cmp::PartialOrd for $name<'_> {
            #[inline]
            fn partial_cmp(&self, other: &Self) -> ::core::option::Option<::core::cmp::Ordering> {
                ::core::option::Option::Some(::core::cmp::Ord::cmp(self, other))
            }
        }

        impl ::core::cmp::Ord for $name<'_> {
            #[inline]
            fn cmp(&self, other: &Self) -> ::core::cmp::Ordering {
                ::core::cmp::Ord::cmp(&self.0, &other.0)
            }
        }
    };
}

#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __serialize {
    ($name:ident) => {
        impl $crate::view::serde::Serialize for $name<'_> {
            fn serialize<_S: $crate::view::serde::Serializer>(
                &self,
                serializer: _S,
            ) -> ::core::result::Result<_S::Ok, _S::Error> {
                $crate::view::serde::Serialize::serialize(&self.0, serializer)
            }
        }
    };
}

#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __serialize {
    ($name:ident) => {};
}

/// The enum of a select, then each thing that it can do, with the variants concerned.
#[doc(hidden)]
#[macro_export]
macro_rules! __select_value {
    ($this:ty $(, $ability:ident $variants:tt)*) => {
        /// An instance as `#12 circle`, and any other value without the name of its type.
        impl<'m> ::core::fmt::Display for $this {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&$crate::view::Select::__variant(self), f)
            }
        }

        $($crate::__select_value!(@$ability $this, $variants);)*
    };
    (@is $this:ty, []) => {
        impl<'m> $this {
            /// Whether it holds an instance of the entity `T`.
            #[inline]
            pub fn is<_T: $crate::view::View<'m>>(&self) -> bool {
                self.downcast::<_T>().is_some()
            }
        }
    };
    (@from $this:ty, [$($member:ident $(<$lifetime:lifetime>)?),*]) => {$(
        impl<'m> ::core::convert::From<$member $(<$lifetime>)?> for $this {
            #[inline]
            fn from(member: $member $(<$lifetime>)?) -> Self {
                Self::$member(member)
            }
        }
    )*};
    (@as_f64 $this:ty, $variants:tt) => {
        $crate::__select_value!(@as $this, $variants, as_f64 -> f64, "real or integer",
            |it| ::core::option::Option::Some(it.0 as f64));
    };
    (@as_i64 $this:ty, $variants:tt) => {
        $crate::__select_value!(@as $this, $variants, as_i64 -> i64, "integer",
            |it| ::core::option::Option::Some(it.0));
    };
    (@as_str $this:ty, $variants:tt) => {
        $crate::__select_value!(@as $this, $variants, as_str -> &'m str, "string",
            |it| ::core::option::Option::Some(it.0));
    };
    (@as_bool $this:ty, $variants:tt) => {
        $crate::__select_value!(@as $this, $variants, as_bool -> bool, "`TRUE` or `FALSE`",
            |it| $crate::Logical::from(it.0).as_bool());
    };
    (
        @as $this:ty, [$($variant:ident),*], $method:ident -> $result:ty, $what:literal,
        |$it:ident| $value:expr
    ) => {
        impl<'m> $this {
            #[doc = ::core::concat!("The ", $what, " that it holds, of whichever type.")]
            #[inline]
            #[allow(unreachable_patterns, clippy::unnecessary_cast, clippy::useless_conversion)]
            pub fn $method(&self) -> ::core::option::Option<$result> {
                match *self {
                    $(Self::$variant($it) => $value,)*
                    _ => ::core::option::Option::None,
                }
            }
        }
    };
}

/// A newtype and what is inside it; then `measure` if that is a real.
///
/// A measure stands on the left of a comparison. With it on the right too, `f64` would have
/// several `PartialEq`, and rustc could no longer infer the types in `x == values.sum()`.
#[doc(hidden)]
#[macro_export]
macro_rules! __newtype_value {
    ($this:ty, $inner:ty) => {
        impl<'m> ::core::convert::From<$inner> for $this {
            #[inline]
            fn from(inner: $inner) -> Self {
                Self(inner)
            }
        }

        impl<'m> ::core::convert::From<$this> for $inner {
            #[inline]
            fn from(outer: $this) -> Self {
                outer.0
            }
        }
    };
    ($this:ty, $inner:ty, measure) => {
        $crate::__newtype_value!($this, $inner);
        $crate::__newtype_value!(@operators $this: Add add, Sub sub, Mul mul, Div div);

        impl ::core::ops::Neg for $this {
            type Output = f64;

            #[inline]
            fn neg(self) -> f64 {
                -self.0
            }
        }

        impl ::core::cmp::PartialOrd<f64> for $this {
            #[inline]
            fn partial_cmp(&self, other: &f64) -> ::core::option::Option<::core::cmp::Ordering> {
                ::core::cmp::PartialOrd::partial_cmp(&self.0, other)
            }
        }

        impl ::core::iter::Sum<$this> for f64 {
            fn sum<_I: ::core::iter::Iterator<Item = $this>>(all: _I) -> f64 {
                $crate::view::sum(all)
            }
        }
    };
    (@operators $this:ty: $($trait:ident $method:ident),*) => {$(
        impl<_R: ::core::convert::Into<f64>> ::core::ops::$trait<_R> for $this {
            type Output = f64;

            #[inline]
            fn $method(self, other: _R) -> f64 {
                <f64 as ::core::ops::$trait<f64>>::$method(self.0, _R::into(other))
            }
        }

        impl ::core::ops::$trait<$this> for f64 {
            type Output = f64;

            #[inline]
            fn $method(self, other: $this) -> f64 {
                <f64 as ::core::ops::$trait<f64>>::$method(self, other.0)
            }
        }
    )*};
}

/// The sum of some measures.
pub fn sum(all: impl Iterator<Item: Into<f64>>) -> f64 {
    all.map(Into::<f64>::into).sum()
}
