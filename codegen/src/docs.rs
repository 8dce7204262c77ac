//! Doc comments, from remarks and listings that know nothing of Markdown.

use std::borrow::Cow;

use express_parser::syntax::markup::{self, Piece};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// Joins the lines of a comment, which then passes through `syn` as one attribute and not as many.
/// No other generated text has this character: remarks lose it, and literals escape it.
const JOINT: char = '\u{1}';

/// Doc comments for Markdown of our own. Once printed, they need [`unfold`].
pub(crate) fn markdown(text: &str) -> TokenStream {
    let mut lines = text.lines().map(comment_line);
    let Some(mut joined) = lines.next() else { return TokenStream::new() };
    for line in lines {
        joined.push(JOINT);
        joined += line.trim_end_matches(' ');
    }
    // A raw literal is neither escaped here nor unescaped by `syn`.
    let literal = format!("r#\"{joined}\"#").parse().unwrap_or_else(|_| Literal::string(&joined));
    quote!(#[doc = #literal])
}

/// Printed code, with each line of a doc comment on a line of its own.
pub(crate) fn unfold(printed: String) -> String {
    if !printed.contains(JOINT) {
        return printed;
    }
    let mut text = String::with_capacity(printed.len() * 2);
    for line in printed.split_inclusive('\n') {
        let indentation = &line[..line.len() - line.trim_start_matches(' ').len()];
        let mut pieces = line.split(JOINT);
        text.extend(pieces.next());
        text.extend(pieces.flat_map(|piece| ["\n", indentation, "///", piece]));
    }
    text
}

/// Like [`markdown`], for the enclosing module.
pub(crate) fn inner_markdown(text: &str) -> TokenStream {
    let lines = text.lines().map(comment_line);
    quote!(#(#![doc = #lines])*)
}

/// Markdown for a remark. Its own markup is rendered, and all else is shown as it is written.
pub(crate) fn prose(remark: &str) -> String {
    linked_prose(remark, &|_| None)
}

/// Like [`prose`]. `target` gives the Rust item for the path of a link, such as `schema.entity`.
pub(crate) fn linked_prose(remark: &str, target: &dyn Fn(&str) -> Option<String>) -> String {
    let remark = markup::without_blocks(remark);
    let lines: Vec<_> = lines(remark.trim()).collect();
    let lines: Vec<_> = lines.iter().map(|line| line.trim()).collect();
    let mut text = String::with_capacity(remark.len());
    render(&lines.join("\n"), target, &mut text);
    text
}

fn render(text: &str, target: &dyn Fn(&str) -> Option<String>, to: &mut String) {
    for piece in markup::pieces(text) {
        match piece {
            Piece::Text(text) => {
                for line in text.split_inclusive('\n') {
                    let is_first = to.is_empty() || to.ends_with('\n');
                    *to += &prose_line(line.trim_end_matches('\n'), is_first);
                    to.extend(line.ends_with('\n').then_some('\n'));
                }
            }
            Piece::Literal(text) => {
                to.extend(["`", &text.replace('`', "'").replace('\n', " "), "`"])
            }
            Piece::Strong(text) | Piece::Emphasis(text) => {
                let mark = if matches!(piece, Piece::Strong(_)) { "**" } else { "*" };
                *to += mark;
                render(text, target, to);
                *to += mark;
            }
            Piece::Link { path, text } => match path.and_then(target) {
                Some(item) => {
                    to.push('[');
                    render(text, &|_| None, to);
                    to.extend(["](type@", &item, ")"]);
                }
                None => render(text, target, to),
            },
        }
    }
}

/// Markdown that shows EXPRESS text as a block.
pub(crate) fn listing(express: &str) -> String {
    let longest_run = express.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    let lines: Vec<_> = lines(express.trim_end()).collect();
    format!("{fence}text\n{}\n{fence}", lines.join("\n"))
}

fn comment_line(line: &str) -> String {
    if line.is_empty() { String::new() } else { format!(" {line}") }
}

/// Without the characters that rustc or clippy refuse in a comment.
fn lines(text: &str) -> impl Iterator<Item = Cow<'_, str>> {
    let is_hidden = |c: char| {
        c.is_control()
            || matches!(c, '\u{AD}' | '\u{200B}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{2069}')
    };
    text.lines().map(str::trim_end).map(move |line| match line.contains(is_hidden) {
        true => line.replace('\t', "    ").replace(is_hidden, "").into(),
        false => line.into(),
    })
}

/// `is_first` is whether the text starts a line.
fn prose_line(line: &str, is_first: bool) -> String {
    let mut escaped = String::with_capacity(line.len());
    // A line that starts like a list item, a heading or its underline must not become one.
    let marker = line.find(|c: char| !c.is_ascii_digit()).unwrap_or(0);
    for (at, c) in line.char_indices() {
        let is_word = |c: Option<char>| c.is_some_and(char::is_alphanumeric);
        let is_markup = match c {
            '\\' | '`' | '*' | '[' | ']' | '<' | '>' | '&' | '~' | '|' => true,
            '_' => !is_word(line[..at].chars().last()) || !is_word(line[at + 1..].chars().next()),
            '#' | '-' | '+' | '=' => is_first && at == 0,

            '.' | ')' => is_first && at == marker && at > 0,
            _ => false,
        };
        if is_markup {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    if !line.contains("://") {
        return escaped;
    }
    // Rustdoc warns of a bare address.
    let words = line.split(' ').zip(escaped.split(' ')).map(|(word, escaped)| {
        if word.contains("://") { format!("`{}`", word.replace('`', "'")) } else { escaped.into() }
    });
    words.collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_remark_cannot_become_a_link_a_tag_a_list_or_a_doctest() {
        let remark = "See a[1] <b> of face_bound\n\n      _x at ftp://a/b\n- one\n2. two";
        let expected =
            "See a\\[1\\] \\<b\\> of face_bound\n\n\\_x at `ftp://a/b`\n\\- one\n2\\. two";
        assert_eq!(prose(remark), expected);
    }

    #[test]
    fn the_markup_of_a_remark_is_rendered() {
        let remark =
            "A **bed** of <<express:s.colour,one_colour>> or <<express:t.pot>>, stem:[w > 0].";
        let target = |path: &str| (path == "s.colour").then(|| "Colour".to_owned());
        let expected = "A **bed** of [one_colour](type@Colour) or pot, `w > 0`.";
        assert_eq!(linked_prose(remark, &target), expected);
    }

    #[test]
    fn a_listing_cannot_close_its_own_fence() {
        assert_eq!(listing("a = '```'"), "````text\na = '```'\n````");
    }
}
