//! A Rust expression, with its type and how tightly it binds.

use express_plan::Sort;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

/// From the loosest to the tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Block,
    Or,
    And,
    Xor,
    Atom,
}

#[derive(Clone, Debug)]
pub(super) struct Code {
    tokens: TokenStream,
    sort: Sort,
    binding: Binding,
    /// Kept apart from the tokens, so that two negations cancel.
    negated: bool,
}

impl Code {
    /// `tokens` must be a path, a call or a method call.
    pub(super) fn new(sort: Sort, tokens: TokenStream) -> Self {
        Self { tokens, sort, binding: Binding::Atom, negated: false }
    }

    fn operand(tokens: TokenStream) -> Self {
        Self::new(Sort::Value, tokens)
    }

    fn logical(tokens: TokenStream) -> Self {
        Self::new(Sort::Logical, tokens)
    }

    /// The same value, after some statements.
    pub(super) fn after(self, statements: TokenStream) -> Self {
        let (sort, value) = match self.binding {
            Binding::Block if !self.negated => (self.sort, self.tokens),
            _ => (self.sort, self.into_token_stream()),
        };
        Self { binding: Binding::Block, ..Self::new(sort, quote!(#statements #value)) }
    }

    /// As the content of a block.
    pub(super) fn into_tail(self) -> TokenStream {
        if self.negated { self.into_token_stream() } else { self.tokens }
    }

    fn bool(tokens: TokenStream) -> Self {
        Self::new(Sort::Bool, tokens)
    }

    pub(super) fn into_operand(self) -> Self {
        match self.sort {
            Sort::Bool => Self::operand(quote!(Operand::boolean(#self))),
            Sort::Logical => Self::operand(quote!(Operand::logical(#self))),
            Sort::Value => self,
        }
    }

    pub(super) fn into_logical(self) -> Self {
        match self.sort {
            Sort::Bool => Self::logical(quote!(Logical::from(#self))),
            Sort::Logical => self,
            Sort::Value => {
                let receiver = self.receiver();
                Self::logical(quote!(#receiver.truth()))
            }
        }
    }

    /// A `bool` that says whether this is TRUE, or whether it is FALSE.
    pub(super) fn is(self, wanted: bool) -> Self {
        if self.sort == Sort::Bool {
            return if wanted { self } else { self.not() };
        }
        let wanted = wanted != self.negated;
        let receiver = Self { negated: false, ..self }.receiver();
        Self::bool(if wanted { quote!(#receiver.is_true()) } else { quote!(#receiver.is_false()) })
    }

    pub(super) fn not(self) -> Self {
        let code = if self.sort == Sort::Value { self.into_logical() } else { self };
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
        if (self.sort, right.sort) == (Sort::Bool, Sort::Bool) {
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
            (false, Binding::Block) => quote!({ #tokens }),
            (true, Binding::Block) => quote!(!{ #tokens }),
            (false, _) => tokens.clone(),
            (true, Binding::Atom) => quote!(!#tokens),
            (true, _) => quote!(!(#tokens)),
        });
    }
}
