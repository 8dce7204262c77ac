//! The published long forms of which public copies are known.

use super::identity::Identity;

/// A copy in a repository on GitHub, pinned by its commit and its hash.
pub(crate) struct Published {
    pub(crate) name: &'static str,
    pub(crate) identity: Identity,
    pub(crate) repository: &'static str,
    pub(crate) commit: &'static str,
    pub(crate) path: &'static str,
    pub(crate) bytes: u64,
    pub(crate) sha256: &'static str,
}

pub(crate) fn all() -> Vec<Published> {
    include_str!("catalogue.tsv")
        .lines()
        .skip(1)
        .map(|row| published(row).expect("each row is whole"))
        .collect()
}

fn published(row: &'static str) -> Option<Published> {
    let [name, schema, repository, commit, path, bytes, sha256] =
        row.split('\t').collect::<Vec<_>>()[..]
    else {
        return None;
    };
    let is_dated = name.starts_with("ap242") || name.starts_with("ap210");
    let edition = name.rsplit_once('e').and_then(|(_, it)| it.parse().ok()).filter(|_| is_dated);
    let identity = Identity { schema: schema.to_owned(), edition };
    Some(Published { name, identity, repository, commit, path, bytes: bytes.parse().ok()?, sha256 })
}

/// The command that gets a schema for a file.
pub(crate) fn command_for(wanted: &[Identity]) -> String {
    let all = all();
    let best = wanted.iter().find_map(|wanted| {
        all.iter()
            .filter(|it| it.identity.fit(wanted).is_some())
            .max_by_key(|it| it.identity.fit(wanted))
    });
    match best {
        Some(published) => format!("`expressc schemas fetch {}`", published.name),
        None => "`expressc schemas add FILE.exp` with its schema".to_owned(),
    }
}

impl Published {
    pub(crate) fn terms(&self) -> &'static str {
        match self.name.starts_with("ifc") {
            true => {
                "It is the copyright of buildingSMART International, and not under the licence of \
                     expressc. The terms are at https://technical.buildingsmart.org/standards/ifc/"
            }
            false => {
                "It is the copyright of ISO, and not under the licence of expressc. The terms are \
                      at https://www.iso.org/copyright.html"
            }
        }
    }
}
