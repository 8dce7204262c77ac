//! What a remark says, without its delimiters, margin and decoration.

use crate::syntax::markup::starts_strong;

pub struct Content<'a> {
    /// The path between the quotes of `(*"entity.attribute" ... *)`.
    pub tag: Option<&'a str>,
    pub text: String,
}

pub fn content(remark: &str) -> Content<'_> {
    let inner = remark.strip_prefix("--").unwrap_or_else(|| &remark[2..remark.len() - 2]);
    let is_path = |tag: &str| {
        tag.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            && tag.chars().all(|c| c.is_ascii_alphanumeric() || "_.:\\".contains(c))
    };
    match inner.strip_prefix('"').and_then(|rest| rest.split_once('"')) {
        Some((tag, rest)) if is_path(tag) => Content { tag: Some(tag), text: clean(rest) },
        _ => Content { tag: None, text: clean(inner) },
    }
}

fn clean(inner: &str) -> String {
    let mut lines: Vec<&str> = inner.lines().map(str::trim_end).collect();
    let Some((first, rest)) = lines.split_first_mut() else { return String::new() };
    if !starts_strong(first) {
        *first = first.trim_start_matches(['*', '-']).trim_start();
    }
    let has_margin = |line: &str| line.starts_with('*') && !starts_strong(line);
    if rest.iter().all(|line| line.is_empty() || has_margin(line.trim_start())) {
        rest.iter_mut().for_each(|line| *line = line.trim_start().trim_start_matches('*'));
    }
    let indent = |line: &str| line.len() - line.trim_ascii_start().len();
    let margin = rest.iter().filter(|line| !line.is_empty()).map(|line| indent(line)).min();
    for line in rest.iter_mut().filter(|line| !line.is_empty()) {
        *line = &line[margin.unwrap_or(0)..];
    }
    let is_ruler = |line: &str| line.chars().all(|c| "*-=_#~ \t".contains(c));
    let lines: Vec<_> = lines.iter().map(|line| if is_ruler(line) { "" } else { line }).collect();
    lines.join("\n").trim().to_owned()
}
