//! The checks that come after the structural pass, since they must know which values are broken.

use super::Finding;
use super::inverse::{self, Inverse};
use super::parallel::Queue;
use super::structure::Structure;
use super::subject::Subject;
use super::unique::{self, Unique};

enum Task {
    Unique(Unique),
    Inverse(Inverse),
}

/// Returns how many times a rule was evaluated.
pub(super) fn check(
    subject: &Subject,
    structure: &Structure,
    jobs: usize,
    on_progress: &(dyn Fn(f64) + Sync),
    findings: &mut Vec<Finding>,
) -> usize {
    let mut tasks: Vec<_> = unique::selected(subject).into_iter().map(Task::Unique).collect();
    tasks.extend(inverse::selected(subject).into_iter().map(Task::Inverse));
    let results = Queue::new(&tasks, on_progress).map(jobs, |task| match task {
        Task::Unique(unique) => unique.check_stored(subject, &structure.soundness),
        Task::Inverse(inverse) => inverse.check(subject, structure),
    });
    findings.extend(results.into_iter().flatten());
    0
}
