//! A Part 21 file that may have to be read more than once.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

use express_runtime::part21::{Header, Reader};
use express_runtime::schema::Schema;

use crate::checker::Input;
use crate::checker::job::Content;

pub(crate) struct Source {
    /// Empty if it cannot be read. The run over the whole file says why.
    pub(crate) header: Header,
    state: State,
}

enum State {
    File(PathBuf),
    /// What can be read only once, as a pipe: its start, and then the rest.
    Stream(Vec<u8>, Box<dyn Read + Send>),
    Bytes(Vec<u8>),
}

impl Source {
    /// `-` is standard input.
    pub(crate) fn open(path: &Path) -> io::Result<Self> {
        let reader = Reader::new(Schema::none());
        let mut rest: Box<dyn Read + Send> = match path == Path::new("-") {
            true => Box::new(io::stdin()),
            false if path.is_file() => {
                let header = reader.read_header(File::open(path)?).unwrap_or_default();
                return Ok(Self { header, state: State::File(path.to_owned()) });
            }
            false => Box::new(File::open(path)?),
        };
        let mut start = Vec::new();
        let header = reader.read_header(Copying { from: &mut rest, to: &mut start });
        // What is no Part 21 may have no end, and its start is enough to say so again.
        let state = if header.is_ok() { State::Stream(start, rest) } else { State::Bytes(start) };
        Ok(Self { header: header.unwrap_or_default(), state })
    }

    /// Sees to it that the content can be had again and again.
    pub(super) fn keep(&mut self) -> io::Result<()> {
        if let State::Stream(start, rest) = &mut self.state {
            rest.read_to_end(start)?;
            self.state = State::Bytes(std::mem::take(start));
        }
        Ok(())
    }

    pub(crate) fn content(&mut self) -> io::Result<Content<'_>> {
        Ok(match &mut self.state {
            State::File(path) => {
                let file = File::open(path)?;
                let len = file.metadata()?.len();
                (Box::new(file), Some(len))
            }
            State::Stream(start, rest) => {
                (Box::new(Cursor::new(std::mem::take(start)).chain(rest)), None)
            }
            State::Bytes(bytes) => (Box::new(&bytes[..]), Some(bytes.len() as u64)),
        })
    }

    pub(super) fn for_checker(&mut self) -> io::Result<Input<'_>> {
        self.keep()?;
        Ok(match &self.state {
            State::File(path) => Input::File(File::open(path)?),
            State::Stream(bytes, _) | State::Bytes(bytes) => Input::Bytes(bytes),
        })
    }
}

struct Copying<'a> {
    from: &'a mut (dyn Read + Send),
    to: &'a mut Vec<u8>,
}

impl Read for Copying<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.from.read(buffer)?;
        self.to.extend(&buffer[..count]);
        Ok(count)
    }
}
