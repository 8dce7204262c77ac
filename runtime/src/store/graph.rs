//! Following references, and copying what they lead to.

use rustc_hash::{FxHashMap, FxHashSet};

use super::encode::Needs;
use super::{Cell, EditError, InstanceIndex, Population, Use};
use crate::Value;

impl Population {
    /// The instances that an instance refers to, each once, in the order of its record.
    pub fn references(&self, index: InstanceIndex) -> Vec<InstanceIndex> {
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        self.cells(index).iter().for_each(|&cell| self.arena.collect_references(cell, &mut found));
        found.retain(|&it| !self.is_removed(it) && seen.insert(it));
        found
    }

    /// These instances and all that their references lead to, in the order of the file.
    pub fn closure(&self, roots: &[InstanceIndex]) -> Vec<InstanceIndex> {
        let (mut open, mut seen, mut found) = (roots.to_vec(), FxHashSet::default(), Vec::new());
        while let Some(next) = open.pop() {
            if !self.is_removed(next) && seen.insert(next) {
                found.push(next);
                self.cells(next)
                    .iter()
                    .for_each(|&it| self.arena.collect_references(it, &mut open));
            }
        }
        found.sort_unstable();
        found
    }

    /// Adds copies of the [closure](Self::closure) of some instances of another population, foreign
    /// ones included, and returns the copies of the roots. What several roots need is copied once.
    ///
    /// It is an error if one of the records is broken, or refers to something that `source` lacks.
    pub fn copy_from(
        &mut self,
        source: &Population,
        roots: &[InstanceIndex],
    ) -> Result<Vec<InstanceIndex>, EditError> {
        if !roots.iter().all(|&root| source.contains(root)) {
            return Err(EditError::NoSuchInstance);
        }
        let originals = source.closure(roots);
        let mut needs = Needs::of_instances(originals.len());
        for &original in &originals {
            if source.is_broken(original) {
                return Err(EditError::Untyped(source.id(original)));
            }
            for value in source.values(original) {
                let value = relink(value, &|_| Value::Absent);
                let value = value.ok_or(EditError::Unresolved(source.id(original)))?;
                self.check_value(&value, 0, &mut needs)?;
            }
        }
        self.begin_edit(needs)?;
        // References may form cycles, so all instances are there before any has values.
        let (mut forms, mut copies) = (FxHashMap::default(), FxHashMap::default());
        for &original in &originals {
            let form = source.form(original);
            let id = *forms.entry(source.form_id(original)).or_insert_with(|| {
                let parts = form.parts().iter().map(|part| (part.name.clone(), part.len));
                self.forms.intern(self.schema(), form.notation(), parts.collect())
            });
            copies.insert(original, self.add_record(id, &vec![Cell::ABSENT; form.len()]));
        }
        for &original in &originals {
            let user = copies[&original];
            for (position, value) in (0..).zip(source.values(original)) {
                let value = relink(value, &|it| Value::Instance(copies[&it])).unwrap_or_default();
                let cell = self.add_value(&value)?;
                self.rewrite(Use { user, position }, |_, _| cell);
            }
            self.conform(user);
        }
        Ok(roots.iter().map(|root| copies[root]).collect())
    }
}

/// None if the value names something by a number that means nothing in another file.
fn relink(value: Value, link: &dyn Fn(InstanceIndex) -> Value) -> Option<Value> {
    Some(match value {
        Value::Instance(index) => link(index),
        Value::Dangling(_) => return None,
        Value::External(name) if name[1..].starts_with(|c: char| c.is_ascii_digit()) => {
            return None;
        }
        Value::List(all) => all.into_iter().map(|it| relink(it, link)).collect::<Option<_>>()?,
        Value::Typed(ty, inner) => Value::Typed(ty, Box::new(relink(*inner, link)?)),
        Value::ForeignTyped(ty, inner) => Value::ForeignTyped(ty, Box::new(relink(*inner, link)?)),
        other => other,
    })
}
