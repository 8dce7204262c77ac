//! Turns the source of a checker into an executable, with cargo.

use std::env;
use std::fs::{self, File, TryLockError};
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use express_codegen::Generated;
use serde_json::Value;

use super::cache::{Cache, Key, LOCK};
use crate::output;
use crate::progress::Spinner;
use crate::status::Failure;

/// Cargo drops what a checker does not need, and keeps the versions of the rest.
const VERSIONS: &str = include_str!(concat!(env!("OUT_DIR"), "/Cargo.lock"));

/// The runtime is built once, and fully optimised. Compiled rules mostly call into it, so they
/// gain little from the higher levels, which take far longer on a large schema.
const MANIFEST: &str = r#"
version = "0.0.0"
edition = "2024"

[dependencies]
express-runtime = { path = "../runtime" }

[lints.rust]
unused = "allow"

[profile.release]
opt-level = 1
panic = "abort"
strip = true

[profile.release.package."*"]
opt-level = 3

[workspace]
"#;

/// What a checker has besides the generated code.
const PROGRAM: [(&str, &str); 4] = [
    (
        "src/main.rs",
        "mod bindings;\nmod job;\nmod serve;\nmod wire;\n\nfn main() -> std::process::ExitCode {\n    \
         serve::serve(&bindings::schema::SCHEMA)\n}\n",
    ),
    ("src/job.rs", include_str!("job.rs")),
    ("src/serve.rs", include_str!("serve.rs")),
    ("src/wire.rs", include_str!("wire.rs")),
];

/// All the files of one checker.
pub(super) struct Source<'a> {
    files: Vec<(PathBuf, &'a str)>,
    pub(super) key: Key,
}

impl<'a> Source<'a> {
    pub(super) fn new(module: &'a Generated) -> Self {
        let mut files: Vec<_> = PROGRAM.map(|(path, text)| (path.into(), text)).into();
        files.extend(
            module.files().map(|(path, text)| (Path::new("src/bindings").join(path), text)),
        );
        let mut key = runtime_key();
        for (path, text) in &files {
            key.add(path.as_os_str().as_encoded_bytes());
            key.add(text);
        }
        Self { files, key }
    }

    /// Builds it and puts it in the cache, unless another run does so first.
    pub(super) fn build(&self, cache: &Cache, spinner: &Spinner) -> Result<(), Failure> {
        let folder = cache.build_folder(&runtime_key())?;
        let _lock = lock(&folder.join(LOCK), spinner)?;
        if cache.sound_checker(&self.key.name()).is_some() {
            return Ok(());
        }
        let name = format!("checker-{}", self.key.name());
        let (package, target) = (folder.join(&name), folder.join("target"));
        for (path, text) in express_runtime::SOURCE {
            write(&folder.join("runtime").join(path), text)?;
        }
        for (path, text) in &self.files {
            write(&package.join(path), text)?;
        }
        write(&package.join("Cargo.toml"), &format!("[package]\nname = \"{name}\"{MANIFEST}"))?;

        if !VERSIONS.is_empty() {
            write(&package.join("Cargo.lock"), VERSIONS)?;
        }
        let cargo = Cargo { host: host()?, package: &package, target: &target };

        // Whoever installed expressc has the runtime's dependencies, and may have no network now.
        let mut run = cargo.build(true, spinner)?;
        if !run.has_compiled {
            run = cargo.build(false, spinner)?;
        }
        let Some(executable) = run.executable else {
            let log = package.join("build.log");
            let text = fs::read_to_string(&log).map_err(Failure::at(&log))?;
            let from_error = text.lines().skip_while(|line| !line.starts_with("error"));
            return Err(Failure::new(format_args!(
                "cargo could not build the checker; all that it said is in {}\n\n{}",
                log.display(),
                from_error.take(30).collect::<Vec<_>>().join("\n"),
            )));
        };
        cache.install(&executable, &self.key)?;

        // Only the runtime is of use again. Whatever stays behind merely takes space.
        _ = cargo.command("clean").args(["--offline", "--package", &name]).output();
        _ = fs::remove_dir_all(&package);
        Ok(())
    }
}

