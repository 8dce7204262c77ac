//! An outcome as bytes. Both ends are built from this one file, so the form need not last.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use express_runtime::validate::{Fact, Finding, Kind, Place, Report, Severity, Title};

use super::job::{Checked, Unchecked};

pub(super) trait Wire: Sized {
    #[allow(dead_code, reason = "checkers put")]
    fn put(&self, out: &mut Vec<u8>);
    /// `None` if it breaks off or makes no sense.
    #[allow(dead_code, reason = "expressc takes")]
    fn take(input: &mut &[u8]) -> Option<Self>;
}

macro_rules! numbers {
    ($($number:ty),*) => {$(
        impl Wire for $number {
            fn put(&self, out: &mut Vec<u8>) {
                out.extend(self.to_le_bytes());
            }

            fn take(input: &mut &[u8]) -> Option<Self> {
                Some(Self::from_le_bytes(input.split_off(..size_of::<Self>())?.try_into().ok()?))
            }
        }
    )*};
}

numbers!(u8, u32, u64, i64);

/// A struct goes field by field, into a blank one.
macro_rules! structs {
    ($($name:ty = $blank:expr => $($field:ident),*;)*) => {$(
        impl Wire for $name {
            fn put(&self, out: &mut Vec<u8>) {
                $(self.$field.put(out);)*
            }

            fn take(input: &mut &[u8]) -> Option<Self> {
                let mut taken = $blank;
                $(taken.$field = Wire::take(input)?;)*
                Some(taken)
            }
        }
    )*};
}

structs! {
    Title = Title::default() => entity, name, global_id;
    Place = Place::titled(0, None, Title::default()) => id, entity, line, title;
    Fact = Fact::default() => depth, expression, value, remark;
    Finding = Finding::new(Severity::Violation, Kind::Syntax, "") => severity, kind, instance, entity,
        line, rule, attribute, message, trail, more_lines, title, named_user, element, facts, notes;
}

/// An enum goes as its position in a list.
macro_rules! choices {
    ($($name:ty = $all:expr;)*) => {$(
        impl Wire for $name {
            fn put(&self, out: &mut Vec<u8>) {
                out.push($all.iter().position(|it| it == self).map_or(u8::MAX, |it| it as u8));
            }

            fn take(input: &mut &[u8]) -> Option<Self> {
                $all.get(usize::from(u8::take(input)?)).copied()
            }
        }
    )*};
}

choices! {
    bool = [false, true];
    Kind = Kind::ALL;
    Severity = [Severity::Violation, Severity::Warning, Severity::Undecided, Severity::Unknown];
}

impl Wire for String {
    fn put(&self, out: &mut Vec<u8>) {
        (self.len() as u32).put(out);
        out.extend(self.as_bytes());
    }

    fn take(input: &mut &[u8]) -> Option<Self> {
        let len = u32::take(input)? as usize;
        String::from_utf8(input.split_off(..len)?.to_vec()).ok()
    }
}

/// The name of an attribute. A schema has only so many.
impl Wire for &'static str {
    fn put(&self, out: &mut Vec<u8>) {
        self.to_string().put(out);
    }

    fn take(input: &mut &[u8]) -> Option<Self> {
        static NAMES: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
        let (name, mut names) =
            (String::take(input)?, NAMES.lock().unwrap_or_else(PoisonError::into_inner));
        let name = names.get(&*name).copied().unwrap_or_else(|| name.leak());
        names.insert(name);
        Some(name)
    }
}

impl<T: Wire> Wire for Option<T> {
    fn put(&self, out: &mut Vec<u8>) {
        self.is_some().put(out);
        self.iter().for_each(|it| it.put(out));
    }

    fn take(input: &mut &[u8]) -> Option<Self> {
        if bool::take(input)? { T::take(input).map(Some) } else { Some(None) }
    }
}

impl<T: Wire> Wire for Vec<T> {
    fn put(&self, out: &mut Vec<u8>) {
        put_all(self, out);
    }

    fn take(input: &mut &[u8]) -> Option<Self> {
        (0..u64::take(input)?).map(|_| T::take(input)).collect()
    }
}

fn put_all(all: &[impl Wire], out: &mut Vec<u8>) {
    (all.len() as u64).put(out);
    all.iter().for_each(|it| it.put(out));
}

impl Wire for Result<Checked, Unchecked> {
    fn put(&self, out: &mut Vec<u8>) {
        self.is_ok().put(out);
        match self {
            Ok(Checked { report, is_all_foreign }) => {
                put_all(report.findings(), out);
                (report.summary().instances as u64).put(out);
                (report.summary().evaluations as u64).put(out);
                is_all_foreign.put(out);
            }
            Err(unchecked @ (Unchecked::Options(cause) | Unchecked::File(cause))) => {
                matches!(unchecked, Unchecked::Options(_)).put(out);
                cause.put(out);
            }
        }
    }

    fn take(input: &mut &[u8]) -> Option<Self> {
        if !bool::take(input)? {
            let unchecked = if bool::take(input)? { Unchecked::Options } else { Unchecked::File };
            return Some(Err(unchecked(String::take(input)?)));
        }
        let report =
            Report::new(Wire::take(input)?, u64::take(input)? as usize, u64::take(input)? as usize);
        Some(Ok(Checked { report, is_all_foreign: bool::take(input)? }))
    }
}
