//! An instance with its values. References are not followed, as they may form cycles.

use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::schema::Attribute;
use crate::view::Instance;
use crate::{Logical, Population, Value};

/// `{"id": 3, "type": "circle", "attributes": {"name": "rim", "position": {"ref": 2}, ...}}`. An
/// instance that the schema cannot type has a list `values` in place of `attributes`.
impl Serialize for Instance<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (population, mut map) = (self.population(), serializer.serialize_map(Some(3))?);
        map.serialize_entry("id", &self.index().map(|_| self.id()))?;
        map.serialize_entry("type", &self.entity_name())?;
        match self.attributes() {
            Ok(all) => map.serialize_entry("attributes", &Attributes(population, &all))?,
            Err(_) => {
                let values = self.index().into_iter().flat_map(|it| population.values(it));
                map.serialize_entry("values", &In(population, &values.collect()))?;
            }
        }
        map.end()
    }
}

struct Attributes<'a>(&'a Population, &'a [(&'static Attribute, Value)]);

impl Serialize for Attributes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(population, all) = *self;
        // Two supertypes may each have an attribute of one name.
        let key = |attribute: &'static Attribute| match all
            .iter()
            .filter(|(other, _)| other.name() == attribute.name())
            .count()
        {
            1 => attribute.name().to_owned(),
            _ => format!("{}.{attribute}", attribute.original().entity()),
        };
        serializer.collect_map(all.iter().map(|(it, value)| (key(it), In(population, value))))
    }
}

struct In<'a>(&'a Population, &'a Value);

impl Serialize for In<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(population, value) = *self;
        match value {
            Value::Absent | Value::Derived => serializer.serialize_none(),
            Value::Integer(integer) => serializer.serialize_i64(*integer),
            Value::Real(real) => serializer.serialize_f64(*real),
            Value::Logical(Logical::Unknown) => serializer.serialize_str("unknown"),
            Value::Logical(logical) => serializer.serialize_bool(logical.is_true()),
            Value::String(text) | Value::ForeignItem(text) => serializer.serialize_str(text),
            Value::Binary(bits) => serializer.collect_str(bits),
            Value::Item(item) => serializer.serialize_str(item.name()),
            Value::Instance(index) => serializer.collect_map([("ref", population.id(*index))]),
            Value::Dangling(id) => serializer.collect_map([("ref", id)]),
            Value::External(name) => serializer.collect_map([("external", name)]),
            Value::List(all) => serializer.collect_seq(all.iter().map(|it| In(population, it))),
            Value::Typed(defined, inner) => {
                typed(serializer, defined.name(), In(population, inner))
            }
            Value::ForeignTyped(name, inner) => typed(serializer, name, In(population, inner)),
            Value::Constructed(built) => {
                Attributes(population, built.values()).serialize(serializer)
            }
        }
    }
}

fn typed<S: Serializer>(serializer: S, name: &str, value: In) -> Result<S::Ok, S::Error> {
    let mut map = serializer.serialize_map(Some(2))?;
    map.serialize_entry("type", name)?;
    map.serialize_entry("value", &value)?;
    map.end()
}
