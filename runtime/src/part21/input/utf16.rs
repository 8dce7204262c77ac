//! UTF-16 files, read as UTF-8.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_16BE, UTF_16LE};

use super::Stream;
use crate::part21::{ReadError, ReadErrorKind};

/// Goes by the byte-order mark, or else by the zeros between the first characters.
pub(super) fn detect(head: &[u8]) -> Option<&'static Encoding> {
    match head {
        [0xFF, 0xFE, 0, 0, ..] => None,
        [0xFF, 0xFE, ..] | [9..=126, 0, 9..=126, 0, 9..=126, 0, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 9..=126, 0, 9..=126, 0, 9..=126, ..] => Some(UTF_16BE),
        _ => None,
    }
}

pub(super) struct Transcoder<'a> {
    decoder: Decoder,
    source: BufReader<Stream<'a>>,
    decoded: Cursor<Vec<u8>>,
}

impl<'a> Transcoder<'a> {
    pub(super) fn new(encoding: &'static Encoding, source: Stream<'a>) -> Self {
        let decoder = encoding.new_decoder_without_bom_handling();
        Self { decoder, source: BufReader::new(source), decoded: Cursor::default() }
    }

    /// Says whether there was more. Half a character at the very end is dropped: it is padding,
    /// or the parser will find the file truncated.
    fn decode_more(&mut self) -> io::Result<bool> {
        let source = self.source.fill_buf()?;
        let decoded = self.decoded.get_mut();
        decoded.resize(2 * source.len() + 8, 0);
        let (result, read, written) =
            self.decoder.decode_to_utf8_without_replacement(source, decoded, false);
        if let DecoderResult::Malformed(..) = result {
            let message = "the file is in UTF-16, but holds half of a surrogate pair";
            return Err(io::Error::other(ReadError::new(ReadErrorKind::Damaged, message)));
        }
        decoded.truncate(written);
        self.decoded.set_position(0);
        self.source.consume(read);
        Ok(read != 0)
    }
}

impl Read for Transcoder<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.decoded.fill_buf()?.is_empty() && self.decode_more()? {}
        self.decoded.read(buffer)
    }
}
