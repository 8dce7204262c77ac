//! The findings that a user has accepted, known by what a new export of the same model keeps.
//!
//! Stored baselines hold the digests that are made here, so those must never change within a version.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use express_runtime::validate::{Finding, Report, Severity};
use express_runtime::{InstanceIndex, Logical, Population, Value};
use serde_json::json;
use xxhash_rust::xxh3::xxh3_64;

use crate::output;
use crate::status::Failure;

const MARKER: &str = "expressc_baseline";
const VERSION: u64 = 1;
/// How many references are followed from an instance that has no `GlobalId`.
const DEPTH: u8 = 2;

/// The fields of an entry that say which finding it is.
const FIELDS: [&str; 4] = ["check", "entity", "attribute", "instance"];
type Key = [String; 4];
/// How often each finding is known, in each file.
type Files = BTreeMap<String, BTreeMap<Key, u64>>;

#[derive(Default)]
pub(crate) struct Baseline {
    known: Option<Files>,
    /// Where to write all that is found, and what that is so far.
    new: Option<(PathBuf, Files)>,
    /// Whether the run is on one file, which may then have a new name.
    is_single: bool,
}

impl Baseline {
    pub(crate) fn new(
        read: Option<&Path>,
        write: Option<PathBuf>,
        is_single: bool,
    ) -> Result<Self, Failure> {
        let known = read.map(|path| load(path).map_err(Failure::at(path))).transpose()?;
        // A slip of the shell must not put a baseline in place of a model.
        if let Some(path) = write
            .as_ref()
            .filter(|it| fs::metadata(it).is_ok_and(|it| it.is_file() && it.len() > 0))
        {
            load(path)
                .map_err(|cause| Failure::at(path)(format!("{cause}, so it is not replaced")))?;
        }
        Ok(Self { known, new: write.map(|path| (path, Files::new())), is_single })
    }

    pub(super) fn is_in_use(&self) -> bool {
        self.known.is_some() || self.new.is_some()
    }

    /// Takes what is known out of a report, and says how much that was.
    pub(super) fn apply(
        &mut self,
        path: &Path,
        report: &mut Report,
        population: Option<&Population>,
    ) -> usize {
        if !self.is_in_use() {
            return 0;
        }
        let name = path.to_string_lossy().replace('\\', "/").trim_start_matches("./").to_owned();
        let mut left = self.known_of(&name).cloned().unwrap_or_default();
        let mut found = self.new.as_mut().map(|(_, files)| files.entry(name).or_default());
        let (findings, mut digests) = (report.findings_mut(), BTreeMap::new());
        let before = findings.len();
        findings.retain(|finding| {
            // A file that cannot be read at all has not been checked, and that is never acceptable.
            let is_unread =
                population.is_none() && finding.kind == express_runtime::validate::Kind::Syntax;
            if !matches!(finding.severity, Severity::Violation | Severity::Warning)
                || is_unread && before == 1
            {
                return true;
            }
            let key = key(finding, population, &mut digests);
            if let Some(found) = &mut found {
                *found.entry(key).or_default() += 1;
                return false;
            }
            left.get_mut(&key).filter(|it| **it > 0).map(|count| *count -= 1).is_none()
        });
        before - findings.len()
    }

    /// By the path, or else by a name that only one file has, or else as the only file.
    fn known_of(&self, path: &str) -> Option<&BTreeMap<Key, u64>> {
        let files = self.known.as_ref()?;
        let only = |is_meant: &dyn Fn(&str) -> bool| {
            let mut all = files.iter().filter(|(path, _)| is_meant(path));
            all.next().filter(|_| all.next().is_none()).map(|(_, findings)| findings)
        };
        let namesake = || only(&|other| other.rsplit('/').next() == path.rsplit('/').next());
        files.get(path).or_else(namesake).or_else(|| only(&|_| self.is_single))
    }

    /// One finding stands on each line, in a fixed order, so that a review shows what changed.
    pub(crate) fn finish(self) -> Result<(), Failure> {
        let Some((path, files)) = self.new else { return Ok(()) };
        let entry = |(key, count): (&Key, &u64)| {
            let fields = FIELDS.iter().zip(key).filter(|(_, value)| !value.is_empty());
            let fields: String =
                fields.map(|(name, value)| format!("\"{name}\": {}, ", json!(value))).collect();
            format!("\n    {{{fields}\"count\": {count}}}")
        };
        let file = |(name, findings): (&String, &BTreeMap<Key, u64>)| {
            format!(
                "\n  {}: [{}\n  ]",
                json!(name),
                findings.iter().map(entry).collect::<Vec<_>>().join(",")
            )
        };
        let all = files.iter().map(file).collect::<Vec<_>>().join(",");
        output::replace_file(
            &path,
            format!("{{\"{MARKER}\": {VERSION}, \"files\": {{{all}\n}}}}\n").as_bytes(),
        )?;
        let count = files.values().flat_map(BTreeMap::values).sum::<u64>() as usize;
        output::note(format_args!(
            "wrote {} to {}",
            output::count(count, "finding"),
            output::shown(&path)
        ));
        Ok(())
    }
}

