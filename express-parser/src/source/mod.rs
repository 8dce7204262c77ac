//! Source files, and places in them.

mod encoding;
mod span;

use std::ops::Index;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use self::encoding::Encoding;
pub use span::{FileId, Span};

/// Decodes a text file as [`Sources::add`] does. It cannot fail.
pub fn decode(bytes: &[u8]) -> String {
    Encoding::decode(bytes).0
}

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

    /// Adds a file, given as text or as bytes. The path is only shown, never opened.
    ///
    /// UTF-8 and UTF-16 are read with or without a byte-order mark, and anything else as
    /// Windows-1252. CRLF, CR CR LF and a lone CR each end a line. A final Ctrl-Z or NUL is dropped.
    pub fn add(&mut self, path: impl Into<PathBuf>, content: impl AsRef<[u8]>) -> FileId {
        let id = FileId(self.files.len() as u32);
        let (text, encoding) = Encoding::decode(content.as_ref());
        let (path, line_starts) = (path.into(), OnceLock::new());
        self.files.push(SourceFile { id, path, text, encoding, line_starts });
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
    encoding: Encoding,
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

    /// New contents for this file: `text` with the file's own encoding, byte-order mark and line
    /// ends. Remarks in a legacy code page get their bytes back.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        self.encoding.encode(text)
    }

    /// The line and column of a byte offset into [`text`](Self::text).
    pub fn location(&self, offset: usize) -> Location {
        let line = self.line_of(offset);
        let column = self.text[self.line_start(line)..offset].chars().count() + 1;
        Location { line, column }
    }

    pub(crate) fn line_of(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|&start| start <= offset)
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
