//! From a population to a file.

mod replace;
mod value;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::{error, fmt};

pub use replace::replace_file;

use super::envelope::{DataSection, Scope};
use super::packing::{self, Method};
use super::{Fault, HeaderEntity, is_keyword};
use crate::store::Notation;
use crate::{EditError, InstanceIndex, Population, Value};

/// Why a population was not written.
#[derive(Debug)]
#[non_exhaustive]
pub enum WriteError {
    /// Part of the file that it was read from is missing, so the output would seem whole and not
    /// be. [`Population::discard_faults`] accepts the loss.
    Incomplete(Fault),
    /// The header has a name or a value that Part 21 cannot hold.
    Header(EditError),
    /// The system could not write, to this path if there is one.
    Io(Option<PathBuf>, io::Error),
}

impl fmt::Display for WriteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Incomplete(fault) => {
                write!(f, "writing would lose what could not be read: {fault}")
            }
            Self::Header(error) => write!(f, "the header cannot be written: {error}"),
            Self::Io(Some(path), error) => write!(f, "{}: {error}", path.display()),
            Self::Io(None, error) => error.fmt(f),
        }
    }
}

impl error::Error for WriteError {}

/// The output has one record to a line, in the order in which they were read or created. It is
/// ASCII, but for legacy bytes that were never decoded.
impl Population {
    /// Writes it as Part 21. The stream need not be buffered.
    pub fn write(&self, mut stream: impl Write) -> Result<(), WriteError> {
        self.write_body(self.head()?, &mut stream).map_err(|error| WriteError::Io(None, error))
    }

    /// Writes it to a file, which is replaced whole or not at all.
    ///
    /// The file is packed if its name ends in `.gz`, `.zip`, `.ifcZIP` or `.stpZ`, or if it is the
    /// packed file that was read. An archive keeps the other files of the one that was read.
    pub fn write_path(&self, path: impl AsRef<Path>) -> Result<(), WriteError> {
        let (path, head, original) = (path.as_ref(), self.head()?, self.envelope.packing.as_ref());
        let method = Method::for_path(path, original);
        let fill = Box::new(|stream: &mut dyn Write| self.write_body(head, stream));
        let written = replace_file(path, |file| packing::pack(method, original, path, file, fill));
        written.map_err(|error| WriteError::Io(Some(path.to_owned()), error))
    }

    /// How many files of the archive that was read would not be written to `path`.
    #[doc(hidden)]
    pub fn files_left_out_of(&self, path: &Path) -> usize {
        let original = self.envelope.packing.as_ref();
        let is_archive = Method::for_path(path, original) == Some(Method::Zip);
        original.filter(|_| !is_archive).map_or(0, |it| it.other_files())
    }

    /// The file, in memory.
    pub fn to_bytes(&self) -> Result<Vec<u8>, WriteError> {
        let mut bytes = Vec::new();
        self.write(&mut bytes)?;
        Ok(bytes)
    }

    /// The record of one instance as it would be written, such as `#7=DIRECTION('',(0.,0.,1.));`.
    pub fn record(&self, index: InstanceIndex) -> String {
        let mut out = Vec::new();
        self.put_instance(&mut out, index, None);
        String::from_utf8_lossy(out.trim_ascii_end()).into_owned()
    }

    /// All that comes before the data. Any refusal comes from here, before a byte is written.
    fn head(&self) -> Result<Vec<u8>, WriteError> {
        if let Some(fault) = self.faults.iter().find(|fault| fault.cause.loses_data()) {
            return Err(WriteError::Incomplete(fault.clone()));
        }
        let mut out = b"ISO-10303-21;\nHEADER;\n".to_vec();
        for entity in self.header().entities() {
            self.put_header_entity(&mut out, entity).map_err(WriteError::Header)?;
        }
        out.extend(b"ENDSEC;\n");
        let envelope = &self.envelope;
        if !envelope.anchors.is_empty() {
            put_section(&mut out, "ANCHOR;", envelope.anchors.iter().map(|anchor| &*anchor.text));
        }
        if !envelope.references.is_empty() {
            put_section(&mut out, "REFERENCE;", envelope.references.iter().map(|entry| &**entry));
        }
        Ok(out)
    }

