//! A syntax tree to text, in the layout of [`format`](super::format()). Spans are not read.

mod declaration;
mod expression;
mod statement;
mod types;

use std::fmt;

use super::ast::{Declaration, Expr, Ident, Name, Schema, Type};
use super::format;
use super::grammar::Rule;

pub fn schema(schema: &Schema) -> String {
    format::printed(Writer::as_written().text(|writer| writer.schema(schema)), None)
}

pub fn declaration(declaration: &Declaration) -> String {
    let text = Writer::as_written().text(|writer| writer.declarations(&[declaration]));
    format::printed(text, Some(Rule::part))
}

pub fn expression(expr: &Expr) -> String {
    let text = Writer::as_written().text(|writer| writer.expression(expr));
    format::printed(text, Some(Rule::lone_expression))
}

pub fn ty(ty: &Type) -> String {
    let text = Writer::as_written().text(|writer| writer.ty(ty));
    if text.contains(' ') { format::printed(text, Some(Rule::lone_type)) } else { text }
}

/// Writes constructs on one line, but for the line ends that remarks need.
pub struct Writer {
    text: String,
    /// Whether it leaves out what has no meaning: remarks, the case of names, defaults,
    /// parentheses and blocks that change nothing, and the places where a long string is split.
    is_normal: bool,
}

impl Writer {
    pub fn as_written() -> Self {
        Self { text: String::new(), is_normal: false }
    }

    /// A writer that gives the same text for constructs that differ only in how they are written.
    pub fn normal() -> Self {
        Self { text: String::new(), is_normal: true }
    }

    /// What `write` writes.
    pub fn text(mut self, write: impl FnOnce(&mut Self)) -> String {
        write(&mut self);
        self.text
    }

    fn put(&mut self, text: &str) {
        self.text.push_str(text);
    }

    fn put_if(&mut self, condition: bool, text: &str) {
        if condition {
            self.put(text);
        }
    }

    fn name(&mut self, name: &Name) {
        let start = self.text.len();
        self.put(name.as_str());
        if self.is_normal {
            self.text[start..].make_ascii_lowercase();
        }
    }

    /// A name between two texts.
    fn named(&mut self, before: &str, ident: &Ident, after: &str) {
        self.put(before);
        self.name(&ident.name);
        self.put(after);
    }

    fn separated<T>(&mut self, items: &[T], separator: &str, write: impl Fn(&mut Self, &T)) {
        for (index, item) in items.iter().enumerate() {
            self.put_if(index > 0, separator);
            write(self, item);
        }
    }

    /// `before(a, b)`, or nothing if there are no items.
    fn list<T>(&mut self, before: &str, items: &[T], write: impl Fn(&mut Self, &T)) {
        if !items.is_empty() {
            self.put(before);
            self.put("(");
            self.separated(items, ", ", write);
            self.put(")");
        }
    }

    fn names(&mut self, before: &str, names: &[Ident]) {
        self.list(before, names, |writer, ident| writer.name(&ident.name));
    }

    fn remark(&mut self, remark: Option<&str>) {
        let Some(remark) = remark.filter(|_| !self.is_normal) else { return };
        let lines: Vec<&str> = remark.lines().collect();
        // A `--` remark loses its indentation when it is read back.
        if lines.iter().any(|line| line.starts_with([' ', '\t', '*', '-']))
            && !["(*", "*)"].iter().any(|delimiter| remark.contains(delimiter))
        {
            self.text.extend(["\n(*\n", remark, "\n*)"]);
        } else {
            lines.iter().for_each(|line| self.text.extend(["\n-- ", line]));
        }
        self.put("\n");
    }
}

/// The schema as EXPRESS, with the remarks that document its parts and no others.
impl fmt::Display for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&schema(self))
    }
}
