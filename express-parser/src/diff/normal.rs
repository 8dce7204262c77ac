//! Constructs as text that is equal when their meanings are.

use super::Sides;
use super::declarations::Declarations;
use crate::print::ANY_SCHEMA;
use crate::syntax::ast::{Expr, Name, Type};
use crate::syntax::lexer::{self, Kind};
use crate::syntax::print::Writer;

impl Sides<'_> {
    /// Whether an old and a new construct differ, given the writer's method for them.
    pub(super) fn differ<T: ?Sized>(&self, write: fn(&mut Writer, &T), old: &T, new: &T) -> bool {
        self.old.normal(write, old) != self.new.normal(write, new)
    }
}

impl Declarations<'_> {
    pub(super) fn normal<T: ?Sized>(&self, write: fn(&mut Writer, &T), construct: &T) -> String {
        let text = Writer::normal().text(|writer| write(writer, construct));
        let mut normal = String::with_capacity(text.len());
        let mut copied = 0;
        for string in lexer::tokens(&text).filter(|token| token.kind == Kind::String) {
            let content = string.start() + 1;
            if let Some(prefix) = self.schema_prefix(&text[content..string.end() - 1]) {
                normal.extend([&text[copied..content], ANY_SCHEMA]);
                copied = content + prefix.len();
            }
        }
        normal + &text[copied..]
    }

    /// The `S` of `'S.T'`, if it is known to be a valid prefix.
    fn schema_prefix<'s>(&self, string: &'s str) -> Option<&'s str> {
        let (prefix, _) = string.split_once('.')?;
        self.prefixes.contains(&Name::new(prefix)).then_some(prefix)
    }

    /// The `T` of a string `'S.T'` with a valid prefix.
    pub(super) fn type_in(&self, string: &Expr) -> Option<Name> {
        named_type(&self.normal(Writer::expression, string))
    }
}

/// The type that a string names, given the string in normal form and with its quotes.
pub(super) fn named_type(quoted: &str) -> Option<Name> {
    let name = quoted.strip_prefix('\'')?.strip_prefix(ANY_SCHEMA)?.strip_prefix('.')?;
    let name = name.strip_suffix('\'').filter(|name| !name.contains(['\'', '.']))?;
    Some(Name::new(&name.to_ascii_lowercase()))
}

/// A type as it is written, on one line.
pub(super) fn shown(ty: &Type) -> String {
    Writer::as_written().text(|writer| writer.ty(ty))
}

/// One use of a name.
pub(super) struct Mention {
    pub(super) name: Name,
    /// Whether it follows a `.`, and so is an attribute or an item.
    pub(super) is_qualifier: bool,
}

/// The names in a construct.
pub(super) fn mentions<T: ?Sized>(write: fn(&mut Writer, &T), construct: &T) -> Vec<Mention> {
    let text = Writer::normal().text(|writer| write(writer, construct));
    let names = lexer::tokens(&text).filter(|token| token.kind == Kind::Name);
    let mention = |token: lexer::Token| Mention {
        name: Name::new(&text[token.range()]),
        is_qualifier: text[..token.start()].ends_with('.'),
    };
    names.map(mention).collect()
}