    fn put_header_entity(&self, out: &mut Vec<u8>, entity: &HeaderEntity) -> Result<(), EditError> {
        if !is_keyword(entity.name()) {
            return Err(EditError::BadName(entity.name().to_owned()));
        }
        out.extend(entity.name().bytes());
        if let Some(&(_, values)) =
            self.envelope.header_as_read.iter().find(|(read, _)| read == entity)
        {
            self.put_value(out, values);
        } else {
            let mut scratch = Population::new(self.schema());
            let values = scratch.store(&Value::List(entity.values().to_vec()))?;
            scratch.put_value(out, values);
        }
        out.extend(b";\n");
        Ok(())
    }

    /// `out` is the start of the file, and then serves as the buffer.
    fn write_body(&self, mut out: Vec<u8>, stream: &mut dyn Write) -> io::Result<()> {
        const BUFFER: usize = 64 << 10;
        let sections = match &self.envelope.sections[..] {
            [] => &[DataSection::default()],
            sections => sections,
        };
        // New instances go to the last section of our own schema.
        let read = self.lines.iter().rposition(|&line| line != 0).map_or(0, |last| last + 1);
        let own = sections.iter().rposition(|it| it.other_schema.is_none()).unwrap_or(0);
        let ends = sections[1..].iter().map(|next| next.first).chain([read]);
        let mut scopes = Scopes::of(self);
        for (number, (section, end)) in sections.iter().zip(ends).enumerate() {
            out.extend(b"DATA");
            if let Some(parameters) = section.parameters {
                self.put_value(&mut out, parameters);
            }
            out.extend(b";\n");
            let new = if number == own { read..self.index_bound() } else { 0..0 };
            for index in (section.first..end).chain(new).map(InstanceIndex::new) {
                while let Some(scope) = scopes.opening.pop_if(|it| it.first == index.get()) {
                    value::put_id(&mut out, self.ids[scope.owner]);
                    out.extend(b"=&SCOPE\n");
                }
                if !self.is_removed(index) {
                    self.put_instance(
                        &mut out,
                        index,
                        scopes.closing.pop_if(|it| it.owner == index.get()),
                    );
                }
                if out.len() >= BUFFER {
                    stream.write_all(&out)?;
                    out.clear();
                }
            }
            out.extend(b"ENDSEC;\n");
        }
        out.extend(b"END-ISO-10303-21;\n");
        for signature in &self.envelope.signatures {
            put_section(&mut out, "SIGNATURE", signature.chunks(76));
        }
        stream.write_all(&out)?;
        stream.flush()
    }

    fn put_end_of_scope(&self, out: &mut Vec<u8>, scope: &Scope) {
        out.extend(b"ENDSCOPE ");
        let mut separator = b'/';
        for &id in scope.exports.iter().filter(|&&id| self.find(id).is_some()) {
            out.push(std::mem::replace(&mut separator, b','));
            value::put_id(out, id);
        }
        if separator == b',' {
            out.extend(b"/ ");
        }
    }

    /// `scope` is the one that the instance owns.
    fn put_instance(&self, out: &mut Vec<u8>, index: InstanceIndex, scope: Option<&Scope>) {
        let (form, mut cells) = (self.form(index), self.cells(index));
        let is_complex = form.notation() == Notation::Complex;
        match scope {
            Some(scope) => self.put_end_of_scope(out, scope),
            None => {
                value::put_id(out, self.id(index));
                out.push(b'=');
            }
        }
        out.extend(is_complex.then_some(b'('));
        for part in form.parts() {
            out.extend(part.name.as_bytes());
            self.put_values(out, &cells[..part.len]);
            cells = &cells[part.len..];
        }
        out.extend(if is_complex { ");\n" } else { ";\n" }.as_bytes());
    }
}

/// The scopes that are still to open and to close, each list with the next at its end.
struct Scopes<'a> {
    opening: Vec<&'a Scope>,
    closing: Vec<&'a Scope>,
}

impl<'a> Scopes<'a> {
    fn of(population: &'a Population) -> Self {
        let has_owner = |it: &&Scope| !population.is_removed(InstanceIndex::new(it.owner));
        let closing: Vec<_> = population.envelope.scopes.iter().rev().filter(has_owner).collect();
        let mut opening = closing.clone();
        opening.sort_by_key(|scope| (std::cmp::Reverse(scope.first), scope.owner));
        Self { opening, closing }
    }
}

fn put_section<'a>(out: &mut Vec<u8>, opening: &'a str, lines: impl Iterator<Item = &'a [u8]>) {
    for line in [opening.as_bytes()].into_iter().chain(lines).chain([&b"ENDSEC;"[..]]) {
        out.extend(line);
        out.push(b'\n');
    }
}
