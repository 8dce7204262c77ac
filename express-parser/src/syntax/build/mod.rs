//! Builds the syntax tree of one part from its tokens, and reports what the grammar lets through
//! but the standard does not.
//!
//! It takes just what `express.pest` takes, by recursive descent, and only says whether a part has
//! a syntax error. Where and why is left to the grammar, which is several times slower.

mod algorithm;
mod cursor;
mod entity;
mod expression;
mod literal;
mod statement;
mod types;

use super::ast::{
    Constant, Declaration, DeclarationKind, Ident, Interface, InterfaceItem, InterfaceKind,
};
use super::grammar::{Reserved, Rule};
use super::lexer::{Kind, Token};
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

pub struct Parsed {
    /// `None` if an error left too little of it.
    pub item: Option<Item>,
    pub diagnostics: Vec<Diagnostic>,
}

/// `None` if the tokens do not follow the grammar. They must have passed the check of their nesting.
pub fn part(file: &SourceFile, tokens: &[Token]) -> Option<Parsed> {
    let (at, diagnostics, depth, height, is_too_deep) = Default::default();
    let mut builder = Builder { file, tokens, at, diagnostics, depth, height, is_too_deep };
    let item = builder.item().filter(|_| builder.at == tokens.len())?;
    Some(Parsed { item: (!builder.is_too_deep).then_some(item), diagnostics: builder.diagnostics })
}

/// Each method that reads a construct gives `None` at a syntax error.
struct Builder<'a> {
    file: &'a SourceFile,
    tokens: &'a [Token],
    /// The index of the next token.
    at: usize,
    diagnostics: Vec<Diagnostic>,
    /// How many declarations, statements and types enclose the node in hand.
    depth: usize,
    /// The height of the tallest expression in the operand in hand.
    height: usize,
    is_too_deep: bool,
}

