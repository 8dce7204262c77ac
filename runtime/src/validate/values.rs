//! Checks a stored value against its declared type.

use std::ops::RangeInclusive;

use super::equality::repeated;
use super::plan::Expectation;
use super::references::Marks;
use super::subject::Subject;
use super::usual::Usual;
use super::wording::{Count, series};
use super::{Finding, Kind, Severity, external};
use crate::schema::{Aggregate, DefinedType, Type, Underlying, Width};
use crate::store::{Cell, Data};
use crate::{InstanceIndex, Logical, Population};

/// Checks one attribute's value at a time.
pub(super) struct ValueChecker<'a> {
    subject: &'a Subject<'a>,
    population: &'a Population,
    marks: &'a Marks,
    /// At most one of each kind. Each message is to follow the name of the attribute.
    pub(super) faults: Vec<Finding>,
    /// Whether rules cannot rely on the value.
    pub(super) is_broken: bool,
    /// Whether the type in hand is that of a redeclaration. A value is written as the first
    /// declaration says: with the name of a type that only a select needs, or as a real.
    is_narrowed: bool,
}

impl<'a> ValueChecker<'a> {
    pub(super) fn new(subject: &'a Subject<'a>, marks: &'a Marks) -> Self {
        let (population, faults) = (subject.population, Vec::new());
        Self { subject, population, marks, faults, is_broken: false, is_narrowed: false }
    }

    #[inline]
    pub(super) fn attribute(&mut self, cell: Cell, expected: &Expectation) {
        self.is_broken = false;
        if expected.is_derived || cell == Cell::DERIVED || cell == Cell::ABSENT {
            return self.placeholder(cell, expected);
        }
        self.is_narrowed = expected.ty != expected.first_type;
        self.value(cell, expected.ty);
        for (position, &ty) in expected.other_types.iter().enumerate() {
            if !self.is_broken {
                self.is_narrowed =
                    position + 1 < expected.other_types.len() || expected.ty == expected.first_type;
                self.value(cell, ty);
            }
        }
    }

    fn placeholder(&mut self, cell: Cell, expected: &Expectation) {
        match (cell == Cell::DERIVED, expected.is_derived) {
            (true, true) => {}
            (false, true) => self.add(Severity::Warning, Kind::Derived, |subject| {
                let (entity, given) = (expected.attribute.entity(), subject.describe(cell));
                format!(" is derived in {entity}, so it should be * and not {given}")
            }),
            (true, false) if expected.may_be_derived => self.is_broken = true,
            (true, false) => {
                self.breaks(Kind::Derived, |_| " is not derived, so it cannot be *".into())
            }
            (false, false) if expected.is_optional => {}
            (false, false) => {
                self.breaks(Kind::Required, |_| " must have a value, but is $".into())
            }
        }
    }

    fn value(&mut self, cell: Cell, declared: Type) {
        let population = self.population;
        match (declared.resolved(), population.decode(cell)) {
            (ty @ (Type::Entity(_) | Type::Defined(_)), Data::Instance(index)) => {
                self.marks.mark_used(index);
                if !self.admits(ty, index) {
                    self.mismatch(cell, declared);
                }
            }
            (Type::Real | Type::Number, Data::Real(_) | Data::Integer(_))
            | (Type::Integer, Data::Integer(_))
            | (Type::Logical, Data::Logical(_))
            | (Type::Boolean, Data::Logical(Logical::True | Logical::False))
            | (Type::String(Width::Any), Data::Text(_)) => {}
            (Type::Integer, Data::Real(real)) if self.is_narrowed && real.fract() == 0.0 => {}
            (Type::Aggregate(aggregate), Data::List(list)) => {
                self.aggregate(population.list(list), aggregate);
            }
            (Type::String(width), Data::Text(text)) => {
                self.width(population.text(text).chars().count(), width, "character");
            }
            (Type::Binary(width), Data::Binary(bits)) => {
                self.width(population.text(bits).len(), width, "bit");
            }
            (Type::Defined(defined), Data::Item(item))
                if matches!(defined.underlying(),
                    Underlying::Enumeration(items) if items.contains(&item)) => {}
            (_, Data::Typed(named, inner)) if self.may_name(declared, named) => {
                let is_narrowed = std::mem::take(&mut self.is_narrowed);
                self.value(inner, Type::Defined(named));
                self.is_narrowed = is_narrowed;
                if is_narrowed && !self.is_broken && !declared.is_select() && !named.is_select() {
                    self.value(inner, declared);
                }
            }
            // Reported once for each missing instance.
            (_, Data::Dangling(_)) => self.is_broken = true,
            (_, Data::External(name)) => {
                self.is_broken = true;
                if let Some((kind, fault)) =
                    external::fault(self.subject, population.text(name), declared)
                {
                    self.breaks(kind, |subject| format!(" is {}{fault}", subject.describe(cell)));
                }
            }
            (Type::Generic | Type::GenericEntity, Data::Instance(index)) => {
                self.marks.mark_used(index);
            }
            (Type::Generic, Data::List(list)) => {
                population.list(list).iter().for_each(|&it| self.value(it, Type::Generic));
            }
            (Type::Generic, _) => {}
            _ => self.mismatch(cell, declared),
        }
    }

    /// `ty` is an entity, a select or an enumeration. Of an instance that the schema cannot type,
    /// nothing can be said.
    #[inline]
    fn admits(&self, ty: Type, index: InstanceIndex) -> bool {
        match (ty, self.population.combination(index)) {
            (Type::Entity(entity), Some(combination)) => combination.contains(entity),
            (Type::Defined(select), Some(combination)) => combination.is_selected_by(select),
            (Type::Defined(defined), None) => defined.is_select(),
            _ => true,
        }
    }

