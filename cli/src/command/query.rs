//! `expressc query`

use std::path::PathBuf;

use express_dynamic::LoadedSchema;
use express_parser::Question;
use express_runtime::validate::{Place, Printable};
use express_runtime::{Logical, Population, Value, eval};
use serde_json::json;

use crate::checker::job::Options;
use crate::diagnostics::Diagnostics;
use crate::library::identity::Identity;
use crate::output::{self, Format};
use crate::status::{Failure, Outcome, Status};
use crate::validation::choice::{Choice, ChoiceOptions};
use crate::validation::source::Source;

#[derive(clap::Args)]
#[command(after_help = "Exit status: 0 there is a value, be it FALSE; 2 there is none to rely on.")]
pub(crate) struct Query {
    /// A Part 21 file, or - for standard input
    file: PathBuf,
    /// EXPRESS, as in a global rule: an entity stands for its instances, and #12 for one
    #[arg(allow_hyphen_values = true)]
    expression: String,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// The encoding of raw bytes in strings, such as gbk, shift_jis or windows-1251
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// A table of short entity names, with LONG,SHORT on each line
    #[arg(long, value_name = "FILE")]
    short_names: Option<PathBuf>,
    #[command(flatten)]
    choice: ChoiceOptions,
}

impl Query {
    pub(crate) fn run(self) -> Outcome {
        let Self { file, expression, format, encoding, short_names, choice } = self;
        let (choice, question) = (Choice::new(choice)?, Question::new(&expression));
        let mut source = Source::open(&file).map_err(Failure::at(&file))?;
        let wanted = Identity::named_by(&source.header);
        let candidate = &choice.candidates[choice.of(&wanted)];
        let advise = || {
            if let Some(own) = wanted.first().filter(|_| candidate.schemas.is_none()) {
                output::note(format_args!(
                    "note: the bundled schemas were used, and the file is for {own}; {}",
                    choice.advice(&wanted)
                ));
            }
        };

        let compilation = candidate.compiler().question(question.clone()).compile();
        if compilation.long_form.is_some() {
            Diagnostics::of(&compilation).note_all();
        }
        let schema = LoadedSchema::of_compilation(compilation, true).map_err(|error| {
            let failure = Diagnostics::of(error.compilation()).into_failure();
            advise();
            Failure::new("the expression could not be compiled")
                .with_diagnostics(failure.diagnostics)
        })?;
        let options = Options {
            encoding,
            short_names,
            jobs: crate::threads::affordable(None),
            ..Options::default()
        };
        let reader = options.reader(schema.tables()).map_err(Failure::new)?;
        let content = source.content().map_err(Failure::at(&file))?.0;
        let population = reader.read(content).map_err(Failure::at(&file))?;
        if let Some(fault) = population.faults().iter().find(|it| it.cause.loses_data()) {
            output::warning(&format!(
                "{}: not all of it could be read: {fault}",
                output::shown(&file)
            ));
        }

        let instance = |&id: &u64| {
            population
                .find(id)
                .map(Value::Instance)
                .ok_or_else(|| Failure::at(&file)(format!("there is no #{id}")))
        };
        let instances: Vec<_> =
            question.instances().iter().map(instance).collect::<Result<_, _>>()?;
        let function =
            schema.tables().function(Question::FUNCTION).expect("the question is in the schema");
        let value = eval::call(&population, function, &instances).map_err(|reason| {
            advise();
            Failure::new(format_args!("the value is undecided: {reason}"))
        })?;
        match format {
            Format::Text => output::print(lines(&population, &value))?,
            Format::Json => output::print_json(&json!({ "value": json(&population, &value) }))?,
        }
        Ok(Status::Fine)
    }
}

/// Instances get a line each, with what they are called.
fn lines(population: &Population, value: &Value) -> String {
    match value {
        Value::Instance(index) => format!("{}\n", Place::of(population, *index)),
        Value::List(all)
            if !all.is_empty() && all.iter().all(|it| matches!(it, Value::Instance(_))) =>
        {
            all.iter().map(|it| lines(population, it)).collect()
        }
        _ => text(population, value) + "\n",
    }
}

fn text(population: &Population, value: &Value) -> String {
    let list = |all: &mut dyn Iterator<Item = &Value>| {
        all.map(|it| text(population, it)).collect::<Vec<_>>().join(", ")
    };
    match value {
        Value::Integer(integer) => integer.to_string(),
        Value::Real(real) => format!("{real:?}"),
        Value::Logical(logical) => logical.to_string(),
        Value::String(text) => format!("'{}'", Printable(&text.replace('\'', "''"))),
        Value::Binary(binary) => binary.to_string(),
        Value::Item(item) => item.to_string(),
        Value::Instance(index) => format!("#{}", population.id(*index)),
        Value::Typed(_, inner) => text(population, inner),
        Value::List(all) => format!("[{}]", list(&mut all.iter())),
        Value::Constructed(built) => {
            let parts = built.entities().iter().map(|entity| {
                format!(
                    "{entity}({})",
                    list(&mut entity.stored_attributes().filter_map(|it| built.get(it)))
                )
            });
            parts.collect::<Vec<_>>().join(" || ")
        }
        _ => "?".to_owned(),
    }
}

fn json(population: &Population, value: &Value) -> serde_json::Value {
    match value {
        Value::Integer(integer) => json!(integer),
        Value::Real(real) => json!(real),
        Value::Logical(Logical::Unknown) => json!({ "logical": "unknown" }),
        Value::Logical(logical) => json!(*logical == Logical::True),
        Value::String(text) => json!(text),
        Value::Binary(binary) => json!({ "binary": binary.to_string().trim_start_matches('%') }),
        Value::Item(item) => json!({ "item": item.name().to_ascii_lowercase() }),
        Value::Instance(index) => {
            let Place { id, entity, line, title, .. } = Place::of(population, *index);
            json!({ "instance": id, "entity": entity, "line": line, "name": title.name, "global_id": title.global_id })
        }
        Value::Typed(_, inner) => json(population, inner),
        Value::List(all) => all.iter().map(|it| json(population, it)).collect(),
        Value::Constructed(built) => {
            let attributes = built.entities().iter().flat_map(|entity| entity.stored_attributes());
            let values = attributes.filter_map(|it| {
                Some((it.name().to_ascii_lowercase(), json(population, built.get(it)?)))
            });
            let entities = built.entities().iter().map(|it| it.name().to_ascii_lowercase());
            json!({ "entities": entities.collect::<Vec<_>>(), "attributes": values.collect::<serde_json::Map<_, _>>() })
        }
        _ => serde_json::Value::Null,
    }
}
