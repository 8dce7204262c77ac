//! `cargo xtask bench`: times expressc and its peers as whole processes, in one run.

mod builds;
mod growth;
mod inputs;
mod measure;
mod peers;
mod rows;
mod table;

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

use clap::ValueEnum;

use measure::Job;
use table::Table;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Time expressc and its peers, and print medians and ratios as Markdown
#[derive(clap::Args)]
pub(crate) struct Bench {
    /// What to measure [default: all]
    rows: Vec<Row>,
    /// The AP214 file of which the large input is made [default: the sample washer]
    #[arg(long, value_name = "FILE")]
    part: Option<PathBuf>,
    /// How many copies of it the large input holds [default: enough for 50 MB]
    #[arg(long, value_name = "N")]
    copies: Option<u64>,
    /// A large input to take as it is; growth still uses copies of the part
    #[arg(long, value_name = "FILE")]
    large: Option<PathBuf>,
    /// A folder with ap214e3.exp, ap242e1.exp, ap242e2.exp and ifc4.exp
    #[arg(long, value_name = "DIR")]
    long_forms: Option<PathBuf>,
    /// An IFC4 file
    #[arg(long, value_name = "FILE")]
    ifc: Option<PathBuf>,
    /// A file of AP242 edition 2
    #[arg(long, value_name = "FILE")]
    ap242: Option<PathBuf>,
    /// The commit of the first release, which builds are compared with
    #[arg(long, value_name = "COMMIT")]
    release: Option<String>,
    /// A Python that has the package cadquery-ocp-novtk, to time OpenCASCADE too
    #[arg(long, value_name = "FILE")]
    python: Option<PathBuf>,
    /// The expressc to time [default: a release build of this workspace]
    #[arg(long, value_name = "FILE")]
    bin: Option<PathBuf>,
    /// How often each process is timed, after one run to warm up; a build is timed once
    #[arg(long, value_name = "N", default_value_t = 7, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// Where peers are built and inputs are made: outside the workspace, as some peers are AGPL
    #[arg(long, value_name = "DIR", default_value_os_t = env::temp_dir().join("expressc-bench"))]
    scratch: PathBuf,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Row {
    /// A release build of the command from nothing
    FirstBuild,
    /// A build from nothing of a program whose build script compiles a tiny schema
    BuildScript,
    /// `cargo check` of the AP242 edition 2 crate: whole, read-only, and with 30 views
    CargoCheck,
    /// `validate --no-rules` on the large input, on all cores and on one
    Structure,
    /// `validate` on it, with the bundled rules
    Rules,
    /// `validate` on it under the long form of AP214, with each engine
    Ap214,
    /// `validate` on copies of the IFC file, under IFC4
    Ifc,
    /// `validate --express` with an empty cache and no cargo
    FirstVerdict,
    /// A file with 100,000 violations
    Explanations,
    /// `validate --informal` on the large input
    Informal,
    /// `check` of AP242 edition 1
    Check,
    /// `gen` of AP242 edition 1
    Gen,
    /// `validate` on inputs of two sizes
    Growth,
    /// A program that reads between its edits, on inputs of two sizes
    Edits,
}

/// The options, and the program under test.
struct Run {
    options: Bench,
    expressc: PathBuf,
}

impl Bench {
    pub(crate) fn run(self) -> ExitCode {
        match self.measure(crate::workspace()) {
            Ok(()) => ExitCode::SUCCESS,
            Err(error) => {
                eprintln!("error: {error}");
                ExitCode::from(2)
            }
        }
    }

    fn measure(mut self, workspace: &Path) -> Result<()> {
        fs::create_dir_all(&self.scratch)?;
        self.scratch = fs::canonicalize(&self.scratch)?;
        if self.scratch.starts_with(fs::canonicalize(workspace)?) {
            return Err("--scratch must be outside the workspace".into());
        }
        let expressc = self.bin.clone().map_or_else(|| build_expressc(workspace), Ok)?;
        let rows = if self.rows.is_empty() { Row::value_variants() } else { &self.rows }.to_vec();
        let run = Run { options: self, expressc };

        let cores = std::thread::available_parallelism()?;
        println!("Medians of whole processes. Runs: {}. Cores: {cores}.", run.options.runs);
        let mut table = Table::new(table::COLUMNS);
        for &row in &rows {
            match row {
                Row::Structure => run.structure(&mut table)?,
                Row::Rules => run.rules(&mut table)?,
                Row::Ap214 => run.ap214(&mut table)?,
                Row::Ifc => run.ifc(&mut table)?,
                Row::Check => run.check(&mut table)?,
                Row::Gen => run.generate(&mut table)?,
                Row::FirstVerdict => run.first_verdict(&mut table)?,
                Row::Explanations => run.explanations(&mut table)?,
                Row::Informal => run.informal(&mut table)?,
                Row::FirstBuild => run.first_build(&mut table)?,
                Row::BuildScript => run.build_script(&mut table)?,
                Row::CargoCheck => run.cargo_check(&mut table)?,
                Row::Growth | Row::Edits => {}
            }
        }
        table.finish();
        let mut table = Table::new(growth::COLUMNS);
        if rows.contains(&Row::Growth) {
            run.growth(&mut table)?;
        }
        if rows.contains(&Row::Edits) {
            run.edits(&mut table)?;
        }
        table.finish();
        Ok(())
    }
}

impl Run {
    fn expressc(&self, subcommand: &str) -> Job {
        // Status 1 is for findings, which some inputs are meant to have.
        let job = Job::new(&self.expressc).arg(subcommand).may_exit_with(1);
        // The user's own library would stand in for the bundled schemas.
        let job = job.env("EXPRESSC_SCHEMAS", self.scratch("no-schemas"));
        job.env("EXPRESSC_CACHE_DIR", self.scratch("cache"))
    }

    fn scratch(&self, name: &str) -> PathBuf {
        self.options.scratch.join(name)
    }

    /// The long form of that name. Without it, `table` says that `work` was skipped.
    fn long_form(&self, name: &str, work: &str, table: &mut Table) -> Option<PathBuf> {
        let folder = table.given(self.options.long_forms.as_ref(), "--long-forms", work)?;
        Some(folder.join(format!("{name}.exp")))
    }
}

fn remove_folder(folder: &Path) -> Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    Ok(())
}

/// Writes the files of a package.
fn write_files(folder: &Path, files: &[(&str, &str)]) -> Result<()> {
    fs::create_dir_all(folder.join("src"))?;
    for (path, text) in files {
        // Cargo goes by the time of the last change.
        if fs::read_to_string(folder.join(path)).ok().as_deref() != Some(text) {
            fs::write(folder.join(path), text)?;
        }
    }
    Ok(())
}

fn cargo() -> PathBuf {
    env::var_os("CARGO").map_or_else(|| "cargo".into(), PathBuf::from)
}

/// Runs cargo with its progress on the terminal.
fn cargo_build(folder: &Path, target: &Path, arguments: &[&str]) -> Result<()> {
    let mut command = Command::new(cargo());
    command.current_dir(folder).args(["build", "--release", "--target-dir"]).arg(target);
    if !command.args(arguments).status()?.success() {
        return Err(format!("the build in {} failed", folder.display()).into());
    }
    Ok(())
}

fn release_binary(target: &Path, name: &str) -> PathBuf {
    target.join("release").join(format!("{name}{}", env::consts::EXE_SUFFIX))
}

fn build_expressc(workspace: &Path) -> Result<PathBuf> {
    let target = workspace.join("target");
    cargo_build(workspace, &target, &["--package", "expressc"])?;
    Ok(release_binary(&target, "expressc"))
}
