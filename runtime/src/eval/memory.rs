//! The results that are remembered within a chunk.

use rustc_hash::FxHashMap;

use super::Operand;
use super::reason::Cause;
use crate::InstanceIndex;

/// Instances that are near each other in the file are mostly asked about together.
const PAGE: usize = 256;

/// What a remembered result is of. Declarations are given by their indices.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Subject {
    Function(u32),
    Derivation(u32),
    Gathered(u32),
    /// The instances that made a difference to a call with the probe among its arguments.
    Probed(u32),
    Role {
        entity: u32,
        attribute: u32,
    },
    TypesOfForm(u32),
    TypesOfShape(u32),
    Users,
    UntypedUsers,
    Soundness(u32),
    /// A copy of an aggregate in the population, which can have a hash index.
    Copy,
}

/// A value, and the doubt that computing it raised.
pub(super) type Outcome = (Operand, Option<Cause>);

/// A subject and its arguments, with `?` for those that it does not have.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Question(pub(super) Subject, pub(super) [Operand; 2]);

/// A position in [`Memory::outcomes`] from 1, or 0 for none.
type Entry = u32;
type Pages = Vec<Option<Box<[Entry; PAGE]>>>;

#[derive(Default)]
pub(super) struct Memory {
    outcomes: Vec<Outcome>,
    /// The questions that vary in one instance, which are nearly all, need no hashing of it.
    by_instance: FxHashMap<Table, Pages>,
    others: FxHashMap<Question, Entry>,
    pub(super) constants: FxHashMap<&'static str, Outcome>,
    /// In bytes.
    size: usize,
}

/// A subject, and which of its arguments is the instance, in one word that is quick to hash.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Table(u64);

/// Which argument is the instance, and whether the other is the probe.
enum Varying {
    Only,
    BeforeProbe,
    AfterProbe,
}

impl Table {
    #[inline(always)]
    fn new(subject: Subject, varying: Varying) -> Option<Self> {
        let (kind, index) = match subject {
            Subject::Function(index) => (0, index.into()),
            Subject::Derivation(index) => (1, index.into()),
            Subject::Gathered(index) => (2, index.into()),
            Subject::Probed(index) => (3, index.into()),
            Subject::Role { entity, attribute } if entity < 1 << 24 => {
                (4, u64::from(entity) << 32 | u64::from(attribute))
            }
            Subject::Users => (5, 0),
            Subject::UntypedUsers => (6, 0),
            _ => return None,
        };
        Some(Self(index << 8 | kind << 2 | varying as u64))
    }
}

impl Question {
    pub(super) fn about(subject: Subject, instance: Operand) -> Self {
        Self(subject, [instance, Operand::INDETERMINATE])
    }

    #[inline(always)]
    fn varying(&self) -> Option<(Table, InstanceIndex)> {
        let (varying, instance) = match self.1 {
            [instance, Operand::INDETERMINATE] => (Varying::Only, instance),
            [instance, Operand::PROBE] => (Varying::BeforeProbe, instance),
            [Operand::PROBE, instance] => (Varying::AfterProbe, instance),
            _ => return None,
        };
        Table::new(self.0, varying).zip(instance.as_instance())
    }
}

impl Memory {
    #[inline(always)]
    pub(super) fn get(&self, question: &Question) -> Option<Outcome> {
        let entry = match question.varying() {
            Some((table, index)) => {
                self.by_instance.get(&table)?.get(index.get() / PAGE)?.as_ref()?[index.get() % PAGE]
            }
            None => self.other(question)?,
        };
        Some(self.outcomes[entry.checked_sub(1)? as usize])
    }

    #[inline(never)]
    fn other(&self, question: &Question) -> Option<Entry> {
        self.others.get(question).copied()
    }

    pub(super) fn insert(&mut self, question: Question, outcome: Outcome) {
        if self.outcomes.last() != Some(&outcome) {
            self.outcomes.push(outcome);
            self.size += size_of::<Outcome>();
        }
        let entry = self.outcomes.len() as Entry;
        let Some((table, index)) = question.varying() else {
            self.size += 2 * size_of::<Question>();
            self.others.insert(question, entry);
            return;
        };
        let (pages, number) = (self.by_instance.entry(table).or_default(), index.get() / PAGE);
        if pages.len() <= number {
            pages.resize(number + 1, None);
        }
        let page = pages[number].get_or_insert_with(|| {
            self.size += size_of::<[Entry; PAGE]>();
            Box::new([0; PAGE])
        });
        page[index.get() % PAGE] = entry;
    }

    /// In operands.
    pub(super) fn size(&self) -> usize {
        self.size / size_of::<Operand>()
    }
}
