//! The trait implementations that are alike for all generated types of one kind.
//!
//! A schema may call a type `Option`, `Ok` or `T`, so these name nothing by the prelude and begin
//! their own names with underscores. `schema` is the generated module of that name.

/// Puts the module that `express_codegen` wrote for a root schema here. The name is that of the
/// schema in lower case.
///
/// ```text
/// mod bindings {
///     express_runtime::include_schema!("automotive_design");
/// }
/// ```
#[macro_export]
macro_rules! include_schema {
    ($name:literal) => {
        ::core::include!(::core::concat!(::core::env!("OUT_DIR"), "/", $name, "/mod.rs"));
    };
}

/// The view, its table, the view inside it if there is one, and all its supertypes.
///
/// No body has a method call or a coercion, for which rustc would walk all the supertypes.
#[doc(hidden)]
#[macro_export]
macro_rules! __entity {
    ($name:ident, $table:ident, [$($supertype:ident),*]) => {
        $crate::__entity!(@impl $name, $table, $crate::view::Instance<'m>, $($supertype)*;
            |instance| Self(instance), |self| self.0);
    };
    ($name:ident, $table:ident, $parent:ident, [$($supertype:ident),*]) => {
        $crate::__entity!(@impl $name, $table, $parent<'m>, $($supertype)*;
            |instance| Self($crate::view::View::__wrap(instance)),
            |self| $crate::view::View::as_instance(&self.0));
    };
    (
        @impl $name:ident, $table:ident, $parent:ty, $($supertype:ident)*;
        |$instance:ident| $wrapped:expr, |$this:ident| $unwrapped:expr
    ) => {
        impl<'m> $name<'m> {
            /// Its view as one of its supertypes.
            #[inline]
            pub fn upcast<_Super: $crate::view::View<'m>>(&self) -> _Super
            where
                Self: $crate::view::Fits<_Super>,
            {
                $crate::view::upcast(self)
            }

            /// Names it in an edit, for which no view may borrow the model.
            #[inline]
            pub fn handle(&self) -> $crate::view::Handle<$name<'static>> {
                $crate::view::Handle::of(self)
            }
        }

        impl ::core::clone::Clone for $name<'_> {
            #[inline]
            fn clone(&self) -> Self {
                *self
            }
        }

        impl ::core::marker::Copy for $name<'_> {}

        impl<'m> ::core::ops::Deref for $name<'m> {
            type Target = $parent;

            #[inline]
            fn deref(&self) -> &Self::Target {
                &self.0
            }
        }

        impl<'m> $crate::view::View<'m> for $name<'m> {
            type Schema = schema::Root;
            type In<'a> = $name<'a>;

            #[inline]
            fn entity() -> &'static $crate::schema::Entity {
                &schema::entity::$table
            }

            #[inline]
            fn __wrap($instance: $crate::view::Instance<'m>) -> Self {
                $wrapped
            }

            #[inline]
            fn as_instance(&$this) -> $crate::view::Instance<'m> {
                $unwrapped
            }
        }

        impl ::core::fmt::Debug for $name<'_> {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(&self.0, f)
            }
        }

        impl<'m, _Other: $crate::view::View<'m>> ::core::cmp::PartialEq<_Other> for $name<'m> {
            fn eq(&self, other: &_Other) -> bool {
                $crate::view::is_same(self, other)
            }
        }

        impl ::core::cmp::Eq for $name<'_> {}

        impl ::core::hash::Hash for $name<'_> {
            fn hash<_H: ::core::hash::Hasher>(&self, state: &mut _H) {
                ::core::hash::Hash::hash(&self.0, state);
            }
        }

        impl $crate::view::Fits<$name<'_>> for $name<'_> {}
        $(impl $crate::view::Fits<$supertype<'_>> for $name<'_> {})*
    };
}

/// The enum, its table, and its variants in the order of the table's items.
#[doc(hidden)]
#[macro_export]
macro_rules! __enumeration {
    ($name:ident, $table:ident, [$($variant:ident),*]) => {
        impl $name {
            const __ALL: &'static [Self] = &[$(Self::$variant),*];
        }

        impl $crate::view::Named for $name {
            #[inline]
            fn __type() -> $crate::schema::Type {
                $crate::schema::Type::Defined(&schema::defined::$table)
            }
        }

        impl<'m> $crate::view::FromDatum<'m> for $name {
            #[inline]
            fn from_datum(datum: $crate::view::Datum<'m>) -> $crate::view::Read<'m, Self> {
                datum.variant(&schema::defined::$table, Self::__ALL)
            }
        }

        impl $crate::view::ToValue for $name {
            #[inline]
            fn __value(&self, _: &mut $crate::view::Origin) -> $crate::Value {
                $crate::view::item_value(&schema::defined::$table, Self::__ALL, self)
            }
        }

        /// The name of the item, as the schema spells it.
        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.pad($crate::view::item_name(&schema::defined::$table, Self::__ALL, self))
            }
        }

        impl $crate::view::Fits<$name> for $name {}
        impl $crate::view::Fits<$crate::Value> for $name {}
    };
}

