//! The legacy encodings that a user can name.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

/// The encoding of the raw bytes in a file's strings, parsed from a name such as `gbk`,
/// `shift_jis`, `windows-1251` or `latin1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

/// A name that is not that of an [`Encoding`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownEncoding(String);

impl Encoding {
    /// Its usual name, which parses back to it.
    pub fn name(self) -> &'static str {
        self.0.name()
    }

    /// None if the bytes are not valid in it.
    pub(in crate::part21) fn decode(self, bytes: &[u8]) -> Option<Cow<'_, str>> {
        self.0.decode_without_bom_handling_and_without_replacement(bytes)
    }
}

impl FromStr for Encoding {
    type Err = UnknownEncoding;

    fn from_str(name: &str) -> Result<Self, UnknownEncoding> {
        let bare = name.to_ascii_lowercase().replace(['-', '_'], "");
        let alias = match bare.as_str() {
            "cp932" | "shiftjis" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            other => other,
        };
        let find = |label: &str| encoding_rs::Encoding::for_label(label.as_bytes());
        // The syntax around the strings is read as ASCII.
        let found = find(name).or_else(|| find(alias)).filter(|found| found.is_ascii_compatible());
        found.map(Self).ok_or_else(|| UnknownEncoding(name.to_owned()))
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Display for UnknownEncoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{:?} is not a known encoding of strings; try gbk, shift_jis, euc-kr, big5, \
             windows-1251 or latin1 (UTF-8 and UTF-16 are read without being named)",
            self.0
        )
    }
}

impl std::error::Error for UnknownEncoding {}
