//! Finds the algorithms and constants that several schemas declare alike.
//!
//! Published schemas copy a function rather than import it, and a long form holds it once.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::lower::Lowered;
use super::symbols::{DeclarationId, Symbols};

/// For each held declaration that is a copy of an earlier one, that one.
pub(super) fn find(
    symbols: &Symbols,
    whole: &Lowered,
    held: &[bool],
) -> FxHashMap<DeclarationId, DeclarationId> {
    let mut namesakes = FxHashMap::<_, Vec<_>>::default();
    for (id, declaration) in symbols.iter() {
        if held[id.0] && declaration.parent.is_none() && !declaration.is_named_type() {
            namesakes.entry(&declaration.name.name).or_default().push(id);
        }
    }
    let mut originals = FxHashMap::default();
    let mut twins = FxHashMap::default();
    for id in namesakes.into_values().filter(|group| group.len() > 1).flatten() {
        let Some(text) = whole.normal_text(id) else { continue };
        let original = *originals.entry(text).or_insert(id);
        if original != id {
            twins.insert(id, original);
        }
    }

    // The same text may name different things. Parting one pair can part those that call it.
    loop {
        let needs = |id| outer_needs(symbols, whole, &twins, id);
        let unlike = twins.iter().filter(|&(&copy, &original)| needs(copy) != needs(original));
        let unlike: Vec<_> = unlike.map(|(&copy, _)| copy).collect();
        if unlike.is_empty() {
            return twins;
        }
        twins.retain(|copy, _| !unlike.contains(copy));
    }
}

/// The outermost declarations that one needs, each copy standing for its original.
fn outer_needs(
    symbols: &Symbols,
    whole: &Lowered,
    twins: &FxHashMap<DeclarationId, DeclarationId>,
    id: DeclarationId,
) -> BTreeSet<DeclarationId> {
    let outermost = whole.needs[id.0].iter().filter(|&&need| symbols[need].parent.is_none());
    let nested =
        symbols[id].nested.values().flat_map(|&inner| outer_needs(symbols, whole, twins, inner));
    outermost.map(|need| *twins.get(need).unwrap_or(need)).chain(nested).collect()
}
