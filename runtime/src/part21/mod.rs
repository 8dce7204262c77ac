//! Reading and writing exchange files (ISO 10303-21).
//!
//! A [`Reader`] makes a [`Population`](crate::Population) of a file, and the population writes
//! itself. Both work for a file of any schema:
//!
//! ```
//! use express_runtime::part21::Reader;
//! use express_runtime::schema::Schema;
//! use express_runtime::Value;
//!
//! let text = r"ISO-10303-21; HEADER; FILE_SCHEMA(('GARDEN')); ENDSEC;
//!     DATA; #7 = tree('Fl\S\dche', 2.5); ENDSEC; END-ISO-10303-21;";
//! let population = Reader::new(Schema::none()).read_bytes(text.as_bytes())?;
//! let tree = population.find(7).unwrap();
//! assert_eq!(population.values(tree).next(), Some(Value::from("Fläche")));
//!
//! let written = String::from_utf8(population.to_bytes()?)?;
//! assert!(written.contains(r"#7=TREE('Fl\X2\00E4\X0\che',2.5);"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod envelope;
mod fault;
mod header;
mod input;
mod limits;
mod packing;
mod parse;
mod read;
mod spelling;
mod token;
mod write;

pub(crate) use envelope::{DataSection, Envelope, Outside};
pub use fault::{Cause, Fault};
pub(crate) use header::schema_name;
pub use header::{Header, HeaderEntity};
pub use input::{Encoding, UnknownEncoding};
pub(crate) use limits::MAX_DEPTH;
pub use read::{BadShortName, ReadError, ReadErrorKind, Reader, ShortNames};
pub(crate) use spelling::Liberty;
pub(crate) use token::{is_external_name, is_keyword};
pub use write::WriteError;
#[doc(hidden)]
pub use {read::ShortNameRow, write::replace_file};
