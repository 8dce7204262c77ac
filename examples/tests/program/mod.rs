//! Running an example.

use std::process::Command;

pub const COOKBOOK: &str = include_str!("../../../docs/cookbook.md");

/// Standard output, if it succeeds.
pub fn run(program: &str, arguments: &[&str]) -> String {
    let output = Command::new(program).args(arguments).output().unwrap();
    assert!(output.status.success(), "{arguments:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
pub fn assert_the_cookbook_shows(printed: &str) {
    let block = format!("```text\n{printed}```");
    assert!(COOKBOOK.replace("\r\n", "\n").contains(&block), "the cookbook lacks\n{block}");
}

/// A path in a folder that lasts as long as the first value.
pub fn scratch(name: &str) -> (tempfile::TempDir, String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name).to_str().unwrap().to_owned();
    (folder, path)
}
