//! What a `UNIQUE` rule compares, where it names attributes that must be computed.

use super::budget::Allowance;
use super::operand::Kind;
use super::{Context, Operand, Reason};
use crate::InstanceIndex;
use crate::schema::{AggregateKind, UniqueRule};

/// Equal for values that are instance equal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key(Part);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Part {
    Integer(i64),
    Simple(u8, u64),
    Text(String),
    Aggregate(Vec<Part>),
}

impl Context<'_> {
    /// None if a value is `?` or a constructed instance, as those equal nothing else.
    pub fn unique_key(
        &self,
        index: InstanceIndex,
        rule: &UniqueRule,
    ) -> Result<Option<Key>, Reason> {
        let (parts, doubt) = self.evaluate(Allowance::Full, || {
            let values = rule.attributes().iter().map(|it| self.get(Operand::instance(index), it));
            values.map(|value| self.key_part(value)).collect::<Option<_>>()
        });
        doubt.map_or(Ok(parts.map(|parts| Key(Part::Aggregate(parts)))), |cause| Err(Reason(cause)))
    }

    fn key_part(&self, value: Operand) -> Option<Part> {
        if value.is_aggregate() {
            let parts = self.elements(value).map(|element| self.key_part(element));
            let mut parts = self.budget.nested(|| parts.collect::<Option<Vec<_>>>())??;
            if matches!(value.aggregate_kind(), Some(AggregateKind::Bag | AggregateKind::Set)) {
                parts.sort_unstable();
            }
            return Some(Part::Aggregate(parts));
        }
        match (value.as_integer(), self.characters(value), value.kind()) {
            (_, _, Kind::Indeterminate | Kind::Constructed) => None,
            (Some(integer), ..) => Some(Part::Integer(integer)),
            (_, Some(text), _) => Some(Part::Text(text.into_owned())),
            (.., kind) => Some(Part::Simple(kind as u8, value.bits())),
        }
    }
}
