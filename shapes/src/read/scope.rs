//! Which representation holds a shell, a face or an edge, and so in which context it is.

use express_runtime::view::Instance;
use rustc_hash::{FxHashMap, FxHashSet};
use step_aic::{self as aic, Model};

use super::Context;

/// The context of each item of topology. One that is in several has that of its first
/// representation; those of Part 508 come before all others.
pub(crate) struct Scope {
    contexts: Vec<Context>,
    /// For each place in the population, a place in `contexts`.
    places: Vec<Option<u32>>,
}

impl Scope {
    pub(crate) fn of(model: &Model) -> Self {
        let bound = model.indices().next_back().map_or(0, |it| it.get() + 1);
        let mut scope = Self { contexts: Vec::new(), places: vec![None; bound] };
        let mut known = FxHashMap::default();

        let first = model.all::<aic::NonManifoldSurfaceShapeRepresentation>().map(|it| it.upcast());
        let rest = model.all::<aic::Representation>();
        for holder in first.chain(rest.filter(|it| !it.is::<aic::DefinitionalRepresentation>())) {
            if let Ok(context) = holder.context_of_items() {
                scope.claim(model, holder.instance(), context.instance(), &mut known, is_topology);
            }
        }

        // What is left is held by a foreign representation, or by way of a foreign item.
        let mut items = model.all::<aic::TopologicalRepresentationItem>();
        if items.any(|it| scope.place(it.instance()).is_none()) {
            for context in model.all::<aic::GlobalUnitAssignedContext>() {
                let leads_on = |it: Instance| is_topology(it) || it.is_foreign();
                for holder in context.users() {
                    scope.claim(model, holder, context.instance(), &mut known, leads_on);
                }
            }
        }
        scope
    }

    pub(crate) fn context(&self, item: Instance) -> &Context {
        self.place(item).map_or(&Context::NONE, |it| &self.contexts[it as usize])
    }

    fn place(&self, item: Instance) -> Option<u32> {
        self.places[item.index()?.get()]
    }

    fn claim<'m>(
        &mut self,
        model: &'m Model,
        holder: Instance<'m>,
        context: Instance<'m>,
        known: &mut FxHashMap<Instance<'m>, u32>,
        leads_on: impl Fn(Instance) -> bool,
    ) {
        let Self { contexts, places } = self;
        let mut place = || {
            *known.entry(context).or_insert_with(|| {
                contexts.push(Context::of(model, context));
                contexts.len() as u32 - 1
            })
        };
        walk(holder, |item| {
            let Some(entry) = item.index().map(|it| &mut places[it.get()]) else { return false };
            let is_new = entry.is_none() && leads_on(item);
            if is_new {
                *entry = Some(place());
            }
            is_new
        });
    }
}

/// The topology that a representation holds itself, and not through a mapped item.
pub(crate) fn topology_of(holder: aic::Representation<'_>) -> Vec<Instance<'_>> {
    let (mut seen, mut all) = (FxHashSet::default(), Vec::new());
    walk(holder.instance(), |item| {
        let is_new = is_topology(item) && seen.insert(item);
        all.extend(is_new.then_some(item));
        is_new
    });
    all.sort_by_key(Instance::index);
    all
}

fn is_topology(item: Instance) -> bool {
    item.is::<aic::TopologicalRepresentationItem>()
        || item.is::<aic::SolidModel>()
        || item.is::<aic::ShellBasedSurfaceModel>()
        || item.is::<aic::FaceBasedSurfaceModel>()
        || item.is::<aic::EdgeBasedWireframeModel>()
}

/// Follows references from `start`, and on from each instance for which `enters` is true.
fn walk<'m>(start: Instance<'m>, mut enters: impl FnMut(Instance<'m>) -> bool) {
    let mut ahead = vec![start];
    while let Some(instance) = ahead.pop() {
        ahead.extend(instance.references().filter(|&it| enters(it)));
    }
}
