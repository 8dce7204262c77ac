//! Compressed files.

use std::io::{self, ErrorKind, Read};

use flate2::read::MultiGzDecoder;

use super::{Stream, zip};
use crate::part21::{ReadError, ReadErrorKind};

#[derive(Clone, Copy)]
pub(super) enum Packing {
    Gzip,
    Zip,
}

impl Packing {
    pub(super) fn of(head: &[u8]) -> Option<Self> {
        match head {
            [0x1F, 0x8B, ..] => Some(Self::Gzip),
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Some(Self::Zip),
            _ => None,
        }
    }

    pub(super) fn unpack(
        self,
        mut packed: Stream<'_>,
        limit: u64,
    ) -> Result<Stream<'_>, ReadError> {
        let stream: Stream<'_> = match self {
            Self::Gzip => Box::new(MultiGzDecoder::new(packed)),
            Self::Zip => {
                // The directory of an archive is at its end.
                let mut archive = Vec::new();
                packed.read_to_end(&mut archive)?;
                zip::open(archive)?
            }
        };
        Ok(Box::new(Unpacked { stream, packing: self, size: 0, limit }))
    }

    pub(super) fn damaged(self, how: &str) -> ReadError {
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
    packing: Packing,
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
