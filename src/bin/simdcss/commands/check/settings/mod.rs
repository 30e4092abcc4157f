//! The settings of each file of a run. It takes a path, and gives what to check there.
//!
//! They come from the nearest `simdcss.toml` in or above the file's folder, then from the overrides
//! in it that match, and last from the `flags`. Each of those is a set of `choices`.

mod choices;
mod file;
mod flags;

use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use choices::Choices;
pub use choices::{Recipe, Settings};
use file::SettingsFile;
pub use flags::Flags;
use foldhash::HashMap;
use simdcss::corpus::Reader;

use crate::run::Gitignores;

const FILE_NAME: &str = "simdcss.toml";

/// The settings file that governs a folder, and the way from that file's folder to this one.
#[derive(Clone)]
struct Governor {
    file: Arc<SettingsFile>,
    way: PathBuf,
}

/// A folder may have no governor, or one that is wrong for this reason.
type Lookup = Result<Option<Governor>, String>;

/// Finds settings, and reads each file once.
pub struct Project {
    flags: Choices,
    /// Those of a path that no file governs.
    of_flags: Arc<Settings>,
    reads_files: bool,
    folders: Mutex<HashMap<OsString, Lookup>>,
    gitignores: Gitignores,
}

impl Project {
    /// The project of a call that names `paths`, or why the call or its settings are wrong. A wrong
    /// file further down is met later, and fails only the stylesheets that it governs.
    pub fn new(flags: &Flags, paths: &[&Path]) -> Result<Arc<Project>, String> {
        let choices = flags.choices();
        if let Some(name) = choices.contradiction() {
            return Err(format!("'{name}' is given to both --allow and --deny"));
        }
        let project = Project {
            of_flags: Settings::of([&choices]),
            flags: choices,
            reads_files: !flags.no_config,
            folders: Mutex::default(),
            gitignores: Gitignores::default(),
        };
        let mut has_file = false;
        for path in paths {
            has_file |= project.governor_of(&as_file(path))?.is_some();
        }
        match flags.lacking_validate() {
            Some(flag) if !has_file => Err(format!("{flag} needs --validate")),
            _ => Ok(Arc::new(project)),
        }
    }

    /// The settings of the file at `path`, which need not exist.
    pub fn settings(&self, path: &Path) -> Result<Arc<Settings>, String> {
        Ok(match self.governor_of(path)? {
            None => Arc::clone(&self.of_flags),
            Some(Governor { file, way }) => {
                Settings::of(file.choices_for(&way).chain([&self.flags]))
            }
        })
    }

    /// Whether warnings are denied at any of `paths`.
    pub fn denies_warnings(&self, paths: &[&Path]) -> bool {
        let denies =
            |path: &&Path| self.settings(&as_file(path)).is_ok_and(|it| it.denies_warnings);
        self.of_flags.denies_warnings || paths.iter().any(denies)
    }

    /// `reader`, but it passes over what the settings exclude or Git ignores, and takes the
    /// components whose dialect is on.
    pub fn guide(self: &Arc<Project>, reader: Reader) -> Reader {
        let project = Arc::clone(self);
        let reader = reader.pass_over(move |path, is_folder| match project.governor_of(path) {
            Ok(Some(Governor { file, way })) => {
                file.excludes(&way, is_folder) || project.gitignores.ignores(path, is_folder)
            }
            Ok(None) | Err(_) => false,
        });
        let project = Arc::clone(self);
        reader.components(move |path, extension| match project.settings(path) {
            Ok(settings) => settings.dialects.iter().any(|dialect| dialect.name() == extension),
            // To read it is to report the error.
            Err(_) => true,
        })
    }

    /// The governor of the folder that `path` is in, with the way to `path` itself.
    fn governor_of(&self, path: &Path) -> Lookup {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else { return Ok(None) };
        let found = if self.reads_files { self.governor_in(folder)? } else { None };
        Ok(found.map(|Governor { file, way }| Governor { file, way: way.join(name) }))
    }

    fn governor_in(&self, folder: &Path) -> Lookup {
        let folders = || self.folders.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = folders().get(folder.as_os_str()) {
            return known.clone();
        }
        let path = folder.join(FILE_NAME);
        let found = if path.is_file() {
            let file = SettingsFile::read(&path);
            file.map(|file| Some(Governor { file: Arc::new(file), way: PathBuf::new() }))
        } else if let Some(Component::Normal(_)) = folder.components().next_back() {
            self.governor_of(folder)
        } else {
            // Only the file system knows what is above `.` or `..`. The root has no name, which
            // ends the search.
            Path::new(".").join(folder).canonicalize().map_or(Ok(None), |it| self.governor_of(&it))
        };
        folders().insert(folder.into(), found.clone());
        found
    }
}

/// `path` if it is a file, and else a file in that folder.
fn as_file(path: &Path) -> PathBuf {
    if path.is_dir() { path.join(FILE_NAME) } else { path.into() }
}
