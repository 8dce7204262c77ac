//! Text to a syntax tree.
//!
//! A lexer sets remarks aside and splits the file into parts. The pest grammar parses each part
//! on its own, and a builder turns its result into the [`ast`].

pub mod ast;
#[doc(hidden)]
pub mod markup;
pub(crate) mod print;

mod assemble;
mod build;
mod complaint;
mod format;
mod grammar;
pub(crate) mod lexer;
mod nesting;
mod outline;
mod recovery;
mod remarks;
mod workers;

pub use self::format::format;
use self::grammar::Rule;
use self::lexer::Kind;
use self::outline::Outline;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{SourceFile, Span};

/// How deeply expressions, statements, types and declarations may nest. Each operator or
/// qualifier of a chain counts as a level.
pub const MAX_DEPTH: usize = 256;

/// Parses a file. The tree holds all that could be read, and the diagnostics are in the order of
/// the text.
///
/// ```
/// use express_parser::{source::Sources, syntax};
///
/// let mut sources = Sources::new();
/// let id = sources.add("a.exp", "SCHEMA a; ENTITY point; x : REAL; END_ENTITY; END_SCHEMA;");
/// let (file, diagnostics) = syntax::parse(&sources[id]);
/// assert!(diagnostics.is_empty());
/// assert_eq!(file.schemas[0].declarations[0].name.as_str(), "point");
/// ```
pub fn parse(file: &SourceFile) -> (ast::File, Vec<Diagnostic>) {
    if u32::try_from(file.text().len()).is_err() {
        let start = Span::new(file.id(), 0..0);
        let tree = ast::File { id: file.id(), schemas: Vec::new(), remarks: Vec::new() };
        return (tree, vec![Diagnostic::error(Code::Syntax, start, "the file is over 4 GiB")]);
    }
    let outline = Outline::new(file);
    let parts = workers::map_parts(&outline, |part| recovery::parse(&outline, part));
    let (mut schemas, mut diagnostics) = assemble::schemas(&outline, parts);
    diagnostics.extend(remarks::attach(&outline, &mut schemas));
    diagnostics.sort_by_key(|diagnostic| diagnostic.span);
    (ast::File { id: file.id(), schemas, remarks: outline.remarks }, diagnostics)
}

/// Where each token of a text is. Remarks are left out.
#[doc(hidden)]
pub fn tokens(text: &str) -> impl Iterator<Item = std::ops::Range<usize>> {
    lexer::tokens(text).filter(|token| token.kind != Kind::Remark).map(|token| token.range())
}

/// The names of the schemas that a file declares, found without parsing it.
pub fn schema_names(file: &SourceFile) -> Vec<ast::Ident> {
    let schemas = headings(file.text()).filter(|(heading, _)| *heading == Heading::Schema);
    schemas.map(|(_, name)| name.ident(file)).collect()
}

/// What a keyword declares.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Heading {
    Schema,
    /// An entity or a defined type.
    Type,
}

/// The names of the schemas, entities and types of a text, found without parsing it.
pub(crate) fn headings(text: &str) -> impl Iterator<Item = (Heading, lexer::Token)> {
    let mut pending = None;
    let tokens =
        lexer::tokens(text).filter(|it| !matches!(it.kind, Kind::Remark | Kind::ForeignSpace));
    tokens.filter_map(move |token| {
        let heading = match token.kind {
            Kind::Keyword(Rule::SCHEMA) => Some(Heading::Schema),
            Kind::Keyword(Rule::ENTITY | Rule::TYPE) => Some(Heading::Type),
            _ => None,
        };
        let before = std::mem::replace(&mut pending, heading)?;
        (token.kind == Kind::Name).then_some((before, token))
    })
}
