//! The warning that a subset by `--entity` cannot read all files of its schema.

use express_parser::model::{LongForm, Underlying};
use rustc_hash::FxHashSet;

use crate::selection::family;

/// How many names of one list the text shows.
const SHOWN: usize = 5;

/// What a file of `whole` may hold where `subset` expects something that it has, and cannot read.
/// `named` are the entities that were asked for.
pub(crate) fn warning(subset: &LongForm, whole: &LongForm, named: &[String]) -> Option<String> {
    let kept: FxHashSet<_> = subset.entities.values().map(|it| &it.name.text).collect();
    let mut losses = Vec::new();
    for (id, entity) in whole.entities.iter().filter(|(_, it)| kept.contains(&it.name.text)) {
        let subtypes = family(whole, id).into_iter().map(|it| &whole[it].name.text);
        let lost: Vec<_> = subtypes.filter(|it| !kept.contains(it)).collect();
        let is_named = named.iter().any(|it| it.eq_ignore_ascii_case(&entity.name.text));
        if !lost.is_empty() {
            losses
                .push((!is_named, format!("{} lacks {}", entity.name.text, list("subtype", lost))));
        }
    }
    for select in subset.types.values() {
        let Underlying::Select(members) = &select.underlying else { continue };
        let own: FxHashSet<_> = members.iter().map(|&it| &subset.name_of(it).text).collect();
        let original = whole.types.values().find(|it| it.name.text == select.name.text);
        let Some(Underlying::Select(all)) = original.map(|it| &it.underlying) else { continue };
        let lost = all.iter().map(|&it| &whole.name_of(it).text).filter(|it| !own.contains(it));
        let lost: Vec<_> = lost.collect();
        if !lost.is_empty() {
            let state = if own.is_empty() { "is empty, as it lacks" } else { "lacks" };
            let text = format!("the select {} {state} {}", select.name.text, list("member", lost));
            losses.push((!own.is_empty(), text));
        }
    }
    if losses.is_empty() {
        return None;
    }
    // What was asked for, and what is left empty, matters most.
    losses.sort();
    let shown = losses.iter().take(2 * SHOWN).map(|(_, text)| format!("\n  - {text}"));
    let rest = losses.len().checked_sub(2 * SHOWN).filter(|&rest| rest > 0);
    let rest = rest.map(|rest| format!("\n  - and {rest} more entities and selects"));
    Some(format!(
        "warning: `--entity` leaves out entities that valid files may use in place of those it keeps{}\n  \
         = note: an instance of such an entity is foreign: `all` skips it, and reading its attributes fails\n  \
         = help: `--views {}` (`Builder::view`) gives a small crate that reads every file",
        shown.chain(rest).collect::<String>(),
        named.join(","),
    ))
}

fn list(noun: &str, mut names: Vec<&String>) -> String {
    names.sort();
    let shown: Vec<_> = names.iter().take(SHOWN).map(|it| it.as_str()).collect();
    match names.len() {
        1 => format!("its {noun} {}", shown[0]),
        count if count <= SHOWN => format!("its {noun}s {}", shown.join(", ")),
        count => format!("its {noun}s {} and {} more", shown.join(", "), count - SHOWN),
    }
}
