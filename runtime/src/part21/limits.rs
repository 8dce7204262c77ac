//! The limits past which a file is refused. `docs/part21.md` states them.

/// How deeply lists and typed values may nest in one value. Real files reach five.
pub(crate) const MAX_DEPTH: usize = 64;
/// The bytes of one record or comment.
pub(super) const MAX_RECORD_BYTES: usize = 256 << 20;
/// The values of one record, at all depths.
pub(super) const MAX_RECORD_VALUES: usize = 30_000_000;
/// The different forms of record in one file. Real files reach a few hundred.
pub(super) const MAX_FORMS: usize = 20_000;
/// The faults in one file.
pub(super) const MAX_FAULTS: usize = 100_000;
/// The bytes that a compressed file may unpack to, unless the reader is told otherwise.
pub(super) const MAX_UNPACKED_BYTES: u64 = 2 << 30;
/// The different keywords and enumeration items in one file. Real files reach a few hundred.
pub(super) const MAX_NAMES: usize = 100_000;
/// The entities of the header. Real files have three to six.
pub(super) const MAX_HEADER_ENTITIES: usize = 1_000;
