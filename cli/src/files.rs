//! Finds the Part 21 files that the arguments mean.

use std::path::{Path, PathBuf};
use std::{fs, io};

const EXTENSIONS: [&str; 7] = ["stp", "step", "p21", "stpz", "ifc", "ifczip", "spf"];

/// A file to read, or a folder that has none to give.
pub(crate) struct Input {
    pub(crate) path: PathBuf,
    pub(crate) fault: Option<String>,
}

/// A file stands for itself, and a folder for the Part 21 files at any depth in it, by name.
pub(crate) fn expand(arguments: &[PathBuf]) -> Vec<Input> {
    let mut inputs = Vec::new();
    for path in arguments {
        let before = inputs.len();
        if !path.is_dir() {
            inputs.push(Input { path: path.clone(), fault: None });
            continue;
        }
        add_folder(path, &mut inputs);
        if inputs.len() == before {
            let fault = format!("the folder has no file named *.{}", EXTENSIONS.join(", *."));
            inputs.push(Input { path: path.clone(), fault: Some(fault) });
        }
    }
    inputs
}

fn add_folder(folder: &Path, inputs: &mut Vec<Input>) {
    let mut entries = match fs::read_dir(folder).and_then(Iterator::collect::<io::Result<Vec<_>>>) {
        Ok(entries) => entries,
        Err(cause) => {
            return inputs.push(Input { path: folder.to_owned(), fault: Some(cause.to_string()) });
        }
    };
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries {
        let (path, name) = (entry.path(), entry.file_name());
        // What macOS keeps beside a file on other systems' disks, and in archives.
        if name == "__MACOSX" || name.as_encoded_bytes().starts_with(b"._") {
            continue;
        }
        // A link to a folder is not followed, since it may lead round in a circle.
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            add_folder(&path, inputs);
        } else if is_part21(&path) && !path.is_dir() {
            inputs.push(Input { path, fault: None });
        }
    }
}

fn is_part21(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let unwrapped = name.strip_suffix(".gz").or(name.strip_suffix(".zip")).unwrap_or(&name);
    unwrapped.rsplit_once('.').is_some_and(|(_, extension)| EXTENSIONS.contains(&extension))
}
