//! From a file to a population.

mod assemble;
mod error;
mod link;
mod pipeline;
mod sections;
mod short_names;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use error::{ReadError, ReadErrorKind};
pub use short_names::{BadShortName, ShortNameRow, ShortNames};

use super::input::{Blocks, Input};
use super::limits::MAX_UNPACKED_BYTES;
use super::parse::Settings;
use super::{Encoding, Header};
use crate::Population;
use crate::schema::{Lease, Schema};

/// Reads exchange files under one schema.
///
/// A file may be in UTF-16, or packed by gzip or zip. Reading goes on after a bad record, so look
/// at [`Population::faults`]; an error means that there is nothing to go on with.
#[derive(Clone, Debug)]
pub struct Reader {
    schema: &'static Schema,
    _lease: Lease,
    jobs: usize,
    encoding: Option<Encoding>,
    short_names: ShortNames,
    max_unpacked_size: u64,
    block_size: usize,
}

impl Reader {
    /// With [`Schema::none`], every instance is read as a foreign one.
    pub fn new(schema: &'static Schema) -> Self {
        Self {
            schema,
            _lease: schema.lease(),
            jobs: 0,
            encoding: None,
            short_names: ShortNames::default(),
            max_unpacked_size: MAX_UNPACKED_BYTES,
            // A block and what is made of it stay in the cache of the core that works on it.
            block_size: 256 << 10,
        }
    }

    /// The most threads to use. 0, the default, is one for each core. The result is the same.
    #[must_use]
    pub fn jobs(self, jobs: usize) -> Self {
        Self { jobs, ..self }
    }

    /// The encoding of raw bytes in strings, where it is not UTF-8.
    #[must_use]
    pub fn encoding(self, encoding: impl Into<Option<Encoding>>) -> Self {
        Self { encoding: encoding.into(), ..self }
    }

    /// Short names to know besides those that the schema has.
    #[must_use]
    pub fn short_names(self, short_names: ShortNames) -> Self {
        Self { short_names, ..self }
    }

    /// The most bytes that a compressed file may unpack to. The default is 2 GiB.
    #[must_use]
    pub fn max_unpacked_size(self, bytes: u64) -> Self {
        Self { max_unpacked_size: bytes, ..self }
    }

    /// How many bytes a thread takes at a time: for tests to put the seams everywhere.
    #[doc(hidden)]
    #[must_use]
    pub fn block_size(self, bytes: usize) -> Self {
        Self { block_size: bytes.max(1), ..self }
    }

    /// Reads the file at a path, which an error then names.
    pub fn read_path(&self, path: impl AsRef<Path>) -> Result<Population, ReadError> {
        let path = path.as_ref();
        let file = File::open(path).map_err(ReadError::from);
        file.and_then(|file| self.read(file)).map_err(|error| error.in_file(path))
    }

    /// Reads a file that is in memory.
    pub fn read_bytes(&self, bytes: &[u8]) -> Result<Population, ReadError> {
        self.read(bytes)
    }

    /// Reads a stream to its end. It need not be buffered.
    pub fn read(&self, stream: impl Read + Send) -> Result<Population, ReadError> {
        self.read_input(Input::open(Box::new(stream), self.max_unpacked_size)?)
    }

    /// Reads no more of a stream than its header, as a program would to choose a schema.
    pub fn read_header(&self, stream: impl Read + Send) -> Result<Header, ReadError> {
        /// In bytes. Nearly every header is within the first.
        const LENGTHS: [u64; 3] = [8 << 10, 256 << 10, 16 << 20];
        let mut input = Input::open(Box::new(stream), self.max_unpacked_size)?;
        let (reader, mut start) = (Self::new(Schema::none()).jobs(1), Vec::new());
        let mut header = Ok(Header::default());
        for length in LENGTHS {
            let count = input.stream.by_ref().take(length).read_to_end(&mut start)?;
            let stream = Box::new(&start[..]);
            let read = reader.read_input(Input { stream, packing: None, ..input });
            let is_whole = read
                .as_ref()
                .is_ok_and(|it| !it.is_empty() || it.header().schemas().next().is_some());
            header = read.map(|population| population.envelope.header);
            if is_whole || (count as u64) < length {
                break;
            }
        }
        header
    }

    fn read_input(&self, input: Input<'_>) -> Result<Population, ReadError> {
        let encoding = self.encoding.filter(|_| !input.is_transcoded);
        let settings = Settings { encoding, line_end: input.line_end };
        let blocks = Blocks::new(input.stream, self.block_size);
        let assembler = assemble::Assembler::new(self.schema, &self.short_names, encoding);
        let mut population = pipeline::run(blocks, settings, assembler, self)?.finish();
        population.envelope.packing = input.packing;
        link::link(&mut population, self)?;
        Ok(population)
    }

    /// Asking the system takes a while, so this is for when there is work to share.
    fn threads(&self) -> usize {
        /// Blocks are joined one at a time, so more threads would only wait.
        const USEFUL: usize = 8;
        crate::jobs::threads(self.jobs).min(USEFUL)
    }
}
