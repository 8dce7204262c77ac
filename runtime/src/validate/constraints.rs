//! The checks that come after the structural pass, since they must know which values are broken.

use std::ops::Range;
use std::sync::OnceLock;

use super::inverse::{self, Inverse};
use super::parallel::{Queue, chunks};
use super::rules::{self, Judge};
use super::structure::Structure;
use super::subject::Subject;
use super::unique::{self, Unique};
use super::{Finding, Kind, Severity};
use crate::eval::{STACK_SIZE, chunk_size};
use crate::schema::Rule;
use crate::{InstanceIndex, Population};

/// Each is done from a clean slate, so its findings do not depend on which thread takes it.
enum Task {
    Global(&'static Rule),
    Unique(Unique),
    Inverse(Inverse),
    /// Places in the order of ids.
    Instances(Range<usize>),
}

/// Returns how many times a rule was evaluated.
pub(super) fn check(
    subject: &Subject,
    structure: &Structure,
    jobs: usize,
    on_progress: &(dyn Fn(f64) + Sync),
    findings: &mut Vec<Finding>,
) -> usize {
    let undecided = |message: &str| Finding::new(Severity::Undecided, Kind::Where, message);
    if !subject.population.schema().has_rules() && subject.selection.has_kind(Kind::Where) {
        findings.push(undecided("no WHERE or global rule was checked, as none was compiled in"));
    }
    let tasks = tasks(subject);
    let by_id = OnceLock::new();
    let by_id = |place: usize| match subject.population.is_in_id_order {
        true => InstanceIndex::new(place),
        false => by_id.get_or_init(|| in_id_order(subject.population))[place],
    };
    let results = Queue::new(&tasks, on_progress).on_new_threads(jobs, STACK_SIZE, |queue| {
        let mut judge = Judge::new(subject, &structure.soundness);
        queue.drain(|task| {
            let findings = match task {
                Task::Global(rule) => judge.global(rule),
                Task::Unique(unique) if unique.is_stored(subject.population) => {
                    unique.check_stored(subject, &structure.soundness)
                }
                Task::Unique(unique) => unique.check_computed(subject, judge.fresh_context()),
                Task::Inverse(inverse) => inverse.check(subject, structure),
                Task::Instances(range) => judge.instances(range.clone().map(by_id)),
            };
            (findings, judge.take_evaluations())
        });
    });
    let results = results.unwrap_or_else(|cause| {
        let message = format!("no rule was checked, as no thread could be started: {cause}");
        vec![(vec![undecided(&message)], 0)]
    });
    let evaluations = results.iter().map(|(_, evaluations)| evaluations).sum();
    findings.extend(results.into_iter().flat_map(|(findings, _)| findings));
    evaluations
}

fn in_id_order(population: &Population) -> Vec<InstanceIndex> {
    let mut all: Vec<_> = (0..population.index_bound()).map(InstanceIndex::new).collect();
    population.sort_by_id(&mut all);
    all
}

/// Those that cannot be split come first, so that no thread is left alone with one at the end.
fn tasks(subject: &Subject) -> Vec<Task> {
    let population = subject.population;
    let selected = population.schema().rules().iter().filter(|it| rules::is_selected(subject, it));
    let (global, local): (Vec<&Rule>, _) = selected.partition(|it| rules::kind(it) == Kind::Global);

    let mut tasks: Vec<_> = global.into_iter().map(Task::Global).collect();
    tasks.extend(unique::selected(subject).into_iter().map(Task::Unique));
    tasks.extend(inverse::selected(subject).into_iter().map(Task::Inverse));
    if !local.is_empty() || rules::checks_derived_types(subject) {
        let size = chunk_size(population.len());
        tasks.extend(chunks(population.index_bound(), size).map(Task::Instances));
    }
    tasks
}
