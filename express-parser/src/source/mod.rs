//! Source files, and places in them.

mod decode;
mod span;

use std::ops::Index;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

pub use decode::decode;
pub use span::{FileId, Span};

/// Every file that a job has read. A [`Span`] means something only beside its `Sources`.
#[derive(Debug, Default, Clone)]
pub struct Sources {
    files: Vec<SourceFile>,
}

impl Sources {
    /// An empty set of files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file, given as text or as bytes in any encoding that [`decode`] reads.
    /// The path is only shown, never opened.
    pub fn add(&mut self, path: impl Into<PathBuf>, content: impl AsRef<[u8]>) -> FileId {
        let id = FileId(self.files.len() as u32);
        let text = decode(content.as_ref());
        self.files.push(SourceFile { id, path: path.into(), text, line_starts: OnceLock::new() });
        id
    }

    /// The files, in the order in which they were added.
    pub fn files(&self) -> impl ExactSizeIterator<Item = &SourceFile> {
        self.files.iter()
    }

    /// The text that a span covers.
    pub fn text(&self, span: Span) -> &str {
        &self[span.file()].text[span.range()]
    }

    /// Where a span starts.
    pub fn location(&self, span: Span) -> Location {
        self[span.file()].location(span.start())
    }
}

impl Index<FileId> for Sources {
    type Output = SourceFile;

    fn index(&self, id: FileId) -> &SourceFile {
        &self.files[id.index()]
    }
}

/// One decoded file.
#[derive(Debug, Clone)]
pub struct SourceFile {
    id: FileId,
    path: PathBuf,
    text: String,
    line_starts: OnceLock<Vec<usize>>,
}

impl SourceFile {
    /// The id that its spans carry.
    pub fn id(&self) -> FileId {
        self.id
    }

    /// The path under which it was added.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The decoded text, in which every line ends in `\n`.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line and column of a byte offset into [`text`](Self::text).
    pub fn location(&self, offset: usize) -> Location {
        let line = self.line_starts().partition_point(|&start| start <= offset);
        let column = self.text[self.line_start(line)..offset].chars().count() + 1;
        Location { line, column }
    }

    /// The offset of a line, counted from 1; the end of the text for a line past the last.
    pub(crate) fn line_start(&self, line: usize) -> usize {
        self.line_starts().get(line - 1).copied().unwrap_or(self.text.len())
    }

    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            let breaks = memchr::memchr_iter(b'\n', self.text.as_bytes());
            std::iter::once(0).chain(breaks.map(|at| at + 1)).collect()
        })
    }
}

/// A place in a file as an editor shows it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Location {
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
}
