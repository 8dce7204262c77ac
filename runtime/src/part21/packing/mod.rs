//! Compressed files: reading one, and writing it again with all else that it held.

mod gzip;
mod unzip;
mod zip;

use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;
use std::sync::Arc;

use super::input::Stream;
use super::{ReadError, ReadErrorKind};

/// Writes the text of an exchange file.
type Fill<'a> = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + 'a>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    Gzip,
    Zip,
}

/// How a file was packed, and what else the package held.
#[derive(Clone, Debug)]
pub(super) enum Packing {
    Gzip(flate2::GzHeader),
    Zip(Arc<zip::Archive>),
}

impl Packing {
    fn method(&self) -> Method {
        match self {
            Self::Gzip(_) => Method::Gzip,
            Self::Zip(_) => Method::Zip,
        }
    }

    /// How many files it holds besides the exchange file.
    pub(super) fn other_files(&self) -> usize {
        match self {
            Self::Gzip(_) => 0,
            Self::Zip(archive) => archive.other_files(),
        }
    }
}

/// Writes a file that is to be called `path`, with all that `original` held if that is packed alike.
pub(super) fn pack(
    method: Option<Method>,
    original: Option<&Packing>,
    path: &Path,
    out: &mut dyn Write,
    fill: Fill<'_>,
) -> io::Result<()> {
    match (method, original) {
        (None, _) => fill(out),
        (Some(Method::Gzip), Some(Packing::Gzip(header))) => gzip::write(header, out, fill),
        (Some(Method::Gzip), _) => gzip::write(&Default::default(), out, fill),
        (Some(Method::Zip), Some(Packing::Zip(archive))) => archive.write(out, fill),
        (Some(Method::Zip), _) => zip::Archive::for_file(path).write(out, fill),
    }
}

impl Method {
    pub(super) fn of_content(head: &[u8]) -> Option<Self> {
        match head {
            [0x1F, 0x8B, ..] => Some(Self::Gzip),
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Some(Self::Zip),
            _ => None,
        }
    }

    /// What a file of that name is written with. One that takes the place of a file that is packed
    /// as its original was, as when it is the original, stays so whatever its name.
    pub(super) fn for_path(path: &Path, original: Option<&Packing>) -> Option<Self> {
        let original = original.map(Packing::method);
        if original.is_some() && Self::of_file(path) == original {
            return original;
        }
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "gz" => Some(Self::Gzip),
            "zip" | "ifczip" => Some(Self::Zip),
            "stpz" => original.or(Some(Self::Zip)),
            _ => None,
        }
    }

    fn of_file(path: &Path) -> Option<Self> {
        let mut head = [0; 4];
        // To open a pipe would wait for its other end.
        path.is_file().then(|| File::open(path)?.read_exact(&mut head))?.ok()?;
        Self::of_content(&head)
    }

    pub(super) fn unpack(
        self,
        mut packed: Stream<'_>,
        limit: u64,
    ) -> Result<(Stream<'_>, Packing), ReadError> {
        let (stream, packing): (Stream<'_>, _) = match self {
            Self::Gzip => {
                let members = gzip::Members::new(packed);
                let header = members.header();
                (Box::new(members), Packing::Gzip(header))
            }
            Self::Zip => {
                // The directory of an archive is at its end.
                let mut bytes = Vec::new();
                packed.read_to_end(&mut bytes)?;
                let (stream, archive) = unzip::open(bytes)?;
                (stream, Packing::Zip(archive.into()))
            }
        };
        Ok((Box::new(Unpacked { stream, packing: self, size: 0, limit }), packing))
    }

    fn damaged(self, how: &str) -> ReadError {
        let what = match self {
            Self::Gzip => "gzip file",
            Self::Zip => "zip archive",
        };
        ReadError::new(ReadErrorKind::Damaged, format!("the {what} is {how}"))
    }
}

/// Keeps to the limit, and puts the decoder's errors in a user's words.
struct Unpacked<'a> {
    stream: Stream<'a>,
    packing: Method,
    size: u64,
    limit: u64,
}

impl Read for Unpacked<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.read(buffer).map_err(|error| match error.kind() {
            ErrorKind::UnexpectedEof => io::Error::other(self.packing.damaged("truncated")),
            ErrorKind::InvalidInput | ErrorKind::InvalidData => {
                io::Error::other(self.packing.damaged(&format!("damaged: {error}")))
            }
            _ => error,
        })?;
        self.size += count as u64;
        if self.size > self.limit {
            let excess = format_args!("the file unpacks to more than {} bytes", self.limit);
            return Err(io::Error::other(ReadError::limit(excess)));
        }
        Ok(count)
    }
}
