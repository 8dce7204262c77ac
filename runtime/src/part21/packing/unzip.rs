//! Finds the exchange file in a zip archive. This is little enough to spare every user of the
//! runtime the build of a general archive library.

use std::io::{self, Cursor, Read};
use std::ops::Range;

use flate2::CrcReader;
use flate2::bufread::DeflateDecoder;

use super::Method;
use super::zip::{Archive, Member, UTF8};
use crate::part21::input::Stream;
use crate::part21::{ReadError, ReadErrorKind};

/// The name that edition 3 gives to the root of an archive.
const ROOT: &str = "iso-10303.p21";
const EXTENSIONS: [&str; 5] = [".stp", ".step", ".p21", ".ifc", ".spf"];
/// Stands in a 32-bit field whose value is in the zip64 record.
const SEE_ZIP64: u64 = 0xFFFF_FFFF;

/// What the last record starts with.
const END: &[u8] = b"PK\x05\x06";

struct Entry {
    name: String,
    is_encrypted: bool,
    method: u64,
    checksum: u64,
    packed_size: u64,
    header_offset: u64,
    /// Where its record in the directory stands, and where in that its offset does.
    record: Range<usize>,
    offset_at: usize,
}

pub(super) fn open(archive: Vec<u8>) -> Result<(Stream<'static>, Archive), ReadError> {
    let damaged = || Method::Zip.damaged("truncated or damaged");
    let entries = directory(&archive).ok_or_else(damaged)?;
    let entry = choose(&entries)?;
    let start = data_offset(&archive, entry).ok_or_else(damaged)?;
    let rest = all_but(entry, &entries, &archive).ok_or_else(damaged)?;
    let mut data = Cursor::new(archive);
    data.set_position(start);
    let data = data.take(entry.packed_size);
    let stream: Stream<'_> = match entry.method {
        _ if entry.is_encrypted => return Err(Method::Zip.damaged("encrypted")),
        0 => Box::new(data),
        8 => Box::new(DeflateDecoder::new(data)),
        _ => return Err(Method::Zip.damaged("packed by another method than deflate")),
    };
    Ok((Box::new(Checked { stream: CrcReader::new(stream), checksum: entry.checksum }), rest))
}

/// What it takes to write the archive again. Each file's bytes reach up to the next one's.
fn all_but(chosen: &Entry, entries: &[Entry], archive: &[u8]) -> Option<Archive> {
    let mut starts: Vec<_> = entries.iter().map(|entry| entry.header_offset).collect();
    starts.push(entries[0].record.start as u64);
    starts.sort_unstable();
    // Files that share their bytes would be copied over and over.
    starts.is_sorted_by(|a, b| a < b).then_some(())?;
    let member = |entry: &Entry| {
        let record = &archive[entry.record.clone()];
        if entry.record == chosen.record {
            return Some(Member::Exchange {
                name: record[46..][..field(record, 28, 2)? as usize].to_vec(),
                flags: field(record, 8, 2)? as u16 & UTF8,
                time: record[12..16].try_into().ok()?,
            });
        }
        let end = *starts.get(starts.partition_point(|&start| start <= entry.header_offset))?;
        let body =
            archive.get(usize::try_from(entry.header_offset).ok()?..usize::try_from(end).ok()?)?;
        let (offset_at, is_file) = (entry.offset_at, entry.is_file());
        Some(Member::Other { body: body.to_vec(), record: record.to_vec(), offset_at, is_file })
    };
    let end = &archive[memchr::memmem::rfind(archive, END)?..];
    let comment =
        end.iter().skip(22).take(field(end, 20, 2).unwrap_or(0) as usize).copied().collect();
    Some(Archive { members: entries.iter().map(member).collect::<Option<_>>()?, comment })
}

impl Entry {
    /// Whether it is neither a folder nor what macOS adds to a file.
    fn is_file(&self) -> bool {
        let name = self.name.rsplit('/').next().unwrap_or_default();
        !name.is_empty() && !name.starts_with("._") && !self.name.starts_with("__MACOSX/")
    }
}

fn choose(entries: &[Entry]) -> Result<&Entry, ReadError> {
    let mut entries: Vec<_> = entries.iter().filter(|entry| entry.is_file()).collect();
    let preferences: [fn(&str) -> bool; 2] =
        [|name| name == ROOT, |name| EXTENSIONS.iter().any(|end| name.ends_with(end))];
    for prefers in preferences {
        let is_preferred = |entry: &&Entry| prefers(&entry.name.to_ascii_lowercase());
        if entries.iter().any(is_preferred) {
            entries.retain(is_preferred);
        }
    }
    let message = match &entries[..] {
        [only] => return Ok(only),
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
    let end = memchr::memmem::rfind(archive, END)?;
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
        let mut next_wide = zip64_fields(extra).map(|at| 46 + name.len() + at);
        // Each number, with the place where it stands.
        let mut size = |offset| match field(rest, offset, 4)? {
            SEE_ZIP64 => {
                let at = next_wide.replace(next_wide? + 8)?;
                Some((field(&rest[..rest.len() - after_extra.len()], at, 8)?, at))
            }
            narrow => Some((narrow, offset)),
        };
        let (_unpacked_size, (packed_size, _), (header_offset, offset_at)) =
            (size(24)?, size(20)?, size(42)?);
        let following = after_extra.get(length(32)?..)?;
        entries.push(Entry {
            name: String::from_utf8_lossy(name).into_owned(),
            is_encrypted: field(rest, 8, 2)? & 1 == 1,
            method: field(rest, 10, 2)?,
            checksum: field(rest, 16, 4)?,
            packed_size,
            header_offset,
            record: archive.len() - rest.len()..archive.len() - following.len(),
            offset_at,
        });
        rest = following;
    }
    rest.starts_with(b"PK").then_some(entries)
}

/// Where among the extra fields the numbers of 64 bits start.
fn zip64_fields(extra: &[u8]) -> Option<usize> {
    let mut at = 0;
    while field(extra, at, 2)? != 1 {
        at += 4 + field(extra, at + 2, 2)? as usize;
    }
    Some(at + 4)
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
