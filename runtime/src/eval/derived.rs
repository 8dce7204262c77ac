//! Derived values against their declared types.

use super::budget::Allowance;
use super::judge::keep_worst;
use super::operand::Kind;
use super::{Context, Judgement, Operand, Verdict};
use crate::schema::{Aggregate, Attribute, Type, Underlying, Width};
use crate::{InstanceIndex, Logical};

/// A derived value, or a part of one, that is outside its type.
pub(crate) struct Misfit {
    pub(crate) attribute: &'static Attribute,
    /// The indices that lead to the part, the innermost first.
    pub(crate) indices: Vec<i64>,
    pub(crate) fault: Fault,
}

pub(crate) enum Fault {
    Type { value: String, declared: Type },
    Size { len: usize, declared: &'static Aggregate },
    Width { len: usize, unit: &'static str, declared: Width },
    Repeat { value: String },
}

/// What [`Context::check_derived`] finds.
pub(crate) enum DerivedFinding {
    Misfit(Misfit),
    Rule(Judgement),
}

impl Context<'_> {
    /// Checks each derived value of an instance, unless it is `?` or cannot be worked out.
    pub(crate) fn check_derived(
        &self,
        index: InstanceIndex,
        report: &mut dyn FnMut(DerivedFinding),
    ) {
        let Some(plan) = self.plan_for(index) else { return };
        let (mut failed, mut misfit_in) = (Vec::new(), None);
        for &attribute in &plan.derived {
            let mark = self.heap.borrow().mark();
            let derive = || self.get(Operand::instance(index), attribute);
            let (value, doubt) = self.evaluate_on_heap(Allowance::Full, derive);
            if doubt.is_none() && misfit_in != Some(attribute.original()) {
                let mut indices = Vec::new();
                let fault = self.fault(value, attribute.ty(), &mut indices);
                let is_readable = !matches!(fault, Some(Fault::Type { .. }));
                if let Some(fault) = fault.filter(|_| self.doubt.get().is_none()) {
                    misfit_in = Some(attribute.original());
                    report(DerivedFinding::Misfit(Misfit { attribute, indices, fault }));
                }
                if is_readable {
                    self.judge_derived(value, attribute, &mut failed);
                }
            }
            self.release(mark);
        }
        failed.into_iter().map(DerivedFinding::Rule).for_each(report);
    }

    fn judge_derived(
        &self,
        value: Operand,
        attribute: &'static Attribute,
        to: &mut Vec<Judgement>,
    ) {
        self.check_value(value, attribute.ty(), &mut |judgement| {
            if let Verdict::False { .. } = judgement.verdict {
                keep_worst(to, Judgement { attribute: Some(attribute), ..judgement });
            }
        });
    }

    fn fault(&self, value: Operand, declared: Type, indices: &mut Vec<i64>) -> Option<Fault> {
        let fits = match declared.resolved() {
            // A BOOLEAN that comes out UNKNOWN was computed from a `?`.
            _ if !value.exists() || value == Operand::logical(Logical::Unknown) => true,
            Type::Integer => value.as_integer().is_some(),
            Type::Real | Type::Number => value.as_real().is_some(),
            Type::Boolean | Type::Logical => value.is(Kind::Logical),
            Type::String(width) if value.is_string() => {
                return self.fault_of_text(value, width, "character");
            }
            Type::Binary(width) if value.is_binary() => {
                return self.fault_of_text(value, width, "bit");
            }
            Type::Entity(entity) => self.is(value, entity),
            Type::Defined(defined) => match (defined.underlying(), self.own_type(value)) {
                (Underlying::Enumeration(items), _) => {
                    value.is(Kind::Item) && items.iter().any(|it| it.index() as u64 == value.bits())
                }
                // Which member a bare number or string is meant as, nothing tells.
                (_, None) if !value.is_entity() => true,
                (_, Some(own)) if self.may_have_type(value, defined) && !own.is_select() => {
                    return self.fault(value, Type::Defined(own), indices);
                }
                _ => self.may_have_type(value, defined),
            },
            Type::Aggregate(aggregate) if value.is_aggregate() => {
                return self.fault_of_aggregate(value, aggregate, indices);
            }
            Type::Generic => true,
            Type::GenericEntity => value.is_entity(),
            Type::String(_) | Type::Binary(_) | Type::Aggregate(_) => false,
        };
        (!fits).then(|| Fault::Type { value: self.describe(value), declared })
    }

    fn fault_of_text(&self, text: Operand, declared: Width, unit: &'static str) -> Option<Fault> {
        let len = self.with_text(text, |text| text.chars().count());
        (!declared.lengths().contains(&len)).then_some(Fault::Width { len, unit, declared })
    }

    fn fault_of_aggregate(
        &self,
        whole: Operand,
        declared: &'static Aggregate,
        indices: &mut Vec<i64>,
    ) -> Option<Fault> {
        for (index, element) in (whole.first_index()..).zip(self.elements(whole)) {
            if let Some(fault) = self.fault(element, declared.element(), indices) {
                indices.push(index);
                return Some(fault);
            }
        }
        if !declared.sizes().contains(&whole.len()) {
            return Some(Fault::Size { len: whole.len(), declared });
        }
        let is_repeat = |&(position, element): &(usize, Operand)| {
            element.exists() && self.position_of(whole, element) != Some(position)
        };
        let must_differ = declared.is_unique() && !whole.is_set();
        let (_, repeat) =
            must_differ.then(|| self.elements(whole).enumerate().find(is_repeat))??;
        Some(Fault::Repeat { value: self.describe(repeat) })
    }
}