fn load(path: &Path) -> Result<Files, String> {
    let text = express_parser::source::decode(&fs::read(path).map_err(|cause| cause.to_string())?);
    let document: serde_json::Value =
        serde_json::from_str(&text).map_err(|cause| format!("this is not a baseline: {cause}"))?;
    match document[MARKER].as_u64() {
        Some(VERSION) => {}
        Some(later) => {
            return Err(format!("this baseline is of version {later}, from a later expressc"));
        }
        None => return Err("this is not a baseline".to_owned()),
    }
    let findings = |entries: &serde_json::Value| {
        let mut counts = BTreeMap::<Key, u64>::new();
        for entry in entries.as_array()? {
            let count = counts
                .entry(FIELDS.map(|name| entry[name].as_str().unwrap_or_default().to_owned()))
                .or_default();
            *count = count.saturating_add(entry["count"].as_u64()?);
        }
        Some(counts)
    };
    let files = document["files"].as_object().and_then(|files| {
        files.iter().map(|(name, entries)| Some((name.clone(), findings(entries)?))).collect()
    });
    files.ok_or_else(|| {
        "the baseline is damaged: each file needs a list of findings, each with a count".to_owned()
    })
}

type Digests = BTreeMap<(InstanceIndex, u8), u64>;

fn key(finding: &Finding, population: Option<&Population>, digests: &mut Digests) -> Key {
    let global_id = finding.title.as_ref().and_then(|title| title.global_id.clone());
    let instance = global_id.or_else(|| {
        let (population, id) = population.zip(finding.instance)?;
        Some(format!("{:016x}", digest(population, population.find(id)?, DEPTH, digests)))
    });
    let (entity, attribute) =
        (finding.entity.clone(), finding.attribute.map(str::to_ascii_lowercase));
    [Some(finding.check().to_owned()), entity, attribute, instance].map(Option::unwrap_or_default)
}

/// Of a record and of those that it refers to, but not of their numbers.
fn digest(
    population: &Population,
    instance: InstanceIndex,
    depth: u8,
    digests: &mut Digests,
) -> u64 {
    if let Some(&known) = digests.get(&(instance, depth)) {
        return known;
    }
    let mut bytes = population.keywords(instance).collect::<Vec<_>>().join("+").into_bytes();
    for value in population.values(instance) {
        bytes.extend(of_value(population, &value, depth, digests).to_le_bytes());
    }
    *digests.entry((instance, depth)).or_insert(xxh3_64(&bytes))
}

fn of_value(population: &Population, value: &Value, depth: u8, digests: &mut Digests) -> u64 {
    let named = |name: &str| xxh3_64(name.to_ascii_uppercase().as_bytes());
    let mut inner = |value: &Value| of_value(population, value, depth, digests);
    match value {
        Value::Integer(integer) => xxh3_64(&(*integer as f64).to_le_bytes()),
        Value::Real(real) => xxh3_64(&(real + 0.0).to_le_bytes()),
        Value::String(text) | Value::External(text) => xxh3_64(text.as_bytes()),
        Value::Binary(binary) => named(&binary.to_string()),
        Value::Logical(Logical::True) => named("T"),
        Value::Logical(Logical::False) => named("F"),
        Value::Logical(Logical::Unknown) => named("U"),
        Value::Item(item) => named(item.name()),
        Value::ForeignItem(name) => named(name),
        Value::Typed(defined, value) => named(defined.name()) ^ inner(value),
        Value::ForeignTyped(name, value) => named(name) ^ inner(value),
        // An exporter may write the instances of a set in any order.
        Value::List(all) if all.iter().all(|it| matches!(it, Value::Instance(_))) => {
            all.iter().fold(1, |sum: u64, it| sum.wrapping_add(inner(it)))
        }
        Value::List(all) => {
            xxh3_64(&Vec::from_iter(all.iter().flat_map(|it| inner(it).to_le_bytes())))
        }
        Value::Instance(index) if depth > 0 => digest(population, *index, depth - 1, digests),
        Value::Instance(_) | Value::Dangling(_) => named("#"),
        _ => 0,
    }
}