impl Builder<'_> {
    fn item(&mut self) -> Option<Item> {
        let item = match self.keyword()? {
            Rule::SCHEMA => {
                self.at += 1;
                let name = self.declared()?;
                let version = self.take(Kind::String).map(|token| self.string(token));
                Item::SchemaHead { name, version }
            }
            Rule::END_SCHEMA => self.next().map(|_| Item::SchemaEnd)?,
            Rule::USE => return self.interface(InterfaceKind::Use).map(Item::Interface),
            Rule::REFERENCE => {
                return self.interface(InterfaceKind::Reference).map(Item::Interface);
            }
            _ => {
                let mut declarations = Vec::with_capacity(1);
                self.declarations(&mut declarations)?;
                return Some(Item::Declarations(declarations));
            }
        };
        self.need(b';').map(|()| item)
    }

    fn interface(&mut self, kind: InterfaceKind) -> Option<Interface> {
        let start = self.at;
        self.at += 1;
        self.need(Rule::FROM)?;
        let schema = self.ident()?;
        let item = |this: &mut Self| {
            Some(InterfaceItem {
                name: this.ident()?,
                alias: this.after(Rule::AS, Self::declared)?,
            })
        };
        let items = if self.sees(b'(') { Some(self.list(item)?) } else { None };
        self.need(b';')?;
        Some(Interface { kind, schema, items, span: self.since(start) })
    }

    /// One declaration, or the members of a `CONSTANT` block.
    fn declarations(&mut self, all: &mut Vec<Declaration>) -> Option<()> {
        let (start, before) = (self.at, all.len());
        let keyword = self.next()?.keyword()?;
        if keyword == Rule::CONSTANT {
            while self.sees(Kind::Name) {
                all.push(self.declaration(self.at, |this, _| this.constant())?);
            }
            self.end(Rule::END_CONSTANT)?;
            if all.len() == before {
                self.nonstandard(
                    self.since(start),
                    "a `CONSTANT` block needs at least one constant",
                );
            }
            return Some(());
        }
        all.push(self.declaration(start, |this, name| {
            let kind = match keyword {
                Rule::TYPE => DeclarationKind::Type(this.defined_type()?),
                Rule::ENTITY => DeclarationKind::Entity(this.entity()?),
                Rule::FUNCTION => DeclarationKind::Function(this.function(name)?),
                Rule::PROCEDURE => DeclarationKind::Procedure(this.procedure()?),
                Rule::RULE => DeclarationKind::Rule(this.rule()?),
                Rule::SUBTYPE_CONSTRAINT => {
                    DeclarationKind::SubtypeConstraint(this.subtype_constraint()?)
                }
                _ => return None,
            };
            this.end(keyword.closer()?).map(|()| kind)
        })?);
        Some(())
    }

    /// A name, and what `rest` reads after it.
    fn declaration(
        &mut self,
        start: usize,
        rest: impl FnOnce(&mut Self, &Ident) -> Option<DeclarationKind>,
    ) -> Option<Declaration> {
        let name = self.declared()?;
        let kind = self.nested(|this| rest(this, &name))?;
        Some(Declaration { name, kind, remark: None, span: self.since(start) })
    }

    fn constant(&mut self) -> Option<DeclarationKind> {
        let ty = self.typed()?;
        self.need_text(":=")?;
        let value = self.expression()?;
        self.need(b';').map(|()| DeclarationKind::Constant(Constant { ty, value }))
    }

    fn nested<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        self.depth += 1;
        let built = build(self);
        self.depth -= 1;
        built
    }

    /// A name at the place that declares it.
    fn declared(&mut self) -> Option<Ident> {
        let name = self.ident()?;
        if let Some(reserved) = Reserved::of(name.as_str()) {
            let message = match reserved {
                Reserved::BuiltIn => format!("`{name}` is reserved for a built-in of EXPRESS"),
                Reserved::SecondEdition => format!("`{name}` is a reserved word since 2004"),
            };
            let warning = Diagnostic::warning(Code::ReservedWord, name.span, message);
            self.report(warning.with_note("other tools may refuse it as a name"));
        }
        Some(name)
    }

    fn nonstandard(&mut self, span: Span, message: &str) {
        self.report(Diagnostic::warning(Code::Nonstandard, span, message));
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }
}

#[cfg(test)]
mod tests {
    use super::super::outline::Outline;
    use crate::source::Sources;

    /// Edits of a schema that has every construct: a token is dropped, replaced or given a neighbour.
    #[test]
    fn it_takes_just_what_the_grammar_takes() {
        let text = include_str!("../../../tests/syntax/every_construct.exp");
        let mut rng = fastrand::Rng::with_seed(1);
        let words: Vec<_> = crate::syntax::tokens(text).map(|range| &text[range]).collect();
        let mut counts = [0; 2];
        for part in text.split("\n\n") {
            let original: Vec<_> = crate::syntax::tokens(part).map(|range| &part[range]).collect();
            for round in 0..original.len() * 8 {
                let mut edited = original.clone();
                let (at, other) = (round / 8, words[rng.usize(..words.len())]);
                match round % 8 {
                    0 if at == 0 => {}
                    0 | 1 => drop(edited.drain(at..original.len().min(at + 1 + round % 8))),
                    2..5 => edited[at] = other,
                    _ => edited.insert(at, other),
                }
                let mut sources = Sources::new();
                let file = sources.add("", edited.join(" "));
                let outline = Outline::new(&sources[file]);
                let canonical =
                    super::super::grammar::Canonical::new(outline.file.text(), &outline.tokens);
                let is_taken = super::part(outline.file, &outline.tokens).is_some();
                assert_eq!(is_taken, canonical.parse().is_ok(), "{}", outline.file.text());
                assert!(is_taken || round > 0, "{part}");
                counts[usize::from(is_taken)] += 1;
            }
        }
        assert!(counts[0] > 1000 && counts[1] > 200, "{counts:?}");
    }
}
