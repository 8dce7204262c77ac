//! Tables of short entity names, as annex A of each part of ISO 10303 lists them.

use std::collections::BTreeMap;
use std::path::Path;

use express_parser::model::{EntityId, LongForm};
use rustc_hash::FxHashMap;

use crate::Error;

/// The short name of each entity of `form` that the `LONG,SHORT` lines of the files name, in order.
pub(crate) fn read(
    paths: &[impl AsRef<Path>],
    form: &LongForm,
) -> Result<Vec<(String, EntityId)>, Error> {
    let entities: FxHashMap<_, _> =
        form.entities.iter().map(|(id, it)| (it.name.text.to_ascii_uppercase(), id)).collect();
    let mut table = BTreeMap::new();
    for path in paths.iter().map(AsRef::as_ref) {
        let text = express_parser::source::decode(&std::fs::read(path).map_err(Error::io(path))?);
        for (number, line) in (1..).zip(text.to_ascii_uppercase().lines().map(str::trim)) {
            let fault = |cause: &str| Error::Input(format!("{}:{number}: {cause}", path.display()));
            if line.is_empty() || line.starts_with('#') {
                continue;
            }
            let (long, short) = pair(line)
                .ok_or_else(|| fault("expected a long name, a comma and a short name"))?;
            let Some(&entity) = entities.get(long) else { continue };
            let earlier = table.insert(short.to_owned(), entity).or(entities.get(short).copied());
            if let Some(other) = earlier.filter(|&other| other != entity) {
                return Err(fault(&format!("{short} already names {}", form[other].name.text)));
            }
        }
    }
    Ok(table.into_iter().collect())
}

/// Published tables quote their fields, and add columns of their own.
fn pair(line: &str) -> Option<(&str, &str)> {
    let is_name = |field: &&str| {
        !field.is_empty() && field.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_')
    };
    let mut names = line.split(',').map(|field| field.trim().trim_matches('"')).take_while(is_name);
    names.next().zip(names.next())
}
