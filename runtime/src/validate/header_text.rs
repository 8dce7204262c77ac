//! The strings of the header that have a form of their own.

/// What the implementation level may be under any edition of Part 21 that is in force.
const LEVELS: [&str; 7] = ["2;1", "2;2", "3;1", "3;2", "4;1", "4;2", "4;3"];

#[derive(Clone, Copy)]
pub(super) enum Format {
    Level,
    TimeStamp,
}

impl Format {
    /// What the string should be, if it is not.
    pub(super) fn demand(self, text: &str) -> Option<&'static str> {
        match self {
            Self::Level => (!LEVELS.contains(&text)).then_some("a level such as '2;1' or '4;1'"),
            // A file that must come out the same each time leaves it empty.
            Self::TimeStamp => (!text.is_empty() && time_stamp(text).is_none())
                .then_some("a time such as '2024-03-31T17:45:00' or '2024-03-31T17:45:00+02:00'"),
        }
    }
}

/// The extended format of ISO 8601.
fn time_stamp(mut text: &str) -> Option<()> {
    let year = number(&mut text, "", 4, 0..=9999)?;
    let days = match number(&mut text, "-", 2, 1..=12)? {
        2 => 28 + u32::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    number(&mut text, "-", 2, 1..=days)?;
    number(&mut text, "T", 2, 0..=24)?;
    number(&mut text, ":", 2, 0..=59)?;
    number(&mut text, ":", 2, 0..=60)?;
    if let Some(fraction) = text.strip_prefix(['.', ',']) {
        text = fraction.trim_start_matches(|c: char| c.is_ascii_digit());
        (text.len() < fraction.len()).then_some(())?;
    }
    if let Some(offset) = text.strip_prefix(['+', '-']) {
        text = offset;
        number(&mut text, "", 2, 0..=23)?;
        return (text.is_empty() || number(&mut text, ":", 2, 0..=59).is_some() && text.is_empty())
            .then_some(());
    }
    matches!(text, "" | "Z").then_some(())
}

/// Passes `lead` and so many digits.
fn number(
    text: &mut &str,
    lead: &str,
    len: usize,
    range: std::ops::RangeInclusive<u32>,
) -> Option<u32> {
    let (digits, rest) = text.strip_prefix(lead)?.split_at_checked(len)?;
    *text = rest;
    digits.parse().ok().filter(|it| range.contains(it) && !digits.starts_with('+'))
}

#[cfg(test)]
mod tests {
    use super::time_stamp;

    #[test]
    fn time_stamps() {
        for end in ["", "Z", "+02", "-05:30", ".25Z"] {
            assert!(time_stamp(&format!("2024-02-29T17:45:00{end}")).is_some(), "{end}");
        }
        for bad in
            ["2023-02-29T17:45:00", "2024-02-29T 7:45:00", "2024-02-29", "2024-02-29T17:45:00+2"]
        {
            assert!(time_stamp(bad).is_none(), "{bad}");
        }
    }
}
