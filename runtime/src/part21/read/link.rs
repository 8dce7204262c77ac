//! Turns references from ids into instances, once all instances are known.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use super::sections::too_many_faults;
use super::{ReadError, Reader};
use crate::part21::limits::MAX_FAULTS;
use crate::part21::{Cause, Fault, Outside};
use crate::store::{Cell, Ids, Tag};
use crate::{InstanceIndex, Population};

/// How many cells a thread takes at a time.
const RUN: usize = 1 << 17;

pub(super) fn link(population: &mut Population, reader: &Reader) -> Result<(), ReadError> {
    population.arena.cells.shrink_to_fit();
    index_ids(population)?;
    population.is_in_id_order = population.ids.is_sorted();
    population.faults.sort_by_key(|fault| fault.line);
    let envelope = &population.envelope;
    let named = envelope.outside.keys().chain(envelope.anchors.iter().flat_map(|it| &it.targets));
    // The two kinds of name may not share a number.
    let named = named.map(|(Outside::Instance(id) | Outside::Value(id))| id);
    population.last_id = population.ids.iter().chain(named).copied().max().unwrap_or(0);
    if !link_plain_references(&mut population.arena.cells, &population.by_id, reader) {
        link_other_references(population);
    }
    Ok(())
}

fn index_ids(population: &mut Population) -> Result<(), ReadError> {
    let Population { ids, lines, by_id, faults, envelope, .. } = population;
    *by_id = Ids::sized_for(ids);
    for (position, &id) in ids.iter().enumerate() {
        let first = by_id.claim(id, InstanceIndex::new(position)).get();
        if first != position {
            let cause = Cause::DuplicateId { first_line: lines[first] };
            faults.push(Fault { line: lines[position], instance: Some(id), cause });
            if faults.len() > MAX_FAULTS {
                return Err(too_many_faults(faults));
            }
        }
    }
    for (&name, &first_line) in &envelope.outside {
        if let Outside::Instance(id) = name
            && let Some(index) = by_id.get(id)
        {
            let cause = Cause::DuplicateId { first_line };
            faults.push(Fault { line: lines[index.get()], instance: Some(id), cause });
        }
    }
    Ok(())
}

/// Links the references of 48 bits to instances in the file, and says whether that was all.
fn link_plain_references(cells: &mut [Cell], ids: &Ids, reader: &Reader) -> bool {
    let threads = if cells.len() > RUN { reader.threads() } else { 1 };
    let (runs, is_done) = (Mutex::new(cells.chunks_mut(RUN)), AtomicBool::new(true));
    let work = || {
        while let Some(run) = runs.lock().ok().and_then(|mut runs| runs.next()) {
            let mut is_all = true;
            for cell in run {
                if cell.is(Tag::Id) {
                    match ids.get(cell.payload()) {
                        Some(index) => *cell = Cell::instance(index),
                        None => is_all = false,
                    }
                } else if cell.is(Tag::WideId) {
                    is_all = false;
                }
            }
            is_done.fetch_and(is_all, Ordering::Relaxed);
        }
    };
    thread::scope(|scope| {
        for _ in 1..threads {
            _ = thread::Builder::new().spawn_scoped(scope, work);
        }
        work();
    });
    is_done.into_inner()
}

fn link_other_references(population: &mut Population) {
    for at in 0..population.arena.cells.len() {
        let cell = population.arena.cells[at];
        let id = match cell.tag() {
            Tag::Id => cell.payload(),
            Tag::WideId => population.arena.wide_at(cell),
            _ => continue,
        };
        if let Some(index) = population.by_id.get(id) {
            population.arena.cells[at] = Cell::instance(index);
        } else if population.envelope.outside.contains_key(&Outside::Instance(id)) {
            population.arena.cells[at] =
                population.arena.add_text(Tag::External, &format!("#{id}"));
        } else {
            population.has_unresolved = true;
            population.last_id = population.last_id.max(id);
        }
    }
}
