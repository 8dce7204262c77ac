//! Finds the exchange file in a zip archive. This is little enough to spare every user of the
//! runtime the build of a general archive library.

use std::io::{self, Cursor, Read};

use flate2::CrcReader;
use flate2::bufread::DeflateDecoder;

use super::Stream;
use super::unpack::Packing;
use crate::part21::{ReadError, ReadErrorKind};

/// The name that edition 3 gives to the root of an archive.
const ROOT: &str = "iso-10303.p21";
const EXTENSIONS: [&str; 5] = [".stp", ".step", ".p21", ".ifc", ".spf"];
/// Stands in a 32-bit field whose value is in the zip64 record.
const SEE_ZIP64: u64 = 0xFFFF_FFFF;

struct Entry {
    name: String,
    is_encrypted: bool,
    method: u64,
    checksum: u64,
    packed_size: u64,
    header_offset: u64,
}

pub(super) fn open(archive: Vec<u8>) -> Result<Stream<'static>, ReadError> {
    let damaged = || Packing::Zip.damaged("truncated or damaged");
    let entry = choose(directory(&archive).ok_or_else(damaged)?)?;
    let start = data_offset(&archive, &entry).ok_or_else(damaged)?;
    let mut data = Cursor::new(archive);
    data.set_position(start);
    let data = data.take(entry.packed_size);
    let stream: Stream<'_> = match entry.method {
        _ if entry.is_encrypted => return Err(Packing::Zip.damaged("encrypted")),
        0 => Box::new(data),
        8 => Box::new(DeflateDecoder::new(data)),
        _ => return Err(Packing::Zip.damaged("packed by another method than deflate")),
    };
    Ok(Box::new(Checked { stream: CrcReader::new(stream), checksum: entry.checksum }))
}

fn choose(mut entries: Vec<Entry>) -> Result<Entry, ReadError> {
    entries.retain(|entry| !entry.name.ends_with('/') && !entry.name.starts_with("__MACOSX/"));
    let preferences: [fn(&str) -> bool; 2] =
        [|name| name == ROOT, |name| EXTENSIONS.iter().any(|end| name.ends_with(end))];
    for prefers in preferences {
        let is_preferred = |entry: &Entry| prefers(&entry.name.to_ascii_lowercase());
        if entries.iter().any(is_preferred) {
            entries.retain(is_preferred);
        }
    }
    let message = match &entries[..] {
        [_] => return Ok(entries.remove(0)),
        [] => "the zip archive is empty".to_owned(),
        [first, second, ..] => format!(
            "the zip archive holds {} files, among them {:?} and {:?}; unpack the one to read",
            entries.len(),
            first.name,
            second.name
        ),
    };
    Err(ReadError::new(ReadErrorKind::NotPart21, message))
}

/// The little-endian number of `len` bytes at `offset`.
fn field(record: &[u8], offset: usize, len: usize) -> Option<u64> {
    let bytes = record.get(offset..)?.get(..len)?;
    Some(bytes.iter().rfold(0, |number, &byte| number << 8 | u64::from(byte)))
}

fn from(archive: &[u8], offset: u64) -> Option<&[u8]> {
    archive.get(usize::try_from(offset).ok()?..)
}

fn directory(archive: &[u8]) -> Option<Vec<Entry>> {
    let end = memchr::memmem::rfind(archive, b"PK\x05\x06")?;
    let mut offset = field(archive, end + 16, 4)?;
    if offset == SEE_ZIP64 {
        let end64 = memchr::memmem::rfind(&archive[..end], b"PK\x06\x06")?;
        offset = field(archive, end64 + 48, 8)?;
    }
    let mut rest = from(archive, offset)?;
    let mut entries = Vec::new();
    while rest.starts_with(b"PK\x01\x02") {
        let length = |offset| field(rest, offset, 2).map(|length| length as usize);
        let (name, after_name) = rest.get(46..)?.split_at_checked(length(28)?)?;
        let (extra, after_extra) = after_name.split_at_checked(length(30)?)?;
        let mut wide = zip64_fields(extra).unwrap_or_default().chunks(8);
        let mut size = |offset| match field(rest, offset, 4)? {
            SEE_ZIP64 => field(wide.next()?, 0, 8),
            narrow => Some(narrow),
        };
        let (_unpacked_size, packed_size, header_offset) = (size(24)?, size(20)?, size(42)?);
        entries.push(Entry {
            name: String::from_utf8_lossy(name).into_owned(),
            is_encrypted: field(rest, 8, 2)? & 1 == 1,
            method: field(rest, 10, 2)?,
            checksum: field(rest, 16, 4)?,
            packed_size,
            header_offset,
        });
        rest = after_extra.get(length(32)?..)?;
    }
    rest.starts_with(b"PK").then_some(entries)
}

fn zip64_fields(mut extra: &[u8]) -> Option<&[u8]> {
    loop {
        let (data, rest) = extra.get(4..)?.split_at_checked(field(extra, 2, 2)? as usize)?;
        if field(extra, 0, 2)? == 1 {
            return Some(data);
        }
        extra = rest;
    }
}

fn data_offset(archive: &[u8], entry: &Entry) -> Option<u64> {
    let header = from(archive, entry.header_offset).filter(|h| h.starts_with(b"PK\x03\x04"))?;
    Some(entry.header_offset + 30 + field(header, 26, 2)? + field(header, 28, 2)?)
}

/// Fails at its end if what was read does not have the checksum.
struct Checked {
    stream: CrcReader<Stream<'static>>,
    checksum: u64,
}

impl Read for Checked {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.read(buffer)?;
        if count == 0 && !buffer.is_empty() && u64::from(self.stream.crc().sum()) != self.checksum {
            return Err(io::Error::new(io::ErrorKind::InvalidData, "its checksum is wrong"));
        }
        Ok(count)
    }
}
