//! Writes a zip archive: the exchange file anew, and each other file as the bytes that it was.

use std::io::{self, Write};
use std::path::Path;

use flate2::write::DeflateEncoder;
use flate2::{Compression, CrcWriter};

use super::Fill;

/// The flag for a name in UTF-8.
pub(super) const UTF8: u16 = 1 << 11;
/// Midnight on 1 January 1980, the first date that an archive can hold.
const EPOCH: [u8; 4] = [0, 0, 0x21, 0];

/// All of an archive but the content of its exchange file.
#[derive(Debug)]
pub(in crate::part21) struct Archive {
    pub(super) members: Vec<Member>,
    pub(super) comment: Vec<u8>,
}

#[derive(Debug)]
pub(super) enum Member {
    Exchange {
        name: Vec<u8>,
        flags: u16,
        time: [u8; 4],
    },
    Other {
        /// Its header and its data.
        body: Vec<u8>,
        /// Its record in the directory, and where in that the offset of the body stands.
        record: Vec<u8>,
        offset_at: usize,
        is_file: bool,
    },
}

impl Archive {
    /// An archive of one file, named after the archive.
    pub(super) fn for_file(path: &Path) -> Self {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let extension = match path.extension().map(|it| it.to_ascii_lowercase()) {
            Some(extension) if extension == "ifczip" => ".ifc",
            _ if stem.contains('.') => "",
            _ => ".stp",
        };
        let name = format!("{stem}{extension}").into_bytes();
        Self {
            members: vec![Member::Exchange { name, flags: UTF8, time: EPOCH }],
            comment: Vec::new(),
        }
    }

    pub(super) fn other_files(&self) -> usize {
        self.members.iter().filter(|it| matches!(it, Member::Other { is_file: true, .. })).count()
    }

    pub(super) fn write(&self, out: &mut dyn Write, fill: Fill<'_>) -> io::Result<()> {
        let mut text =
            CrcWriter::new(Counted(DeflateEncoder::new(Vec::new(), Compression::default()), 0));
        fill(&mut text)?;
        let checksum = text.crc().sum();
        let Counted(encoder, size) = text.into_inner();
        let data = encoder.finish()?;

        let (mut directory, mut offset) = (Vec::new(), 0);
        for member in &self.members {
            let start = narrow::<u32>(offset)?.to_le_bytes();
            match member {
                Member::Exchange { name, flags, time } => {
                    // What the header and the directory both say, from the version on.
                    let facts = [
                        &[20, 0][..],
                        &flags.to_le_bytes(),
                        &[8, 0],
                        time,
                        &checksum.to_le_bytes(),
                        &narrow::<u32>(data.len())?.to_le_bytes(),
                        &narrow::<u32>(size)?.to_le_bytes(),
                        &narrow::<u16>(name.len())?.to_le_bytes(),
                        &[0, 0],
                    ]
                    .concat();
                    for part in [&b"PK\x03\x04"[..], &facts, name, &data] {
                        out.write_all(part)?;
                        offset += part.len();
                    }
                    directory.extend(
                        [&b"PK\x01\x02\x14\0"[..], &facts, &[0; 10], &start, name].concat(),
                    );
                }
                Member::Other { body, record, offset_at, .. } => {
                    out.write_all(body)?;
                    offset += body.len();
                    directory
                        .extend([&record[..*offset_at], &start, &record[offset_at + 4..]].concat());
                }
            }
        }
        let count = narrow::<u16>(self.members.len())?.to_le_bytes();
        let end = [
            &b"PK\x05\x06\0\0\0\0"[..],
            &count,
            &count,
            &narrow::<u32>(directory.len())?.to_le_bytes(),
            &narrow::<u32>(offset)?.to_le_bytes(),
            &narrow::<u16>(self.comment.len())?.to_le_bytes(),
            &self.comment,
        ];
        out.write_all(&directory)?;
        out.write_all(&end.concat())
    }
}

fn narrow<T: TryFrom<usize>>(number: usize) -> io::Result<T> {
    let limit = "an archive of more than 4 GiB or 65,535 files cannot be written";
    T::try_from(number).map_err(|_| io::Error::other(limit))
}

/// A checksum counts its bytes in 32 bits only.
struct Counted<W>(W, usize);

impl<W: Write> Write for Counted<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes).inspect(|count| self.1 += count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
