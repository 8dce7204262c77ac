//! The peers: small programs around crates of the registry, built in the scratch folder.

use super::measure::Job;
use super::{Result, Run, cargo_build, release_binary, write_files};

pub(super) struct Peer {
    pub(super) label: &'static str,
    name: &'static str,
    dependencies: &'static str,
    main: &'static str,
}

/// Takes a Part 21 file. It leaves its result to the system to free, which is quicker.
pub(super) const OPENBIM: Peer = Peer {
    label: "`openbim-step` 0.11.0 `parse`",
    name: "peer-openbim-step",
    dependencies: r#"openbim-step = "=0.11.0""#,
    main: r#"
fn main() {
    let bytes = std::fs::read(std::env::args_os().nth(1).unwrap()).unwrap();
    let exchange = openbim_step::parse(&bytes).unwrap();
    println!("{} instances", exchange.data.records.len());
    std::process::exit(0);
}
"#,
};

/// Takes `scan` or `decode`, and a Part 21 file.
pub(super) const IFC_LITE: Peer = Peer {
    label: "`ifc-lite-core` 28.2",
    name: "peer-ifc-lite",
    dependencies: r#"ifc-lite-core = "=28.2.0""#,
    main: r#"
use ifc_lite_core::{EntityDecoder, EntityScanner};

fn main() {
    let arguments: Vec<_> = std::env::args_os().collect();
    let (decodes, bytes) = (arguments[1] == "decode", std::fs::read(&arguments[2]).unwrap());
    let (mut scanner, decoder) = (EntityScanner::new(&bytes), EntityDecoder::new(&bytes));
    let (mut found, mut decoded) = (0, 0);
    while let Some((_, _, start, end)) = scanner.next_entity() {
        found += 1;
        if decodes {
            decoded += usize::from(std::hint::black_box(decoder.decode_at_uncached(start, end)).is_ok());
        }
    }
    println!("{found} records found, {decoded} decoded");
    std::process::exit(0);
}
"#,
};

/// Takes the IFC4 schema and a file.
pub(super) const IFC_VALIDATE: Peer = Peer {
    label: "`ifc-validate` 0.7.0",
    name: "peer-ifc-validate",
    dependencies: r#"
ifc-model = "=0.3.1"
ifc-schema = "=0.3.3"
ifc-step = "=0.5.0"
ifc-validate = "=0.7.0"
"#,
    main: r#"
use ifc_model::Codec;
use ifc_validate::{ValidateOptions, express::ExpressRules};

fn main() {
    let paths: Vec<std::path::PathBuf> = std::env::args_os().skip(1).map(Into::into).collect();
    let schema = ifc_schema::ifc4();
    let rules = ExpressRules::parse_bytes(&std::fs::read(&paths[0]).unwrap(), schema).unwrap();
    let model = ifc_step::StepCodec.read_path(&paths[1]).unwrap();
    let options = ValidateOptions::new().express(&rules);
    println!("{:?}", ifc_validate::validate_with_options(&model, schema, &options).summary());
    std::process::exit(0);
}
"#,
};

impl Run {
    /// Builds a peer, unless it is built.
    pub(super) fn peer(&self, peer: &Peer) -> Result<Job> {
        let Peer { name, dependencies, main, .. } = *peer;
        let (folder, target) = (self.scratch(name), self.scratch("peer-target"));
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = \"2024\"\n\n[workspace]\n\n\
             [profile.release]\nlto = true\ncodegen-units = 1\n\n[dependencies]\n{dependencies}\n"
        );
        write_files(&folder, &[("Cargo.toml", &manifest), ("src/main.rs", main)])?;
        cargo_build(&folder, &target, &["--quiet"])?;
        Ok(Job::new(release_binary(&target, name)))
    }
}
