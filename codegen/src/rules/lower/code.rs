//! A Rust expression, with its type and how tightly it binds.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

/// The Rust type of a compiled expression. Only an `Operand` can be `?`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Repr {
    Bool,
    Logical,
    Operand,
}

/// From the loosest to the tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Or,
    And,
    Xor,
    Atom,
}

#[derive(Clone, Debug)]
pub(super) struct Code {
    tokens: TokenStream,
    repr: Repr,
    binding: Binding,
    /// Kept apart from the tokens, so that two negations cancel.
    negated: bool,
}

impl Code {
    /// `tokens` must be a path, a call or a method call.
    pub(super) fn new(repr: Repr, tokens: TokenStream) -> Self {
        Self { tokens, repr, binding: Binding::Atom, negated: false }
    }

    pub(super) fn operand(tokens: TokenStream) -> Self {
        Self::new(Repr::Operand, tokens)
    }

    pub(super) fn logical(tokens: TokenStream) -> Self {
        Self::new(Repr::Logical, tokens)
    }

    pub(super) fn bool(tokens: TokenStream) -> Self {
        Self::new(Repr::Bool, tokens)
    }

    pub(super) fn into_operand(self) -> TokenStream {
        match self.repr {
            Repr::Bool => quote!(Operand::boolean(#self)),
            Repr::Logical => quote!(Operand::logical(#self)),
            Repr::Operand => self.tokens,
        }
    }

    pub(super) fn into_logical(self) -> Self {
        match self.repr {
            Repr::Bool => Self::logical(quote!(Logical::from(#self))),
            Repr::Logical => self,
            Repr::Operand => Self::logical(quote!(#self.truth())),
        }
    }

    /// A `bool` that says whether this is TRUE, or whether it is FALSE.
    pub(super) fn is(self, wanted: bool) -> Self {
        if self.repr == Repr::Bool {
            return if wanted { self } else { self.not() };
        }
        let wanted = wanted != self.negated;
        let receiver = Self { negated: false, ..self }.receiver();
        Self::bool(if wanted { quote!(#receiver.is_true()) } else { quote!(#receiver.is_false()) })
    }

    pub(super) fn not(self) -> Self {
        let code = if self.repr == Repr::Operand { self.into_logical() } else { self };
        Self { negated: !code.negated, ..code }
    }

    pub(super) fn and(self, right: Self) -> Self {
        self.connect(right, Binding::And, quote!(&&), quote!(and))
    }

    pub(super) fn or(self, right: Self) -> Self {
        self.connect(right, Binding::Or, quote!(||), quote!(or))
    }

    pub(super) fn xor(self, right: Self) -> Self {
        let left = self.into_logical().within(Binding::Xor);
        let right = right.into_logical().within(Binding::Atom);
        Self { binding: Binding::Xor, ..Self::logical(quote!(#left ^ #right)) }
    }

    fn connect(
        self,
        right: Self,
        binding: Binding,
        operator: TokenStream,
        lazy: TokenStream,
    ) -> Self {
        if (self.repr, right.repr) == (Repr::Bool, Repr::Bool) {
            let (left, right) = (self.within(binding), right.within(binding));
            return Self { binding, ..Self::bool(quote!(#left #operator #right)) };
        }
        let (left, right) = (self.into_logical().receiver(), right.into_logical());
        Self::logical(quote!(#left.#lazy(|| #right)))
    }

    /// As an operand of an infix operator.
    fn within(self, binding: Binding) -> TokenStream {
        if self.negated || self.binding >= binding { quote!(#self) } else { quote!((#self)) }
    }

    /// As the receiver of a method call.
    fn receiver(self) -> TokenStream {
        if !self.negated && self.binding == Binding::Atom { self.tokens } else { quote!((#self)) }
    }
}

impl ToTokens for Code {
    fn to_tokens(&self, stream: &mut TokenStream) {
        let tokens = &self.tokens;
        stream.extend(match (self.negated, self.binding) {
            (false, _) => tokens.clone(),
            (true, Binding::Atom) => quote!(!#tokens),
            (true, _) => quote!(!(#tokens)),
        });
    }
}
