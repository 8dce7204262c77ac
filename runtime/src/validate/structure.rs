//! The one pass over all instances that checks each against its entities' attributes.

use std::collections::BTreeMap;
use std::ops::Range;

use super::parallel::{Queue, chunks};
use super::plan::{Expectation, Plan};
use super::references::{Dangling, Marks, Target, each_reference, report_dangling};
use super::subject::Subject;
use super::values::ValueChecker;
use super::wording::{Count, abridged, series};
use super::{Finding, Kind, Severity};
use crate::InstanceIndex;
use crate::eval::Soundness;
use crate::schema::{Attribute, Entity};
use crate::store::Cell;

/// Instances in one task: enough to be worth a thread.
const CHUNK: usize = 8192;

/// What the later checks must know of the pass.
pub(super) struct Structure {
    pub(super) soundness: Soundness,
    pub(super) marks: Marks,
    /// What the missing instances should have been, each once; `None` where nothing tells.
    pub(super) missing: Vec<Option<&'static Entity>>,
}

/// What the pass found in some of the instances, in their order.
#[derive(Default)]
struct Harvest {
    findings: Vec<Finding>,
    broken: Vec<(InstanceIndex, usize)>,
    dangling: Vec<Dangling>,
    /// How many foreign instances there are of each form.
    foreign: BTreeMap<usize, usize>,
}

pub(super) fn check(subject: &Subject, jobs: usize, findings: &mut Vec<Finding>) -> Structure {
    let population = subject.population;
    let plans: Vec<_> = population.forms().iter().map(|form| Plan::new(subject, form)).collect();
    let marks = Marks::new(population);
    let tasks: Vec<_> = chunks(population.index_bound(), CHUNK).collect();
    let harvests = Queue::new(&tasks, &|_| ()).map(jobs, |range| {
        let values = ValueChecker::new(subject, &marks);
        Pass { subject, marks: &marks, values, harvest: Harvest::default() }.run(range, &plans)
    });

    let mut all = Harvest::default();
    for harvest in harvests {
        findings.extend(harvest.findings);
        all.broken.extend(harvest.broken);
        all.dangling.extend(harvest.dangling);
        for (form, count) in harvest.foreign {
            *all.foreign.entry(form).or_default() += count;
        }
    }
    report_dangling(subject, &all.dangling, findings);
    let is_whole = all.dangling.is_empty() && !subject.is_truncated;
    if !subject.is_strict && !all.foreign.is_empty() {
        // Such a file is for a larger schema, in which other entities may stand alone.
        report_foreign(subject, &all.foreign, findings);
    } else if is_whole && plans.iter().any(|plan| plan.is_dependent) {
        report_alone(subject, &plans, &marks, findings);
    }

    let mut missing: Vec<_> = all.dangling.iter().map(Dangling::entity).collect();
    missing.sort_unstable_by_key(|entity| entity.map(Entity::index));
    missing.dedup();
    Structure { soundness: Soundness::new(all.broken), marks, missing }
}

struct Pass<'a> {
    subject: &'a Subject<'a>,
    marks: &'a Marks,
    values: ValueChecker<'a>,
    harvest: Harvest,
}

impl Pass<'_> {
    fn run(mut self, range: &Range<usize>, plans: &[Plan]) -> Harvest {
        let population = self.subject.population;
        for index in range.clone().map(InstanceIndex::new) {
            let plan = &plans[population.form_id(index).get()];
            for fault in &plan.faults {
                self.subject.report(index, fault.clone(), &mut self.harvest.findings);
            }
            let cells = population.cells(index);
            match &plan.slots {
                Some(slots) => {
                    for (position, (&cell, expected)) in cells.iter().zip(slots).enumerate() {
                        if expected.usual.accepts(cell, population, self.marks) {
                            continue;
                        }
                        self.values.attribute(cell, expected);
                        if self.values.is_broken || !self.values.faults.is_empty() {
                            self.record(index, position, cell, expected);
                        }
                    }
                }
                None => self.untyped(index, cells),
            }
            for &position in &plan.missing {
                self.harvest.broken.push((index, position));
            }
        }
        self.harvest
    }

    #[cold]
    fn record(&mut self, index: InstanceIndex, position: usize, cell: Cell, slot: &Expectation) {
        for mut fault in self.values.faults.drain(..) {
            fault.attribute = Some(slot.attribute.name());
            fault.message.insert_str(0, slot.attribute.name());
            self.subject.report(index, fault, &mut self.harvest.findings);
        }
        if self.values.is_broken {
            self.harvest.broken.push((index, position));
        }
        if self.values.is_broken || slot.is_derived {
            self.obscure(index, cell, Some(slot.attribute));
        }
    }

    fn untyped(&mut self, index: InstanceIndex, cells: &[Cell]) {
        let population = self.subject.population;
        let form = population.form(index);
        if form.combination().is_none() && !form.parts().is_empty() && !form.is_aside() {
            *self.harvest.foreign.entry(population.form_id(index).get()).or_default() += 1;
        }
        let known = self.harvest.dangling.len();
        cells.iter().for_each(|&cell| self.obscure(index, cell, None));
        // What looks like a reference in a record that could not be read may be none.
        if population.is_broken(index) {
            self.harvest.dangling.truncate(known);
        }
    }

    /// Notes the references in a value that no type vouches for.
    fn obscure(&mut self, user: InstanceIndex, cell: Cell, attribute: Option<&'static Attribute>) {
        each_reference(self.subject.population, cell, &mut |target| match target {
            Target::Instance(index) => self.marks.mark_used_obscurely(index),
            Target::Missing(id) => self.harvest.dangling.push(Dangling { id, user, attribute }),
        });
    }
}

/// One finding for all the instances whose entities the schema lacks.
fn report_foreign(subject: &Subject, by_form: &BTreeMap<usize, usize>, to: &mut Vec<Finding>) {
    if !subject.selection.has_kind(Kind::UnknownEntity) || !subject.selection.entities.is_empty() {
        return;
    }
    let population = subject.population;
    let mut by_name = BTreeMap::<&str, usize>::new();
    for (&form, count) in by_form {
        for part in population.forms()[form].parts().iter().filter(|part| part.entity.is_none()) {
            *by_name.entry(&part.name).or_default() += count;
        }
    }
    let mut names: Vec<_> = by_name.into_iter().collect();
    names.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    let message = format!(
        "{} not checked, of {} outside the schema: {}",
        Count(by_form.values().sum(), "instance"),
        Count(names.len(), "entity"),
        series(names.iter().map(|(name, _)| abridged(name, 80).to_ascii_lowercase()), "and", 2),
    );
    to.push(Finding::new(Severity::Warning, Kind::UnknownEntity, message));
}

fn report_alone(subject: &Subject, plans: &[Plan], marks: &Marks, to: &mut Vec<Finding>) {
    let population = subject.population;
    let schema = population.schema().name();
    for index in population.indices() {
        if !marks.is_used(index) && plans[population.form_id(index).get()].is_dependent {
            let message = format!(
                "nothing refers to it, but {schema} has its entity only for other instances to use"
            );
            subject.report(
                index,
                Finding::new(Severity::Warning, Kind::ImplicitEntity, message),
                to,
            );
        }
    }
}
