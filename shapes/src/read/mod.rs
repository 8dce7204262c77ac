//! From the instances of a model to geometry and topology.

mod context;
mod curve;
mod point;
mod scope;
mod spline;
mod surface;
pub(crate) mod topology;

use std::sync::Arc;

pub(crate) use context::Context;
use express_runtime::view::Instance;
use rustc_hash::FxHashMap;
pub(crate) use scope::{Scope, topology_of};
use step_aic::Model;

use crate::doubt::{Doubt, Result};
use crate::geometry::{Curve, Patch, Surface};

/// The most instances that may be defined one by the next.
pub(crate) const DEPTH: usize = 64;
/// The most steps that one point may take. Each offset multiplies them.
const COST: usize = 5000;

/// Reads the geometry of one context, and keeps what is used again.
pub(crate) struct Reader<'m, 'c> {
    model: &'m Model,
    context: &'c Context,
    /// What is being read, the outermost first.
    open: Vec<Instance<'m>>,
    curves: FxHashMap<Instance<'m>, Result<Arc<Curve>>>,
    surfaces: FxHashMap<Instance<'m>, Result<Arc<Surface>>>,
}

impl<'m, 'c> Reader<'m, 'c> {
    pub(crate) fn new(model: &'m Model, context: &'c Context) -> Self {
        let (curves, surfaces) = Default::default();
        Self { model, context, open: Vec::new(), curves, surfaces }
    }

    pub(crate) fn model(&self) -> &'m Model {
        self.model
    }

    pub(crate) fn context(&self) -> &'c Context {
        self.context
    }

    pub(crate) fn curve(&mut self, curve: step_aic::Curve<'m>) -> Result<Arc<Curve>> {
        let instance = curve.instance();
        if let Some(known) = self.curves.get(&instance) {
            return known.clone();
        }
        let read = self.inside(instance, |it| affordable(instance, it.new_curve(curve)?));
        self.curves.insert(instance, read.clone());
        read
    }

    pub(crate) fn surface(&mut self, surface: step_aic::Surface<'m>) -> Result<Arc<Surface>> {
        let instance = surface.instance();
        if let Some(known) = self.surfaces.get(&instance) {
            return known.clone();
        }
        let read = self.inside(instance, |it| affordable(instance, it.new_surface(surface)?));
        self.surfaces.insert(instance, read.clone());
        read
    }

    fn inside<T>(
        &mut self,
        instance: Instance<'m>,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if self.open.contains(&instance) {
            return Err(Doubt::about(instance, "is defined by way of itself"));
        }
        if self.open.len() == DEPTH {
            return Err(too_deep(instance));
        }
        self.open.push(instance);
        let read = read(self);
        self.open.pop();
        read
    }
}

fn affordable<P: Patch>(instance: Instance, patch: Arc<P>) -> Result<Arc<P>> {
    if patch.cost() <= COST { Ok(patch) } else { Err(too_deep(instance)) }
}

fn too_deep(instance: Instance) -> Doubt {
    Doubt::about(instance, "is defined by way of too many other curves or surfaces")
}

/// A number that stays finite when it is squared, and that again.
fn modest(instance: Instance, number: f64) -> Result<f64> {
    match number.abs() < 1e50 {
        true => Ok(number),
        false => Err(Doubt::about(instance, "has a number too large to compute with")),
    }
}

fn positive(instance: Instance, what: &str, number: f64) -> Result<f64> {
    match number > 1e-50 {
        true => modest(instance, number),
        false => Err(Doubt::about(instance, format_args!("has a {what} that is not positive"))),
    }
}
