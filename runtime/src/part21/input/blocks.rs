//! Cuts text into blocks that most likely hold whole records.

use std::io::Read;

use super::Stream;
use crate::part21::ReadError;
use crate::part21::limits::MAX_RECORD_BYTES;
use crate::part21::token::is_break;

/// Each block but the last ends in a semicolon. Where they end depends on the text alone.
pub(in crate::part21) struct Blocks<'a> {
    stream: Stream<'a>,
    size: usize,
    /// What was read beyond the end of the last block.
    rest: Vec<u8>,
}

impl<'a> Blocks<'a> {
    pub(in crate::part21) fn new(stream: Stream<'a>, size: usize) -> Self {
        Self { stream, size, rest: Vec::new() }
    }

    /// Replaces `block` with the next one, and says whether that is the last.
    pub(in crate::part21) fn next(&mut self, block: &mut Vec<u8>) -> Result<bool, ReadError> {
        block.clear();
        block.append(&mut self.rest);
        loop {
            let start = block.len();
            block.try_reserve(self.size)?;
            if self.stream.by_ref().take(self.size as u64).read_to_end(block)? < self.size {
                return Ok(true);
            }
            if let Some(end) = likely_end(&block[start..]) {
                self.rest.extend(block.drain(start + end..));
                return Ok(false);
            }
            if block.len() > MAX_RECORD_BYTES {
                return Err(ReadError::record_too_long());
            }
        }
    }
}

/// After the last semicolon that the next line or record follows, or failing that any.
fn likely_end(text: &[u8]) -> Option<usize> {
    let ends = || memchr::memrchr_iter(b';', text).map(|at| at + 1);
    let is_likely =
        |&end: &usize| text.get(end).is_some_and(|&next| is_break(next) || next == b'#');
    ends().find(is_likely).or_else(|| ends().next())
}
