//! A parsed text, and what the tests ask of one.

use express_parser::diagnostic::{Code, Diagnostic, Style};
use express_parser::source::Sources;
use express_parser::syntax::{self, ast};

pub struct Parsed {
    pub sources: Sources,
    pub file: ast::File,
    pub diagnostics: Vec<Diagnostic>,
}

impl Parsed {
    pub fn new(content: impl AsRef<[u8]>) -> Self {
        let mut sources = Sources::new();
        let id = sources.add("a.exp", content);
        let (file, diagnostics) = syntax::parse(&sources[id]);
        Self { sources, file, diagnostics }
    }

    /// Text that must have no error.
    #[track_caller]
    pub fn valid(content: impl AsRef<[u8]>) -> Self {
        let parsed = Self::new(content);
        assert!(parsed.errors().is_empty(), "{}", parsed.report());
        parsed
    }

    /// The code and line of each error.
    pub fn errors(&self) -> Vec<(Code, usize)> {
        let errors = self.diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
        errors.map(|error| (error.code, self.sources.location(error.span.unwrap()).line)).collect()
    }

    pub fn report(&self) -> String {
        self.diagnostics.iter().map(|it| it.render(&self.sources, Style::Plain) + "\n\n").collect()
    }

    pub fn format(&self) -> String {
        syntax::format(&self.sources[self.file.id]).unwrap()
    }

    /// The tree without its spans, and in one case, as formatting puts built-ins in upper case.
    pub fn tree(&self) -> String {
        let tree = format!("{:?}", self.file.schemas);
        let mut pieces = tree.split("Span(0:");
        let first = pieces.next();
        let rest = pieces.map(|piece| piece.split_once(')').unwrap().1);
        first.into_iter().chain(rest).collect::<String>().to_ascii_lowercase()
    }

    pub fn remarks(&self) -> Vec<&str> {
        self.file.remarks.iter().map(|&span| self.sources.text(span).trim_end()).collect()
    }

    /// Formatting keeps the tree and the remarks, and a second formatting changes nothing.
    #[track_caller]
    pub fn assert_formats_faithfully(&self, name: &str) {
        let once = self.format();
        let reread = Self::valid(&once);
        assert_same(&self.tree(), &reread.tree(), &format!("the tree of {name}"));
        assert_eq!(self.remarks(), reread.remarks(), "the remarks of {name}");
        assert_same(&once, &reread.format(), &format!("the second formatting of {name}"));
    }
}

/// As `assert_eq!`, showing only the place where long texts part.
#[track_caller]
pub fn assert_same(left: &str, right: &str, what: &str) {
    if left != right {
        let at = left.chars().zip(right.chars()).take_while(|(a, b)| a == b).count();
        let near =
            |text: &str| text.chars().skip(at.saturating_sub(300)).take(500).collect::<String>();
        panic!("{what} differs:\n{}\n----\n{}", near(left), near(right));
    }
}

/// A schema with these declarations.
pub fn schema(declarations: &str) -> String {
    format!("SCHEMA s;\n{declarations}\nEND_SCHEMA;\n")
}
