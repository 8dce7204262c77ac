//! A folder to run `expressc` in, and small files to give it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::LazyLock;

use serde_json::Value;
use tempfile::TempDir;

pub(crate) const EXPRESSC: &str = env!("CARGO_BIN_EXE_expressc");

/// The folder of a scratch that stands in for the user's library of schemas.
pub(crate) const LIBRARY: &str = "my-schemas";

/// Checkers are kept here from one test run to the next.
static SHARED_CACHE: LazyLock<PathBuf> =
    LazyLock::new(|| quick_cache(Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache")));

/// Makes a cache folder in which checkers are built without optimisation.
pub(crate) fn quick_cache(folder: PathBuf) -> PathBuf {
    let config = "[profile.release]\nopt-level = 0\npackage.'*'.opt-level = 0\n";
    fs::create_dir_all(folder.join(".cargo")).unwrap();
    fs::write(folder.join(".cargo/config.toml"), config).unwrap();
    folder
}

/// The root of the workspace.
pub(crate) fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// A Part 21 file whose data starts on line 8.
pub(crate) fn part21(data: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n\
         FILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('S'));\nENDSEC;\n\
         DATA;\n{data}\nENDSEC;\nEND-ISO-10303-21;\n"
    )
}

pub(crate) struct Scratch(TempDir);

impl Scratch {
    pub(crate) fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub(crate) fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `arguments` are split at spaces.
    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(EXPRESSC);
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.env("EXPRESSC_CACHE_DIR", &*SHARED_CACHE);
        command.env("EXPRESSC_SCHEMAS", self.path(LIBRARY));
        command
    }

    pub(crate) fn run(&self, arguments: &str) -> Run {
        self.command(arguments).output().unwrap().into()
    }

    /// Runs a script with `expressc` on the PATH.
    #[cfg(unix)]
    pub(crate) fn shell(&self, script: &str) -> Run {
        let folder = Path::new(EXPRESSC).parent().unwrap().display();
        let mut shell = Command::new("sh");
        shell.args(["-c", script]).current_dir(self.0.path());
        shell.env("PATH", format!("{folder}:{}", std::env::var("PATH").unwrap()));
        shell.env("EXPRESSC_SCHEMAS", self.path(LIBRARY)).env("CARGO_NET_OFFLINE", "true");
        shell.env("EXPRESSC_CACHE_DIR", &*SHARED_CACHE).output().unwrap().into()
    }
}

#[derive(Debug)]
pub(crate) struct Run {
    /// `None` after a signal.
    pub(crate) status: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Self {
            status: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }
}

impl Run {
    #[track_caller]
    pub(crate) fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "\n{}{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub(crate) fn prints(self, text: &str) -> Self {
        assert!(self.stdout.contains(text), "no {text:?} in\n{}", self.stdout);
        self
    }

    #[track_caller]
    pub(crate) fn notes(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "no {text:?} in\n{}", self.stderr);
        self
    }

    #[track_caller]
    pub(crate) fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    /// The findings of the first file.
    pub(crate) fn findings(&self) -> Vec<Value> {
        self.json()["files"][0]["findings"].as_array().unwrap().clone()
    }

    /// The rule, or else the kind, of each finding of that severity in any file.
    pub(crate) fn checks(&self, severity: &str) -> Vec<String> {
        let document = self.json();
        let files = document["files"].as_array().unwrap().iter();
        let findings = files.flat_map(|file| file["findings"].as_array().unwrap());
        let check = |it: &Value| it["rule"].as_str().or(it["kind"].as_str()).unwrap().to_owned();
        findings.filter(|finding| finding["severity"] == severity).map(check).collect()
    }
}
