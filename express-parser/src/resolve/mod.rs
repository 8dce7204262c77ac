//! Syntax trees to a long form.
//!
//! Every loaded schema is lowered to the model, which finds its faults and what each declaration
//! needs. What the root reaches is then lowered again on its own. That prunes selects and
//! supertype expressions, and leaves no id that points outside the long form.

mod cycles;
mod faults;
mod interfaces;
mod lower;
mod naming;
mod reach;
mod selection;
mod selects;
mod symbols;
mod twins;
pub(crate) mod typing;

use self::faults::Faults;
use self::selection::Selection;
use self::symbols::Symbols;
use self::typing::Types;
use crate::load::{Loaded, SchemaIndex};
use crate::model::LongForm;
use crate::report::Fault;
use crate::syntax::ast::Name;
use crate::{lint, restrictions};

/// What is wanted of a compilation.
#[derive(Clone, Debug, Default)]
pub(crate) struct Goal {
    /// The entities to narrow the long form to; all of the root where there are none.
    pub(crate) entities: Vec<String>,
    /// Other names by which strings may call the root.
    pub(crate) aliases: Vec<Name>,
    pub(crate) check_only: bool,
    pub(crate) skip_lints: bool,
}

pub(crate) fn resolve(
    loaded: &Loaded,
    roots: &[SchemaIndex],
    goal: &Goal,
    report: &mut Vec<Fault>,
) -> Option<LongForm> {
    let mut faults = Faults::default();
    let mut symbols = Symbols::declare(loaded, &mut faults);
    interfaces::resolve(&mut symbols, loaded, &mut faults);

    let everything = Selection::everything(&symbols, roots[0]);
    let whole = lower::lower(&symbols, &everything, &goal.aliases, &mut faults);
    if !goal.skip_lints {
        let types = Types { model: &whole.model, typing: &whole.typing };
        faults.place(restrictions::run(types), &symbols);
        faults.place(lint::run(types, loaded), &symbols);
    }
    for file in &loaded.files {
        faults.place(file.faults.iter().cloned(), &symbols);
    }

    let mut selection = reach::select(&symbols, &whole.needs, roots, &goal.entities, &mut faults);
    if roots.len() == 1 {
        selection.twins = twins::find(&symbols, &whole, &selection.declarations);
        selection.renamed = naming::rename(&symbols, &selection, &mut faults);
    }
    report.extend(faults.weigh(&selection, roots));

    let has_errors = report.iter().any(|fault| fault.is_reached && fault.diagnostic.is_error());
    if goal.check_only || has_errors {
        None
    } else if selection == everything {
        Some(whole.model)
    } else {
        Some(lower::lower(&symbols, &selection, &goal.aliases, &mut Faults::default()).model)
    }
}