    /// Whether a value of the declared type may be written `NAMED(...)`.
    fn may_name(&self, declared: Type, named: &'static DefinedType) -> bool {
        match declared.resolved() {
            Type::Generic => true,
            Type::Defined(select) if select.is_select() => {
                let members = &self.population.schema().members(select).types;
                let has_name = !named.is_select() || named.renames_select();
                has_name && named.lineage().any(|it| members.contains(it.index()))
                    || self.is_narrowed && self.is_written_for(declared, named)
            }
            _ => self.is_narrowed && self.is_written_for(declared, named),
        }
    }

    /// Whether a value of a redeclared type may have `named` as its name in the first one's select.
    fn is_written_for(&self, declared: Type, named: &'static DefinedType) -> bool {
        let renames = |narrow: &'static DefinedType| narrow.lineage().any(|it| it == named);
        match declared {
            Type::Defined(defined) if defined.is_select() && !named.is_select() => {
                let schema = self.population.schema();
                let members = &schema.members(defined).types;
                schema.types().iter().any(|it| members.contains(it.index()) && renames(it))
            }
            Type::Defined(defined) => named.lineage().any(|it| it == defined) || renames(defined),
            _ => match (declared, Type::Defined(named).resolved()) {
                (Type::Integer, Type::Real | Type::Number) | (Type::Real, Type::Number) => true,
                (declared, named) => {
                    std::mem::discriminant(&declared) == std::mem::discriminant(&named)
                }
            },
        }
    }

    fn aggregate(&mut self, elements: &[Cell], aggregate: &'static Aggregate) {
        let element = aggregate.element();
        let usual = Usual::of(element);
        for (position, &cell) in elements.iter().enumerate() {
            if usual.accepts(cell, self.population, self.marks) {
                continue;
            }
            let known = self.faults.len();
            if cell != Cell::ABSENT {
                self.value(cell, element);
            } else if !aggregate.is_optional() {
                self.breaks(Kind::Required, |_| " must have a value, but is $".into());
            }
            for fault in &mut self.faults[known..] {
                fault.message.insert_str(0, &format!("[{}]", position + 1));
            }
        }

        if !aggregate.sizes().contains(&elements.len()) {
            self.add(Severity::Violation, Kind::Bounds, |_| {
                wrong_size(elements.len(), "element", aggregate.sizes())
            });
        }
        if aggregate.is_unique()
            && let Some(cell) = repeated(self.population, elements, element)
        {
            self.add(Severity::Violation, Kind::DuplicateElement, |subject| {
                format!(" holds {} twice, but its elements must differ", subject.describe(cell))
            });
        }
    }

    fn width(&mut self, len: usize, width: Width, unit: &str) {
        if !width.lengths().contains(&len) {
            self.add(Severity::Violation, Kind::Width, |_| wrong_size(len, unit, width.lengths()));
        }
    }

    #[cold]
    fn mismatch(&mut self, cell: Cell, declared: Type) {
        let (data, resolved) = (self.population.decode(cell), declared.resolved());
        let underlying = match resolved {
            Type::Defined(defined) => defined.underlying(),
            _ => Underlying::Type(resolved),
        };
        let (kind, detail) = match (underlying, data) {
            (_, Data::Derived) => (Kind::Derived, String::new()),
            (Underlying::Select(_), Data::ForeignTyped(..)) if !self.subject.is_strict => {
                self.is_broken = true;
                return self.add(Severity::Undecided, Kind::Select, |subject| {
                    format!(" is {}, whose type is outside the schema", subject.describe(cell))
                });
            }
            (Underlying::Select(members), Data::Instance(_) | Data::Typed(..)) => {
                (Kind::Select, format!(" ({})", series(members, "or", 5)))
            }
            (Underlying::Select(_), Data::ForeignTyped(..)) => {
                (Kind::Select, ", which has no such member".into())
            }
            (Underlying::Select(_), _) => {
                (Kind::Select, ", which takes a reference or a value written TYPE_NAME(...)".into())
            }
            (Underlying::Enumeration(items), _) => {
                (Kind::Enumeration, format!(" ({})", series(items, "or", 8)))
            }
            (_, Data::Typed(..)) => (Kind::Type, ", written without the name of a type".into()),
            _ if declared != resolved => (Kind::Type, format!(" ({resolved})")),
            _ => (Kind::Type, String::new()),
        };
        self.breaks(kind, |subject| {
            format!(" is {}, but must be of type {declared}{detail}", subject.describe(cell))
        });
    }

    fn breaks(&mut self, kind: Kind, message: impl FnOnce(&Subject) -> String) {
        self.is_broken = true;
        self.add(Severity::Violation, kind, message);
    }

    #[cold]
    fn add(&mut self, severity: Severity, kind: Kind, message: impl FnOnce(&Subject) -> String) {
        if !self.faults.iter().any(|fault| (fault.severity, fault.kind) == (severity, kind)) {
            self.faults.push(Finding::new(severity, kind, message(self.subject)));
        }
    }
}

/// What follows the name of a value that has `len` of something.
pub(super) fn wrong_size(len: usize, unit: &str, allowed: RangeInclusive<usize>) -> String {
    format!(" has {}, but must have {}", Count(len, unit), describe_limits(allowed))
}

pub(super) fn describe_limits(allowed: RangeInclusive<usize>) -> String {
    let (least, most) = allowed.into_inner();
    match (least, most) {
        _ if least == most => format!("exactly {least}"),
        (_, usize::MAX) => format!("at least {least}"),
        (0, _) => format!("at most {most}"),
        _ => format!("{least} to {most}"),
    }
}
