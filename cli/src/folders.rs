//! Where each system has programs keep their files.

use std::env;
use std::path::PathBuf;

pub(crate) struct Folder {
    /// The variable that names it outright.
    own: &'static str,
    xdg: &'static str,
    /// Below the home folder on Linux and on macOS, and a variable on Windows.
    linux: &'static str,
    macos: &'static str,
    windows: &'static str,
    below: &'static str,
}

pub(crate) const CACHE: Folder = Folder {
    own: "EXPRESSC_CACHE_DIR",
    xdg: "XDG_CACHE_HOME",
    linux: ".cache",
    macos: "Library/Caches",
    windows: "LOCALAPPDATA",
    below: "expressc",
};

pub(crate) const SCHEMAS: Folder = Folder {
    own: "EXPRESSC_SCHEMAS",
    xdg: "XDG_DATA_HOME",
    linux: ".local/share",
    macos: "Library/Application Support",
    windows: "APPDATA",
    below: "expressc/schemas",
};

impl Folder {
    pub(crate) fn locate(&self) -> Option<PathBuf> {
        let variable = |name| env::var_os(name).filter(|it| !it.is_empty()).map(PathBuf::from);
        let users = || match env::consts::OS {
            "windows" => variable(self.windows),
            "macos" => Some(env::home_dir()?.join(self.macos)),
            _ => Some(env::home_dir()?.join(self.linux)),
        };
        let shared = || variable(self.xdg).filter(|it| it.is_absolute()).or_else(users);
        variable(self.own).or_else(|| Some(shared()?.join(self.below)))
    }
}
