//! The units and the uncertainty of a coordinate space.

use express_runtime::Value;
use express_runtime::view::Instance;
use step_aic::{self as aic, Model, SiPrefix, SiUnitName};

/// The uncertainty of a context that states none, in millimetres.
const ASSUMED_UNCERTAINTY: f64 = 1e-5;
/// Some files state less than the arithmetic can tell apart. In millimetres.
const LEAST_UNCERTAINTY: f64 = 1e-9;
/// The most units that may be defined one by the next.
const CONVERSIONS: usize = 8;

#[derive(Clone, Debug)]
pub(crate) struct Context {
    /// The unit of length, if it is known.
    pub(crate) millimetres: Option<f64>,
    /// The unit of angles. That is the radian unless another is named, which may be unreadable.
    pub(crate) radians: Option<f64>,
    /// In the unit of length.
    pub(crate) stated_uncertainty: Option<f64>,
}

impl Context {
    /// For what no representation holds.
    pub(super) const NONE: Self =
        Self { millimetres: None, radians: Some(1.0), stated_uncertainty: None };

    pub(super) fn of(model: &Model, context: Instance) -> Self {
        // By reflection, since the typed accessor fails whole if one unit, say of mass, is foreign.
        let units = listed(model, context, "units");
        let find = |base| units.iter().find_map(|&it| size(it, base, CONVERSIONS));
        let metres = find(SiUnitName::Metre);
        let may_be_angle = |it: &Instance| {
            it.is::<aic::PlaneAngleUnit>()
                || it.is_foreign() && it.entity_name().contains("plane_angle")
        };
        let names_none = !context.is_foreign() && !units.iter().any(may_be_angle);
        let lengths = listed(model, context, "uncertainty").into_iter().filter_map(|it| {
            let (value, unit) = measure(it.downcast()?)?;
            let own = size(unit, SiUnitName::Metre, CONVERSIONS)?;
            Some(value * (own / metres.unwrap_or(own))).filter(|it| it.is_normal() && *it > 0.0)
        });
        Self {
            millimetres: metres.map(|it| it * 1e3),
            radians: find(SiUnitName::Radian).or(names_none.then_some(1.0)),
            stated_uncertainty: lengths.reduce(f64::min),
        }
    }

    /// A length in millimetres, in the unit of the context. A context without one is in millimetres.
    pub(crate) fn length_of(&self, millimetres: f64) -> f64 {
        millimetres / self.millimetres.unwrap_or(1.0)
    }

    /// Points that are no further apart than this coincide.
    pub(crate) fn uncertainty(&self) -> f64 {
        self.nominal_uncertainty().max(self.length_of(LEAST_UNCERTAINTY))
    }

    pub(crate) fn nominal_uncertainty(&self) -> f64 {
        self.stated_uncertainty.unwrap_or_else(|| self.length_of(ASSUMED_UNCERTAINTY))
    }

    /// How far apart exporters leave what is meant to meet.
    pub(crate) fn slack(&self) -> f64 {
        10.0 * self.uncertainty()
    }
}

fn listed<'m>(model: &'m Model, owner: Instance, attribute: &str) -> Vec<Instance<'m>> {
    let Ok(Value::List(values)) = owner.attribute(attribute) else { return Vec::new() };
    let instance = |value| if let Value::Instance(index) = value { model.at(index) } else { None };
    values.into_iter().filter_map(instance).collect()
}

fn measure(measure: aic::MeasureWithUnit<'_>) -> Option<(f64, Instance<'_>)> {
    let aic::Unit::NamedUnit(unit) = measure.unit_component().ok()?;
    let mut value = measure.attribute("value_component").ok()?;
    loop {
        match value {
            Value::Typed(_, inner) | Value::ForeignTyped(_, inner) => value = *inner,
            Value::Real(real) => return Some((real, unit.instance())),
            Value::Integer(integer) => return Some((integer as f64, unit.instance())),
            _ => return None,
        }
    }
}

/// How many of `base` a unit is.
fn size(unit: Instance, base: SiUnitName, conversions: usize) -> Option<f64> {
    if let Some(unit) = unit.downcast::<aic::SiUnit>() {
        let exponent = unit.prefix().ok()?.map_or(0, exponent);
        return (unit.name().ok()? == base).then(|| 10f64.powi(exponent));
    }
    let factor = unit.downcast::<aic::ConversionBasedUnit>()?.conversion_factor().ok()?;
    let (value, unit) = measure(factor)?;
    Some(value * size(unit, base, conversions.checked_sub(1)?)?)
        .filter(|it| (1e-30..1e30).contains(it))
}

fn exponent(prefix: SiPrefix) -> i32 {
    match prefix {
        SiPrefix::Exa => 18,
        SiPrefix::Peta => 15,
        SiPrefix::Tera => 12,
        SiPrefix::Giga => 9,
        SiPrefix::Mega => 6,
        SiPrefix::Kilo => 3,
        SiPrefix::Hecto => 2,
        SiPrefix::Deca => 1,
        SiPrefix::Deci => -1,
        SiPrefix::Centi => -2,
        SiPrefix::Milli => -3,
        SiPrefix::Micro => -6,
        SiPrefix::Nano => -9,
        SiPrefix::Pico => -12,
        SiPrefix::Femto => -15,
        SiPrefix::Atto => -18,
    }
}
