//! gzip files.

use std::io::{self, BufRead, BufReader, Read, Write};

use flate2::bufread::GzDecoder;
use flate2::{Compression, GzBuilder, GzHeader};

use super::Fill;
use crate::part21::input::Stream;

/// The members of a file, one after another. Zeros after one are padding, as tape and tar leave it.
pub(super) struct Members<'a>(Option<GzDecoder<BufReader<Stream<'a>>>>);

impl<'a> Members<'a> {
    pub(super) fn new(packed: Stream<'a>) -> Self {
        Self(Some(GzDecoder::new(BufReader::with_capacity(32 << 10, packed))))
    }

    pub(super) fn header(&self) -> GzHeader {
        self.0.as_ref().and_then(GzDecoder::header).cloned().unwrap_or_default()
    }
}

impl Read for Members<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let count = member.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let has_more = skip_zeros(member.get_mut())?;
            self.0 = self.0.take().filter(|_| has_more).map(|it| GzDecoder::new(it.into_inner()));
        }
        Ok(0)
    }
}

/// Says whether anything follows them.
fn skip_zeros(source: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let bytes = source.fill_buf()?;
        let (len, zeros) = (bytes.len(), bytes.iter().take_while(|&&byte| byte == 0).count());
        source.consume(zeros);
        if zeros < len || len == 0 {
            return Ok(len > 0);
        }
    }
}

/// Keeps the name, the comment and the extra field of `header`.
pub(super) fn write(header: &GzHeader, out: &mut dyn Write, fill: Fill<'_>) -> io::Result<()> {
    let mut builder = GzBuilder::new();
    builder = header.filename().into_iter().fold(builder, GzBuilder::filename);
    builder = header.comment().into_iter().fold(builder, GzBuilder::comment);
    builder = header.extra().into_iter().fold(builder, GzBuilder::extra);
    let mut encoder = builder.write(out, Compression::default());
    fill(&mut encoder)?;
    encoder.finish().map(drop)
}
