//! Wording that diagnostics share.

use std::fmt::Display;

use crate::diagnostic::Diagnostic;

/// The candidate that `name` is most likely a slip for.
pub(crate) fn nearest<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    // The distance is quadratic in the length, and no one mistypes a name this long.
    if name.len() > 200 {
        return None;
    }
    let name = name.to_ascii_lowercase();
    let letters = letter_counts(&name);
    let mut limit = (name.len() / 3).clamp(1, 5);
    let mut best: Option<(usize, &str)> = None;
    for candidate in candidates {
        if candidate.len().abs_diff(name.len()) > limit {
            continue;
        }
        // An edit changes at most two letter counts, which rules out most names cheaply.
        let counts = letter_counts(candidate).into_iter().zip(letters);
        if counts.map(|(a, b)| usize::from(a.abs_diff(b))).sum::<usize>() > 2 * limit {
            continue;
        }
        let distance = strsim::osa_distance(&name, &candidate.to_ascii_lowercase());
        if (1..name.len()).contains(&distance)
            && distance <= limit
            && best.is_none_or(|best| (distance, candidate) < best)
        {
            (best, limit) = (Some((distance, candidate)), distance);
        }
    }
    best.map(|(_, candidate)| candidate)
}

fn letter_counts(name: &str) -> [u8; 32] {
    let mut counts = [0; 32];
    for byte in name.bytes() {
        counts[usize::from(byte % 32)] += 1;
    }
    counts
}

/// Adds "did you mean" where there is something to suggest.
pub(crate) fn suggesting(diagnostic: Diagnostic, near: Option<impl Display>) -> Diagnostic {
    match near {
        Some(near) => diagnostic.with_help(format!("did you mean `{near}`?")),
        None => diagnostic,
    }
}

/// "`a`, `b` and `c`", cut short where there are many.
pub(crate) fn listed(names: impl IntoIterator<Item = impl Display>) -> String {
    const MOST: usize = 12;
    let mut names: Vec<_> = names.into_iter().map(|name| format!("`{name}`")).collect();
    if names.len() > MOST {
        let rest = names.drain(MOST - 1..).count();
        names.push(format!("{rest} more"));
    }
    match names.split_last() {
        Some((last, first)) if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => names.concat(),
    }
}

/// "1 argument", "2 arguments".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearest_name_wins_whatever_the_order_or_case() {
        assert_eq!(nearest("CURVE_SUBSET", ["curve_set", "curve_sub_set"]), Some("curve_sub_set"));
        assert_eq!(nearest("nmae", ["name", "same"]), Some("name"));
        assert_eq!(nearest("cat", ["cut", "bat"]), nearest("cat", ["bat", "cut"]));
    }

    #[test]
    fn a_far_name_is_not_suggested() {
        assert_eq!(nearest("radius", ["height"]), None);
        assert_eq!(nearest("x", ["y"]), None);
    }

    #[test]
    fn a_long_list_is_cut_short() {
        assert_eq!(listed(["a"]), "`a`");
        assert_eq!(listed(["a", "b", "c"]), "`a`, `b` and `c`");
        assert!(listed(1..=20).ends_with("`11` and 9 more"));
    }
}
