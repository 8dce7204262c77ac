//! From the bytes of a file, however packed and encoded, to blocks of its text.

mod blocks;
mod encoding;
mod recognise;
mod utf16;

use std::io::{self, Cursor, Read};

pub(super) use blocks::Blocks;
pub use encoding::{Encoding, UnknownEncoding};

use super::packing::{Method, Packing};
use super::{ReadError, ReadErrorKind};

pub(super) type Stream<'a> = Box<dyn Read + Send + 'a>;

/// How much of a stream is looked at to tell what it is.
const HEAD: usize = 16 << 10;

/// The text of an exchange file, in an encoding that has ASCII as itself.
pub(super) struct Input<'a> {
    pub(super) stream: Stream<'a>,
    /// Whether it was transcoded, so that it is UTF-8 whatever encoding the user names.
    pub(super) is_transcoded: bool,
    /// The byte that counts as the end of a line.
    pub(super) line_end: u8,
    pub(super) packing: Option<Packing>,
}

impl<'a> Input<'a> {
    pub(super) fn open(mut stream: Stream<'a>, max_unpacked: u64) -> Result<Self, ReadError> {
        let mut head = read_head(&mut stream)?;
        let mut packing = None;
        if let Some(method) = Method::of_content(&head) {
            let unpacked = method.unpack(rejoin(head, stream), max_unpacked)?;
            (stream, packing) = (unpacked.0, Some(unpacked.1));
            head = read_head(&mut stream)?;
        }
        let wide = utf16::detect(&head);
        if let Some(encoding) = wide {
            stream = Box::new(utf16::Transcoder::new(encoding, rejoin(head, stream)));
            head = read_head(&mut stream)?;
        }
        let is_whole = head.len() < HEAD;
        while head.starts_with("\u{FEFF}".as_bytes()) {
            head.drain(.."\u{FEFF}".len());
        }
        if let Some(what) = recognise::other_format(&head, is_whole) {
            let message = format!("this is not a Part 21 file: {what}");
            return Err(ReadError::new(ReadErrorKind::NotPart21, message));
        }
        let line_end = if head.contains(&b'\r') && !head.contains(&b'\n') { b'\r' } else { b'\n' };
        Ok(Self { stream: rejoin(head, stream), is_transcoded: wide.is_some(), line_end, packing })
    }
}

/// A small text file in UTF-8 or UTF-16. Bytes that are neither become U+FFFD.
pub(super) fn decode_text(file: &[u8]) -> String {
    let encoding = utf16::detect(file).unwrap_or(encoding_rs::UTF_8);
    encoding.decode(file).0.trim_end_matches(['\0', '\x1A']).to_owned()
}

fn read_head(stream: &mut Stream<'_>) -> io::Result<Vec<u8>> {
    let mut head = Vec::with_capacity(HEAD);
    stream.take(HEAD as u64).read_to_end(&mut head)?;
    Ok(head)
}

fn rejoin(head: Vec<u8>, rest: Stream<'_>) -> Stream<'_> {
    Box::new(Cursor::new(head).chain(rest))
}
