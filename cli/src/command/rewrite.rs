//! `expressc rewrite`

use std::path::{Path, PathBuf};

use express_runtime::schema::Schema;

use crate::checker::job::Options;
use crate::output;
use crate::status::{Failure, Outcome, Status};

#[derive(clap::Args)]
pub(crate) struct Rewrite {
    /// A Part 21 file of any schema, or - for standard input
    file: PathBuf,
    /// The file to write, which may be the same; or - for standard output
    #[arg(short, long, value_name = "FILE")]
    out: PathBuf,
    /// The encoding of raw bytes in strings, which are then written as Unicode escapes
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// A table of short entity names, with LONG,SHORT on each line; the long ones are written
    #[arg(long, value_name = "FILE")]
    short_names: Option<PathBuf>,
}

impl Rewrite {
    pub(crate) fn run(self) -> Outcome {
        let Self { file, out, encoding, short_names } = self;
        let options = Options { encoding, short_names, ..Options::default() };
        let reader = options.reader(Schema::none()).map_err(Failure::new)?;
        let read = if file == Path::new("-") {
            reader.read(std::io::stdin())
        } else {
            reader.read_path(&file)
        };
        let population = read.map_err(Failure::new)?;
        for fault in population.faults() {
            let report = if fault.cause.loses_data() { output::error } else { output::warning };
            report(&format!("{}: {fault}", output::shown(&file)));
        }
        if population.faults().iter().any(|fault| fault.cause.loses_data()) {
            let refusal = "nothing was written, since what could not be read would be lost";
            return Err(Failure::at(&file)(refusal));
        }
        let left_out = population.files_left_out_of(&out);
        if left_out > 0 {
            let (files, out) = (output::count(left_out, "other file"), output::shown(&out));
            output::warning(&format!(
                "{out} is no archive, so it will not hold the archive's {files}"
            ));
        }
        match out == Path::new("-") {
            true => output::print_bytes(&population.to_bytes().map_err(Failure::at(&file))?)?,
            false => population.write_path(&out).map_err(Failure::new)?,
        }
        Ok(Status::Fine)
    }
}