/// The enum, its variants that have a lifetime, and those that have none.
#[doc(hidden)]
#[macro_export]
macro_rules! __select {
    ($name:ident, [], [$($owned:ident),*]) => {
        $crate::__select!(@impl $name, $name, $($owned $owned,)*);
    };
    ($name:ident, [$($borrowed:ident),+], [$($owned:ident),*]) => {
        $crate::__select!(@impl $name<'m>, $name<'_>, $($borrowed $borrowed<'_>,)+ $($owned $owned,)*);

        impl<'m> $name<'m> {
            /// The instance that it holds, if it holds one.
            #[inline]
            pub fn instance(&self) -> ::core::option::Option<$crate::view::Instance<'m>> {
                $crate::view::Select::__variant(self).1.__instance()
            }

            /// The view of that instance as a given entity, if it is one.
            #[inline]
            pub fn downcast<_T: $crate::view::View<'m>>(&self) -> ::core::option::Option<_T> {
                self.instance()?.downcast()
            }
        }
    };
    (@impl $this:ty, $any:ty, $($variant:ident $member:ty,)*) => {
        impl<'m> $crate::view::FromDatum<'m> for $this {
            #[inline]
            #[allow(unused_mut)]
            fn from_datum(datum: $crate::view::Datum<'m>) -> $crate::view::Read<'m, Self> {
                let mut choice = $crate::view::Choice::<Self>::new(datum);
                $($crate::view::offer(&mut choice, Self::$variant);)*
                choice.best()
            }
        }

        impl<'m> $crate::view::Select<'m> for $this {
            #[inline]
            fn __variant(&self) -> $crate::view::Variant<'_, 'm> {
                match *self {
                    $(Self::$variant(ref it) => $crate::view::Variant(::core::stringify!($variant), it),)*
                }
            }
        }

        impl $crate::view::ToValue for $any {
            #[inline]
            fn __value(&self, origin: &mut $crate::view::Origin) -> $crate::Value {
                $crate::view::Select::__variant(self).1.__value(origin)
            }
        }

        impl ::core::fmt::Debug for $any {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(&$crate::view::Select::__variant(self), f)
            }
        }

        impl ::core::cmp::PartialEq for $any {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                $crate::view::Select::__variant(self) == $crate::view::Select::__variant(other)
            }
        }

        impl $crate::view::Fits<$any> for $any {}
        impl $crate::view::Fits<$crate::Value> for $any {}
        $(impl $crate::view::Fits<$any> for $member {})*
    };
}

/// What is inside, the struct (after `&` if it has a lifetime), and its table.
#[doc(hidden)]
#[macro_export]
macro_rules! __newtype {
    ($kind:ident, &$name:ident, $table:ident) => {
        $crate::__newtype!(@impl $kind, $name<'m>, $name<'_>, $table);
    };
    ($kind:ident, $name:ident, $table:ident) => {
        $crate::__newtype!(@impl $kind, $name, $name, $table);
    };
    (@impl $kind:ident, $this:ty, $any:ty, $table:ident) => {
        impl $crate::view::Newtype for $any {}

        impl $crate::view::Named for $any {
            #[inline]
            fn __type() -> $crate::schema::Type {
                $crate::schema::Type::Defined(&schema::defined::$table)
            }
        }

        impl<'m> $crate::view::FromDatum<'m> for $this {
            #[inline]
            fn from_datum(datum: $crate::view::Datum<'m>) -> $crate::view::Read<'m, Self> {
                datum.read_as(Self)
            }
        }

        impl $crate::view::ToValue for $any {
            #[inline]
            fn __value(&self, origin: &mut $crate::view::Origin) -> $crate::Value {
                $crate::view::typed_value(&schema::defined::$table, &self.0, origin)
            }
        }

        impl ::core::fmt::Debug for $any {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(&self.0, f)
            }
        }

        impl $crate::view::Fits<$any> for $any {}
        impl $crate::view::Fits<$crate::Value> for $any {}
        $crate::__newtype!(@$kind $this, $any);
    };
    (@scalar $this:ty, $any:ty) => {
        impl ::core::fmt::Display for $any {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&self.0, f)
            }
        }

        impl<'m> ::core::cmp::PartialEq<<$this as ::core::ops::Deref>::Target> for $this {
            #[inline]
            fn eq(&self, other: &<Self as ::core::ops::Deref>::Target) -> bool {
                self.0 == *other
            }
        }
    };
    (@aggregate $this:ty, $any:ty) => {
        impl<'m> ::core::iter::IntoIterator for $this {
            type Item = <Self::IntoIter as ::core::iter::Iterator>::Item;
            type IntoIter =
                <<Self as ::core::ops::Deref>::Target as ::core::iter::IntoIterator>::IntoIter;

            #[inline]
            fn into_iter(self) -> Self::IntoIter {
                self.0.into_iter()
            }
        }
    };
    (@opaque $this:ty, $any:ty) => {};
}
