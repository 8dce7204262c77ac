//! Chooses the schema whose long form is wanted.

use rustc_hash::FxHashSet;

use super::{Loader, SchemaIndex};
use crate::diagnostic::{Code, Diagnostic};
use crate::phrase::listed;
use crate::syntax::ast;

impl Loader<'_> {
    /// The one root or, if there is none and `any_roots` is set, every schema of the named files.
    pub(super) fn roots(
        &mut self,
        name: Option<&str>,
        any_roots: bool,
    ) -> Option<Vec<SchemaIndex>> {
        let named: Vec<_> = self.loaded.schemas().map(|(index, _)| index).collect();
        let has_errors = self.loaded.faults.iter().any(|fault| fault.diagnostic.is_error());
        let error = match name {
            Some(name) => {
                let name = ast::Name::new(name);
                self.require(&name);
                match self.loaded.by_name[&name].clone() {
                    Ok(root) => return Some(vec![root]),
                    Err(absence) if named.is_empty() => absence,
                    Err(absence) => {
                        absence.with_note(format!("the files declare {}", self.names(&named)))
                    }
                }
            }
            // A syntax error says better why there is no root.
            None if named.is_empty() && has_errors => return None,
            None if named.is_empty() => {
                Diagnostic::error(Code::NoRoot, None, "no schema was given")
            }
            None if any_roots && self.has_folder => return Some(named),
            None => match self.not_imported() {
                only if only.len() == 1 => return Some(only),
                several if self.is_long_form_with_annexes(&several) => {
                    return Some(vec![several[0]]);
                }
                _ if any_roots || has_errors => return Some(named),
                several => {
                    let choice = self.names(if several.is_empty() { &named } else { &several });
                    let message = format!("cannot tell which of {choice} is the root schema");
                    Diagnostic::error(Code::NoRoot, None, message)
                        .with_help("name it with `--schema`")
                }
            },
        };
        self.loaded.faults.push(Diagnostic { code: Code::NoRoot, ..error }.into());
        None
    }

    fn not_imported(&self) -> Vec<SchemaIndex> {
        let mut imported = FxHashSet::default();
        for (_, schema) in self.loaded.schemas() {
            let names = schema.interfaces.iter().map(|interface| &interface.schema.name);
            imported.extend(names.filter(|name| **name != schema.name.name));
        }
        let roots =
            self.loaded.schemas().filter(|(_, schema)| !imported.contains(&schema.name.name));
        roots.map(|(index, _)| index).collect()
    }

    /// Some published long forms are followed, in their file, by short forms that cannot be
    /// compiled as they stand. These are no rivals to be the root.
    fn is_long_form_with_annexes(&mut self, candidates: &[SchemaIndex]) -> bool {
        let [SchemaIndex(0), annexes @ ..] = candidates else { return false };
        self.loaded.named.len() == 1
            && self.loaded.schema(SchemaIndex(0)).interfaces.is_empty()
            && annexes.iter().all(|&annex| self.require_imports(annex) > 0)
    }

    fn names(&self, schemas: &[SchemaIndex]) -> String {
        listed(schemas.iter().map(|&index| &self.loaded.schema(index).name))
    }
}
