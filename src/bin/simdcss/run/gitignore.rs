//! Tells which files Git is told to ignore, for a folder walk that obeys that.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use ignore::gitignore::{Gitignore, GitignoreBuilder};

/// The `.gitignore` files that have been read so far, by the folders that they apply in.
///
/// Those from a path up to the root of its repository count, or up to that of the file system if it
/// is in none. A user's own lists, such as `.git/info/exclude`, do not: a project is to get the
/// same verdict on every machine.
#[derive(Default)]
pub struct Gitignores(Mutex<HashMap<PathBuf, Arc<Folder>>>);

struct Folder {
    /// Without links or `..`, so that its parents are the real ones.
    canonical: PathBuf,
    /// The files that apply in it, the outermost first.
    lists: Vec<Arc<Gitignore>>,
}

impl Gitignores {
    /// Whether `path` itself is ignored. The folders above it are not judged: a walk has asked about
    /// those that it entered, and the one that it started in was named by the user.
    pub fn ignores(&self, path: &Path, is_folder: bool) -> bool {
        let (Some(parent), Some(name)) = (path.parent(), path.file_name()) else { return false };
        let parent = if parent.as_os_str().is_empty() { Path::new(".") } else { parent };
        let Some(folder) = self.folder(parent) else { return false };
        let path = folder.canonical.join(name);
        let mut verdicts = folder.lists.iter().rev().map(|list| list.matched(&path, is_folder));
        name == ".git" || verdicts.find(|it| !it.is_none()).is_some_and(|it| it.is_ignore())
    }

    fn folder(&self, path: &Path) -> Option<Arc<Folder>> {
        let known = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(folder) = known().get(path) {
            return Some(Arc::clone(folder));
        }
        let canonical = path.canonicalize().ok()?;
        let is_root = canonical.join(".git").exists();
        let outer = canonical.parent().filter(|_| !is_root).and_then(|it| self.folder(it));
        let mut lists = outer.map(|it| it.lists.clone()).unwrap_or_default();
        lists.extend(read_list(&canonical).map(Arc::new));
        let folder = Arc::new(Folder { canonical, lists });
        known().insert(path.into(), Arc::clone(&folder));
        Some(folder)
    }
}

/// The `.gitignore` in `folder`. The crate's own reading stops at a line that is not UTF-8.
fn read_list(folder: &Path) -> Option<Gitignore> {
    let path = Some(folder.join(".gitignore")).filter(|path| path.is_file())?;
    let bytes = std::fs::read(path).ok()?;
    let mut list = GitignoreBuilder::new(folder);
    list.allow_unclosed_class(false);
    for line in String::from_utf8_lossy(&bytes).trim_start_matches('\u{FEFF}').lines() {
        // As in Git, a malformed line matches nothing and the others still count.
        let _ = list.add_line(None, &with_plain_braces(line));
    }
    list.build().ok()
}

/// `pattern` with its braces escaped. To the crate `*.{a,b}` is a choice, and to Git it is not.
fn with_plain_braces(pattern: &str) -> String {
    let (mut escaped, mut is_after_backslash) = (String::new(), false);
    for char in pattern.chars() {
        if matches!(char, '{' | '}') && !is_after_backslash {
            escaped.push('\\');
        }
        escaped.push(char);
        is_after_backslash = char == '\\' && !is_after_backslash;
    }
    escaped
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_nearest_list_within_the_repository_decides() {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in [
            (".gitignore", &b"*.css"[..]),
            ("repo/.git/HEAD", b""),
            ("repo/.gitignore", b"# caf\xE9\n*.min.css\n/top.css\n[\ndist/\n*.{css,js}\n"),
            ("repo/src/.gitignore", b"\xEF\xBB\xBF!kept.min.css\r\n"),
        ] {
            std::fs::create_dir_all(root.path().join(name).parent().unwrap()).unwrap();
            std::fs::write(root.path().join(name), text).unwrap();
        }
        let lists = super::Gitignores::default();
        for (path, is_folder, is_ignored) in [
            ("a.css", false, true),
            ("repo/a.css", false, false),
            ("repo/a.{css,js}", false, true),
            ("repo/.git", true, true),
            ("repo/top.css", false, true),
            ("repo/src/top.css", false, false),
            ("repo/src/../top.css", false, true),
            ("repo/src/a.min.css", false, true),
            ("repo/src/kept.min.css", false, false),
            ("repo/src/dist", true, true),
            ("repo/src/dist", false, false),
        ] {
            assert_eq!(lists.ignores(&root.path().join(path), is_folder), is_ignored, "{path}");
        }
    }
}
