//! Builds the syntax tree of one part from what the grammar matched, and reports what the
//! grammar lets through but the standard does not.

mod algorithm;
mod children;
mod entity;
mod expression;
mod literal;
mod statement;
mod types;

use std::cell::{Cell, RefCell};

use self::children::Children;
use super::ast::{
    Constant, Declaration, DeclarationKind, Ident, Interface, InterfaceItem, InterfaceKind, Name,
};
use super::grammar::{Canonical, Pair, Reserved, Rule};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{SourceFile, Span};

/// What a part says.
pub enum Item {
    SchemaHead {
        name: Ident,
        version: Option<String>,
    },
    SchemaEnd,
    Interface(Interface),
    /// One, or the members of a `CONSTANT` block.
    Declarations(Vec<Declaration>),
}

/// Builds a part, unless it is nested too deeply.
pub fn item(
    file: &SourceFile,
    canonical: &Canonical,
    pair: Pair,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Item> {
    let (found, depth, height, is_too_deep) = Default::default();
    let builder = Builder { file, canonical, diagnostics: found, depth, height, is_too_deep };
    let item = builder.item(pair);
    diagnostics.extend(builder.diagnostics.into_inner());
    (!builder.is_too_deep.get()).then_some(item)
}

/// Its state is in cells because the closures of the Pratt parser share it.
struct Builder<'a> {
    file: &'a SourceFile,
    canonical: &'a Canonical,
    diagnostics: RefCell<Vec<Diagnostic>>,
    /// How many declarations, statements and types enclose the node in hand.
    depth: Cell<usize>,
    /// The height of the tallest expression in the operand in hand.
    height: Cell<usize>,
    is_too_deep: Cell<bool>,
}

impl Builder<'_> {
    fn item(&self, pair: Pair) -> Item {
        match pair.as_rule() {
            Rule::schema_head => {
                let mut children = Children::of(pair);
                let name = self.declared(children.required());
                Item::SchemaHead { name, version: children.next().map(|text| self.string(&text)) }
            }
            Rule::schema_end => Item::SchemaEnd,
            Rule::interface => Item::Interface(self.interface(pair)),
            _ => Item::Declarations(self.declarations(pair)),
        }
    }

    fn interface(&self, pair: Pair) -> Interface {
        let span = self.span(&pair);
        let mut children = Children::of(pair);
        let kind =
            if children.has(Rule::USE) { InterfaceKind::Use } else { InterfaceKind::Reference };
        let schema = self.ident(children.required());
        let item = |pair| {
            let mut names = Children::of(pair);
            let name = self.ident(names.required());
            InterfaceItem { name, alias: names.next().map(|alias| self.declared(alias)) }
        };
        let items = children.next().map(|list| Children::of(list).map(item).collect());
        Interface { kind, schema, items, span }
    }

    fn declarations(&self, pair: Pair) -> Vec<Declaration> {
        if pair.as_rule() != Rule::constants {
            return vec![self.declaration(pair)];
        }
        self.warn_if_empty(&pair, "a `CONSTANT` block needs at least one constant");
        Children::of(pair).map(|constant| self.declaration(constant)).collect()
    }

    fn declaration(&self, pair: Pair) -> Declaration {
        let (rule, span) = (pair.as_rule(), self.span(&pair));
        let mut children = Children::of(pair);
        let name = self.declared(children.required());
        let kind = self.nested(|| match rule {
            Rule::constant => DeclarationKind::Constant(Constant {
                ty: self.ty(children.required()),
                value: self.expression(children.required()),
            }),
            Rule::defined_type => DeclarationKind::Type(self.defined_type(children)),
            Rule::entity => DeclarationKind::Entity(self.entity(children)),
            Rule::function => DeclarationKind::Function(self.function(&name, children)),
            Rule::procedure => DeclarationKind::Procedure(self.procedure(children)),
            Rule::global_rule => DeclarationKind::Rule(self.rule(children)),
            _ => DeclarationKind::SubtypeConstraint(self.subtype_constraint(children)),
        });
        Declaration { name, kind, remark: None, span }
    }

    fn nested<T>(&self, build: impl FnOnce() -> T) -> T {
        self.depth.set(self.depth.get() + 1);
        let built = build();
        self.depth.set(self.depth.get() - 1);
        built
    }

    fn span(&self, pair: &Pair) -> Span {
        Span::new(self.file.id(), self.canonical.range(pair))
    }

    /// The text of a node as the file has it.
    fn text(&self, pair: &Pair) -> &str {
        &self.file.text()[self.canonical.range(pair)]
    }

    fn ident(&self, pair: Pair) -> Ident {
        let span = self.span(&pair);
        Ident { name: Name::new(&self.file.text()[span.range()]), span }
    }

    fn idents(&self, list: Pair) -> Vec<Ident> {
        Children::of(list).map(|name| self.ident(name)).collect()
    }

    /// A name at the place that declares it.
    fn declared(&self, pair: Pair) -> Ident {
        let name = self.ident(pair);
        if let Some(reserved) = Reserved::of(name.as_str()) {
            let message = match reserved {
                Reserved::BuiltIn => format!("`{name}` is reserved for a built-in of EXPRESS"),
                Reserved::SecondEdition => format!("`{name}` is a reserved word since 2004"),
            };
            let warning = Diagnostic::warning(Code::ReservedWord, name.span, message);
            self.report(warning.with_note("other tools may refuse it as a name"));
        }
        name
    }

    fn warn_if_empty(&self, block: &Pair, message: &str) {
        if Children::of(block.clone()).next().is_none() {
            self.nonstandard(self.span(block), message);
        }
    }

    fn nonstandard(&self, span: Span, message: &str) {
        self.report(Diagnostic::warning(Code::Nonstandard, span, message));
    }

    fn report(&self, diagnostic: Diagnostic) {
        self.diagnostics.borrow_mut().push(diagnostic);
    }
}
