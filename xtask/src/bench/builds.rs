//! What rustc takes, against the first release. Each build is timed once, in CPU seconds.

use std::fs;
use std::path::{Path, PathBuf};

use super::measure::{Job, Sample};
use super::table::Table;
use super::{Result, Run, cargo, release_binary, remove_folder, write_files};

const RELEASE: &str = "the first release";
const PACKAGE: &str = "bench-schema";

/// What a program for assemblies, colours and shapes reads.
const VIEWS: &str = "product,product_definition,product_definition_formation,\
    product_definition_shape,product_context,application_context,next_assembly_usage_occurrence,\
    shape_definition_representation,shape_representation,context_dependent_shape_representation,\
    item_defined_transformation,axis2_placement_3d,cartesian_point,direction,manifold_solid_brep,\
    closed_shell,advanced_face,face_bound,edge_loop,oriented_edge,edge_curve,vertex_point,plane,\
    circle,line,styled_item,presentation_style_assignment,surface_style_usage,fill_area_style,\
    colour_rgb";

impl Run {
    /// The source of the first release.
    fn released_source(&self, work: &str, table: &mut Table) -> Result<Option<PathBuf>> {
        let Some(commit) = table.given(self.options.release.as_ref(), "--release", work) else {
            return Ok(None);
        };
        let (scratch, folder) = (&self.options.scratch, self.scratch(&format!("release-{commit}")));
        if !folder.join("Cargo.toml").exists() {
            remove_folder(&folder)?;
            let clone = Job::new("git").args(["clone", "--no-checkout"]);
            clone.arg(crate::workspace()).arg(&folder).run(scratch)?;
            Job::new("git").arg("-C").arg(&folder).args(["checkout", commit]).run(scratch)?;
        }
        Ok(Some(folder))
    }

    /// Builds the first release's command, unless it is built.
    pub(super) fn released_command(&self, work: &str, table: &mut Table) -> Result<Option<Job>> {
        let Some(source) = self.released_source(work, table)? else { return Ok(None) };
        let target = self.scratch("release-target");
        self.cargo(&["build", "--release", "--package", "expressc"], &source, &target)?;
        Ok(Some(Job::new(release_binary(&target, "expressc"))))
    }

    pub(super) fn first_build(&self, table: &mut Table) -> Result<()> {
        const WORK: &str = "First build of the command, CPU time";
        let Some(released) = self.released_source(WORK, table)? else { return Ok(()) };
        let build = |source: &Path, target: &str| {
            remove_folder(&self.scratch(target))?;
            self.cargo(
                &["build", "--release", "--package", "expressc"],
                source,
                &self.scratch(target),
            )
        };
        let ours = build(crate::workspace(), "own-target")?;
        table.compare(WORK, &ours, (RELEASE, &build(&released, "release-target")?), Some(1.2));
        Ok(())
    }

    pub(super) fn build_script(&self, table: &mut Table) -> Result<()> {
        const WORK: &str =
            "First build of a program whose build script compiles a tiny schema, CPU time";
        let Some(released) = self.released_source(WORK, table)? else { return Ok(()) };
        let build = |source: &Path| {
            let folder = self.scratch("tiny");
            remove_folder(&folder)?;
            let manifest = format!(
                "[package]\nname = \"tiny\"\nedition = \"2024\"\n\n[workspace]\n\n\
                 [dependencies]\nexpress-runtime.path = {:?}\n\n\
                 [build-dependencies]\nexpress-codegen.path = {:?}\n",
                source.join("runtime"),
                source.join("codegen"),
            );
            let schema =
                "SCHEMA tiny; ENTITY bolt; size : REAL; WHERE size > 0; END_ENTITY; END_SCHEMA;";
            let script = "fn main() { express_codegen::compile(\"tiny.exp\").unwrap(); }";
            let main = "pub mod tiny { express_runtime::include_schema!(\"tiny\"); } fn main() {}";
            write_files(
                &folder,
                &[
                    ("Cargo.toml", &manifest),
                    ("tiny.exp", schema),
                    ("build.rs", script),
                    ("src/main.rs", main),
                ],
            )?;
            fs::copy(source.join("Cargo.lock"), folder.join("Cargo.lock"))?;
            self.cargo(&["build"], &folder, &folder.join("target"))
        };
        table.compare(WORK, &build(crate::workspace())?, (RELEASE, &build(&released)?), Some(0.6));
        Ok(())
    }

    pub(super) fn cargo_check(&self, table: &mut Table) -> Result<()> {
        const WORK: &str = "`cargo check` of the AP242 edition 2 crate, CPU time";
        let Some(schema) = self.long_form("ap242e2", WORK, table) else { return Ok(()) };
        let Some(released) = self.released_command(WORK, table)? else { return Ok(()) };
        let theirs = self.check_crate(released.arg("gen").arg(&schema))?;
        for (work, options, most) in [
            (WORK, &[][..], 0.9),
            ("The same with `--read-only`", &["--read-only"], 0.6),
            ("The same with `--views` of 30 entities", &["--views", VIEWS], 0.33),
        ] {
            let ours = self.check_crate(self.expressc("gen").arg(&schema).args(options))?;
            table.compare(work, &ours, ("the first release's whole crate", &theirs), Some(most));
        }
        Ok(())
    }

    /// Times the check of a new crate. The runtime and its dependencies do not count.
    fn check_crate(&self, generate: Job) -> Result<Sample> {
        let (folder, target) = (self.scratch("crate"), self.scratch("crate-target"));
        remove_folder(&folder)?;
        let generate = generate.args(["--name", PACKAGE, "--out"]).arg(&folder);
        generate.may_exit_with(0).run(&self.options.scratch)?;
        self.cargo(&["check", "--package", "express-runtime"], &folder, &target)?;
        self.cargo(&["clean", "--package", PACKAGE], &folder, &target)?;
        self.cargo(&["check"], &folder, &target)
    }

    /// The sample's time is that of all cores together.
    pub(super) fn cargo(&self, words: &[&str], package: &Path, target: &Path) -> Result<Sample> {
        let job =
            Job::new(cargo()).args(words).arg("--manifest-path").arg(package.join("Cargo.toml"));
        let sample = job.arg("--target-dir").arg(target).run(&self.options.scratch)?;
        Ok(Sample { seconds: sample.cpu_seconds, ..sample })
    }
}
