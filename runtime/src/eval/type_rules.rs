//! The rules of defined types, at any depth of a value.

use super::{Context, Judgement, Operand, Verdict};
use crate::schema::{DefinedType, Type, Underlying};

type Report<'r> = &'r mut dyn FnMut(Judgement);

impl Context<'_> {
    /// Reports each verdict but TRUE on a value of a declared type.
    pub(super) fn check_value(&self, value: Operand, ty: Type, report: Report) {
        if !value.exists() || !self.tables.is_constrained(ty) {
            return;
        }
        match ty {
            Type::Defined(defined) => self.check_defined(value, defined, &mut Vec::new(), report),
            Type::Aggregate(aggregate) => {
                for (index, element) in (value.first_index()..).zip(self.elements(value)) {
                    self.check_value(element, aggregate.element(), &mut |mut judgement| {
                        judgement.element.insert(0, index);
                        report(judgement);
                    });
                }
            }
            _ => {}
        }
    }

    /// `selects` are those that led here. A select may hold itself.
    fn check_defined(
        &self,
        value: Operand,
        defined: &'static DefinedType,
        selects: &mut Vec<&'static DefinedType>,
        report: Report,
    ) {
        for &rule in self.tables.rules_of_type(defined).iter().filter(|it| self.agenda.includes(it))
        {
            match self.judge(rule, value) {
                Verdict::True => {}
                verdict => {
                    let value = Some(self.describe(value));
                    report(Judgement {
                        rule,
                        attribute: None,
                        verdict,
                        element: Vec::new(),
                        value,
                    });
                }
            }
        }
        match defined.underlying() {
            Underlying::Type(Type::Defined(inner)) => {
                self.check_defined(value, inner, selects, report)
            }
            Underlying::Type(inner) => self.check_value(value, inner, report),
            Underlying::Enumeration(_) => {}
            Underlying::Select(members) => {
                selects.push(defined);
                match self.own_type(value).filter(|own| !own.is_select()) {
                    Some(own)
                        if members.contains(&Type::Defined(own))
                            && self.type_names(value).count() == 1 =>
                    {
                        self.check_value(value, Type::Defined(own), report);
                    }
                    own => self.check_members(value, own, members, selects, report),
                }
            }
        }
    }

    /// A value need only satisfy one of the members that admit it.
    fn check_members(
        &self,
        value: Operand,
        own: Option<&'static DefinedType>,
        members: &'static [Type],
        selects: &mut Vec<&'static DefinedType>,
        report: Report,
    ) {
        let mut first_faults = None;
        for &member in members {
            let mut faults = Vec::new();
            match member {
                Type::Entity(entity) if self.is(value, entity) => {}
                Type::Defined(inner)
                    if !selects.contains(&inner) && self.may_have_type(value, inner) =>
                {
                    // The value's own type renames the member, and may add rules to it.
                    let inner = own.filter(|_| !inner.is_select()).unwrap_or(inner);
                    if self.tables.is_constrained(Type::Defined(inner)) {
                        self.check_defined(value, inner, selects, &mut |it| faults.push(it));
                    }
                }
                _ => continue,
            }
            if faults.is_empty() {
                return;
            }
            first_faults.get_or_insert(faults);
        }
        first_faults.into_iter().flatten().for_each(report);
    }
}
