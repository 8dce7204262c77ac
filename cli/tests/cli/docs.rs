//! Runs the `console` blocks of the README and of `docs/`.
//!
//! In such a block `$ ` starts a command, and the other lines are what it prints, on either
//! stream. A line `...` stands for any lines, and `[..]` for any text within a line. A block of
//! any language with `title="name"` is written to that file. The blocks of a page run in order,
//! in a folder that has copies of the project's schemas, docs and test data.

use std::fs;
use std::path::{Path, PathBuf};

use crate::scratch::{Scratch, root};

const END_OF_COMMAND: &str = "\u{1e}";

#[test]
fn examples_print_what_the_pages_show() {
    run_pages(false);
}

#[test]
#[ignore = "builds crates"]
fn examples_that_build_a_crate_print_what_the_pages_show() {
    run_pages(true);
}

#[test]
fn wildcards_match_no_more_than_they_should() {
    assert!(matches(&["a [..] c[..]", "...", "e"], &["a b c", "d", "d", "e"]));
    assert!(matches(&["...", "a"], &["a"]));
    assert!(!matches(&["a [..] c"], &["a b c d"]));
    assert!(!matches(&["a", "..."], &["b", "a"]));
    assert!(!matches(&["a"], &["a", "b"]));
}

fn run_pages(with_builds: bool) {
    let docs = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.chain([root().join("README.md")]).filter(|path| path.is_file());
    let pages: Vec<PathBuf> =
        pages.filter(|it| it.extension().is_some_and(|it| it == "md")).collect();

    let (mut commands, mut faults) = (0, String::new());
    for page in pages {
        let text = fs::read_to_string(&page).unwrap();
        let blocks = blocks(&text);
        let builds = |block: &Block| {
            block.is_console()
                && ["--engine compiled", "$ cargo "].iter().any(|it| block.body.contains(it))
        };
        if !blocks.iter().any(|it| if with_builds { builds(it) } else { it.is_console() }) {
            continue;
        }
        let scratch = Scratch::new();
        for folder in ["schemas", "docs", "tests"] {
            copy(&root().join(folder), &scratch.path(folder));
        }
        for block in blocks.iter().filter(|block| with_builds || !builds(block)) {
            if let Some(name) = block.title() {
                scratch.write(name, &block.body);
            } else if block.is_console() {
                for (command, shown, printed) in run(&scratch, &block.body) {
                    commands += 1;
                    if !matches(&lines(&shown), &lines(&printed)) {
                        let place = format!("{}:{}", page.display(), block.line);
                        faults +=
                            &format!("\n{place}\n$ {command}{shown}--- but it prints:\n{printed}");
                    }
                }
            }
        }
    }
    assert!(commands > 0 && faults.is_empty(), "{commands} commands run\n{faults}");
}

struct Block<'a> {
    line: usize,
    info: &'a str,
    body: String,
}

impl Block<'_> {
    fn is_console(&self) -> bool {
        self.info == "console"
    }

    fn title(&self) -> Option<&str> {
        self.info.split_once("title=\"")?.1.split('"').next()
    }
}

fn blocks(page: &str) -> Vec<Block<'_>> {
    let (mut blocks, mut lines) = (Vec::new(), (1..).zip(page.lines()));
    while let Some((line, text)) = lines.next() {
        if let Some(info) = text.strip_prefix("```") {
            let body = lines.by_ref().take_while(|(_, text)| *text != "```");
            blocks.push(Block { line, info, body: body.flat_map(|(_, it)| [it, "\n"]).collect() });
        }
    }
    blocks
}

/// Each command of a block, with what the page shows and what it prints.
fn run(scratch: &Scratch, block: &str) -> Vec<(String, String, String)> {
    let mut steps: Vec<(String, String)> = Vec::new();
    for line in block.split_inclusive('\n') {
        match (line.strip_prefix("$ "), steps.last_mut()) {
            (_, Some((command, _))) if command.ends_with("\\\n") => command.push_str(line),
            (Some(command), _) => steps.push((command.into(), String::new())),
            (None, Some((_, shown))) => shown.push_str(line),
            (None, None) => panic!("a console block must start with a command:\n{block}"),
        }
    }
    // One shell runs them all, and each sees the status of the one before.
    let separator = format!("status=$?; printf '{END_OF_COMMAND}'; (exit $status)\n");
    let script: String = steps.iter().flat_map(|(command, _)| [&**command, &separator]).collect();
    let printed = scratch.shell(&format!("exec 2>&1\n{script}")).stdout;
    let printed = printed.split(END_OF_COMMAND).chain(std::iter::repeat("(the shell has ended)"));
    steps
        .into_iter()
        .zip(printed)
        .map(|((command, shown), it)| (command, shown, it.into()))
        .collect()
}

fn lines(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).collect()
}

fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match (shown, printed) {
        ([], _) => printed.is_empty(),
        ([gap, rest @ ..], _) if gap.trim() == "..." => {
            (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..]))
        }
        ([pattern, rest @ ..], [line, others @ ..]) => {
            line_matches(pattern, line) && matches(rest, others)
        }
        (_, []) => false,
    }
}

fn line_matches(pattern: &str, line: &str) -> bool {
    let Some((start, rest)) = pattern.split_once("[..]") else { return pattern == line };
    line.strip_prefix(start).is_some_and(|line| {
        (0..=line.len()).filter_map(|at| line.get(at..)).any(|tail| line_matches(rest, tail))
    })
}

fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let (name, path) = (entry.file_name(), entry.path());
        if path.is_file() {
            fs::copy(path, to.join(name)).unwrap();
        } else if !["target", "corpus", "artifacts"].iter().any(|built| name == *built) {
            copy(&path, &to.join(name));
        }
    }
}
