//! Puts the parsed parts of a file together as schemas.

use super::ast::{Ident, Name, Schema};
use super::build::Item;
use super::complaint;
use super::grammar::Rule;
use super::lexer::Kind;
use super::outline::{Outline, Part};
use super::recovery::Parsed;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

pub fn schemas(outline: &Outline, parsed: Vec<Parsed>) -> (Vec<Schema>, Vec<Diagnostic>) {
    let mut schemas: Vec<Schema> = Vec::new();
    let mut diagnostics = Vec::new();
    let mut order = Order::default();
    for (part, Parsed { item, diagnostics: found }) in outline.parts.iter().zip(parsed) {
        diagnostics.extend(found);
        let span = outline.span_of(part);
        if part.opener == Some(Rule::SCHEMA) {
            if let Some(open) = schemas.last().filter(|_| part.in_schema) {
                diagnostics.push(complaint::unended_schema(outline, open, part.tokens.start));
            }
            schemas.push(start_schema(outline, part, item));
            order = Order::default();
        } else if let Some(schema) = schemas.last_mut().filter(|_| part.in_schema) {
            schema.span = schema.span.to(span);
            diagnostics.extend(order.check(outline, part));
            match item {
                Some(Item::Interface(interface)) => schema.interfaces.push(interface),
                Some(Item::Declarations(declarations)) => schema.declarations.extend(declarations),
                Some(Item::SchemaHead { .. } | Item::SchemaEnd) => {}
                None => schema.unparsed.extend(declared_names(outline, part)),
            }
        }
    }
    diagnostics.extend(check_end(outline, &schemas, &diagnostics));
    for &remark in &outline.open_remarks {
        // Where it ends is a guess, so an error right there may come of a wrong one.
        let next = outline.index_at(remark.end());
        let is_at_end = |span: Span| outline.index_at(span.start()) == next;
        diagnostics.retain(|it| it.code != Code::Syntax || !it.span.is_some_and(is_at_end));
        diagnostics.push(complaint::open_remark(outline, remark));
    }
    diagnostics.extend(outline.foreign_space.map(|span| {
        Diagnostic::warning(Code::Nonstandard, span, "the file has spaces that are not ASCII")
            .with_label("the first of them")
            .with_help("`expressc fmt` replaces them")
    }));

    (schemas, diagnostics)
}

fn start_schema(outline: &Outline, part: &Part, head: Option<Item>) -> Schema {
    let span = outline.span_of(part);
    let (name, version) = match head {
        Some(Item::SchemaHead { name, version }) => (name, version),
        _ => {
            let name = declared_names(outline, part).pop();
            (name.unwrap_or(Ident { name: Name::new(""), span }), None)
        }
    };
    let (interfaces, declarations, unparsed) = Default::default();
    Schema { name, version, interfaces, declarations, unparsed, remark: None, span }
}

/// The names that a part with a syntax error seems to bring into its schema.
fn declared_names(outline: &Outline, part: &Part) -> Vec<Ident> {
    let tokens = outline.tokens_of(part);
    let candidates = match part.opener {
        Some(Rule::USE | Rule::REFERENCE) => tokens.iter().skip(3).collect(),
        Some(Rule::CONSTANT) => {
            let declared = tokens.windows(2).filter(|pair| pair[1].kind == Kind::Mark(b':'));
            declared.map(|pair| &pair[0]).collect()
        }
        _ => Vec::from_iter(tokens.get(1)),
    };
    let names = candidates.into_iter().filter(|token| token.kind == Kind::Name);
    names.map(|token| token.ident(outline.file)).collect()
}

fn check_end(outline: &Outline, schemas: &[Schema], reported: &[Diagnostic]) -> Option<Diagnostic> {
    let Some(last) = outline.parts.last() else {
        let start = Span::new(outline.file.id(), 0..0);
        let contents = if outline.remarks.is_empty() { "is empty" } else { "holds only remarks" };
        let message = format!("expected `SCHEMA`, but the file {contents}");
        return Some(Diagnostic::error(Code::Syntax, start, message));
    };
    let is_open = match last.opener {
        Some(opener) => opener != Rule::END_SCHEMA,
        None => last.in_schema,
    };
    // A file that is cut short has one fault, and its last part has reported it.
    let start = outline.span_of(last).start();
    let is_reported = |d: &Diagnostic| d.is_error() && d.span.is_some_and(|s| s.start() >= start);
    let schema = schemas.last().filter(|_| is_open && !reported.iter().any(is_reported))?;
    Some(complaint::unended_schema(outline, schema, outline.tokens.len()))
}

/// A schema has its interfaces, then one block of constants, then its declarations.
#[derive(Default)]
struct Order {
    /// The first part that is no interface.
    first_declaration: Option<Span>,
}

impl Order {
    fn check(&mut self, outline: &Outline, part: &Part) -> Option<Diagnostic> {
        let keyword = outline.span(outline.tokens[part.tokens.start]);
        let earlier = self.first_declaration;
        let message = match part.opener? {
            Rule::USE | Rule::REFERENCE => "an interface must come before all declarations",
            opener => {
                self.first_declaration.get_or_insert(keyword);
                if opener != Rule::CONSTANT {
                    return None;
                }
                "constants must stand in one block, before all other declarations"
            }
        };
        let warning = Diagnostic::warning(Code::Nonstandard, keyword, message);
        Some(warning.with_related(earlier?, "the first declaration"))
    }
}