fn runtime_key() -> Key {
    let mut key = Key::default();
    key.add(MANIFEST);
    key.add(VERSIONS);
    for (path, text) in express_runtime::SOURCE {
        key.add(path);
        key.add(text);
    }
    key
}

/// The system releases the lock when its holder ends, however that comes about.
fn lock(path: &Path, spinner: &Spinner) -> Result<File, Failure> {
    let file = File::create(path).map_err(Failure::at(path))?;
    match file.try_lock() {
        Ok(()) => {}
        Err(TryLockError::WouldBlock) => {
            spinner.step("waiting for another expressc to finish its build");
            file.lock().map_err(Failure::at(path))?;
        }
        Err(TryLockError::Error(cause)) => return Err(Failure::at(path)(cause)),
    }
    Ok(file)
}

/// Leaves a file alone that is right already, since cargo goes by dates.
fn write(path: &Path, text: &str) -> Result<(), Failure> {
    if fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(());
    }
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).map_err(Failure::at(folder))?;
    }
    output::replace_file(path, text.as_bytes())
}

fn program() -> Command {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.stdin(Stdio::null());
    cargo
}

/// The checker is to run here, whatever target the user's configuration builds for.
fn host() -> Result<Option<String>, Failure> {
    let version = program().arg("-vV").output().map_err(cannot_start)?.stdout;
    let version = String::from_utf8_lossy(&version);
    Ok(version.lines().find_map(|line| line.strip_prefix("host: ")).map(str::to_owned))
}

struct Cargo<'a> {
    host: Option<String>,
    package: &'a Path,
    target: &'a Path,
}

/// What came of one `cargo build`.
#[derive(Default)]
struct Run {
    /// Whether it had all the packages that it needs, and got as far as the compiler.
    has_compiled: bool,
    executable: Option<PathBuf>,
}

impl Cargo<'_> {
    fn command(&self, subcommand: &str) -> Command {
        let mut cargo = program();
        cargo.args([subcommand, "--release", "--color=never", "--target-dir"]).arg(self.target);
        cargo.args(self.host.iter().flat_map(|host| ["--target", host])).current_dir(self.package);
        // These are meant for the project from which expressc was called.
        for setting in ["RUSTFLAGS", "CARGO_ENCODED_RUSTFLAGS", "CARGO_BUILD_TARGET"] {
            cargo.env_remove(setting);
        }
        cargo
    }

    fn build(&self, offline: bool, spinner: &Spinner) -> Result<Run, Failure> {
        let log = self.package.join("build.log");
        spinner.step(if offline { "compiling" } else { "fetching dependencies" });
        let mut child = self
            .command("build")
            .arg("--message-format=json-render-diagnostics")
            .args(offline.then_some("--offline"))
            .stdout(Stdio::piped())
            .stderr(File::create(&log).map_err(Failure::at(&log))?)
            .spawn()
            .map_err(cannot_start)?;

        let mut run = Run::default();
        let lines = child.stdout.take().into_iter().flat_map(|out| BufReader::new(out).lines());
        for line in lines.map_while(Result::ok) {
            let Ok(message) = serde_json::from_str::<Value>(&line) else { continue };
            if message["reason"] == "compiler-artifact" {
                run.has_compiled = true;
                run.executable = message["executable"].as_str().map(PathBuf::from);
                if message["target"]["name"] == "express_runtime" {
                    spinner.step("compiling the rules");
                }
            }
        }
        if !child.wait().map_err(cannot_start)?.success() {
            run.executable = None;
        }
        Ok(run)
    }
}

fn cannot_start(cause: io::Error) -> Failure {
    match cause.kind() {
        io::ErrorKind::NotFound => Failure::new(
            "cargo was not found, and `--engine compiled` needs it to compile the rules. Leave the \
             option out to run them directly, or install Rust from https://rustup.rs",
        ),
        _ => Failure::new(format_args!("cannot run cargo: {cause}")),
    }
}
