//! A program that is built for one schema, to validate files with its compiled rules.

mod build;
mod cache;
mod call;
pub(crate) mod job;
#[cfg(test)]
mod serve;
mod wire;

use std::path::PathBuf;
use std::time::UNIX_EPOCH;
use std::{env, fs};

use express_codegen::Builder;

use self::build::Source;
use self::cache::{Cache, Key};
pub(crate) use self::call::Input;
use self::job::{Checked, Options, Progress, Unchecked};
use crate::diagnostics::Diagnostics;
use crate::progress::Spinner;
use crate::schemas::SchemaOptions;
use crate::status::Failure;

pub(crate) struct Checker(PathBuf);

impl Checker {
    /// The checker that an earlier run built for these schemas.
    pub(crate) fn cached(schemas: &SchemaOptions) -> Option<Self> {
        let cache = Cache::locate().ok().filter(Cache::has_checkers)?;
        cache.find(&inputs_key(schemas)?).map(Self)
    }

    /// Takes the checker for these schemas from the cache, building it first if need be.
    pub(crate) fn built(schemas: &SchemaOptions) -> Result<Self, Failure> {
        let cache = Cache::locate()?;
        let inputs = inputs_key(schemas);
        if let Some(checker) = inputs.as_ref().and_then(|inputs| cache.find(inputs)) {
            return Ok(Self(checker));
        }

        let compilation = schemas.compiler().lints(false).compile();
        let Some(form) = &compilation.long_form else {
            return Err(Diagnostics::of(&compilation).into_failure());
        };
        let generated = Builder::new().views(false).module_of(form).map_err(Failure::new)?;
        let source = Source::new(&generated);
        let checker = cache.checker(&source.key.name());
        if cache.sound_checker(&source.key.name()).is_none() {
            let title = format!(
                "building a checker for {}; this is done once, and takes minutes for a large schema",
                form[form.root].name.text
            );
            source.build(&cache, &Spinner::start(&title))?;
        }
        // A schema that was edited meanwhile may not be the one that was compiled.
        if let (Some(before), Some(after)) = (inputs, inputs_key(schemas))
            && before.name() == after.name()
        {
            cache.remember(&before, &source.key)?;
        }
        Ok(Self(checker))
    }

    pub(crate) fn run(
        &self,
        options: &Options,
        input: Input,
        progress: Progress,
    ) -> Result<Checked, Unchecked> {
        call::call(&self.0, options, input, progress)
    }
}

/// All that the checker's source depends on, found without parsing. The executable stands for the
/// compiler's version, so that not even a patched compiler is served another's checker; if it
/// generates the same source, it finds that checker by the source's key.
///
/// `None` if an input cannot be read, or can be read only once.
fn inputs_key(schemas: &SchemaOptions) -> Option<Key> {
    let mut key = Key::default();
    let executable = env::current_exe().ok()?;
    let metadata = fs::metadata(&executable).ok()?;
    let modified = metadata.modified().ok()?.duration_since(UNIX_EPOCH).ok()?;
    key.add(executable.as_os_str().as_encoded_bytes());
    key.add(format!("{} {} {modified:?}", env!("CARGO_PKG_VERSION"), metadata.len()));
    key.add(format!("{schemas:?}"));
    for path in schemas.compiler().inputs() {
        key.add(path.as_os_str().as_encoded_bytes());
        key.add(path.is_file().then(|| fs::read(&path).ok())??);
    }
    Some(key)
}
