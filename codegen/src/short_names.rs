//! Tables of short entity names, as annex A of each part of ISO 10303 lists them.

use std::collections::BTreeMap;
use std::path::Path;

use express_parser::model::{EntityId, LongForm};
use express_runtime::part21::ShortNameRow;
use rustc_hash::FxHashMap;

use crate::Error;

/// The short name of each entity of `form` that the files name, in order.
pub(crate) fn read(
    paths: &[impl AsRef<Path>],
    form: &LongForm,
) -> Result<Vec<(String, EntityId)>, Error> {
    let entities: FxHashMap<_, _> =
        form.entities.iter().map(|(id, it)| (it.name.text.to_ascii_uppercase(), id)).collect();
    let mut table = BTreeMap::new();
    for path in paths.iter().map(AsRef::as_ref) {
        let fault = |line, cause| Error::Input(format!("{}:{line}: {cause}", path.display()));
        let rows = ShortNameRow::all(&std::fs::read(path).map_err(Error::io(path))?);
        for ShortNameRow { line, long, short } in
            rows.map_err(|it| fault(it.line(), it.message()))?
        {
            let Some(&entity) = entities.get(&long) else { continue };
            let earlier = table.insert(short.clone(), entity).or(entities.get(&short).copied());
            if let Some(other) = earlier.filter(|&other| other != entity) {
                return Err(fault(
                    line,
                    format!("{short} already names {}", form[other].name.text),
                ));
            }
        }
    }
    Ok(table.into_iter().collect())
}
