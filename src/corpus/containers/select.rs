//! Chooses among the files of a folder and the members of an archive.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use std::path::{Path, is_separator};

use glob::Pattern;

use super::hooks::Hooks;
use super::member::Package;
use super::passed::{Kind, PassedOver};
use super::zip::{is_crawl, is_index};
use crate::corpus::form::{CSS, Form, Leaf, MHTML, Name, Syntax};
use crate::corpus::settings::{Format, Settings};

/// The folders in which Hadoop, Spark and Delta Lake keep the work of unfinished or failed tasks, or
/// their logs. The files there look like those of the data set, but are no part of it.
const WORKING_FOLDERS: [&str; 3] = ["_temporary", "_delta_log", ".spark-staging-"];

/// Why a glob was refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GlobError(String);

impl fmt::Display for GlobError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl core::error::Error for GlobError {}

#[derive(Clone, Debug)]
struct Glob {
    /// For the path below the folder or inside the archive, from the start of any name in it.
    inner: Pattern,
    /// For the whole path as it is shown, if the glob has a slash.
    whole: Option<Pattern>,
    /// Whether it says nothing about the file's name.
    is_open: bool,
}

impl Glob {
    fn new(glob: &str, suffix: &str) -> Result<Glob, GlobError> {
        let compile = |text: &str| {
            Pattern::new(text).map_err(|it| GlobError(format!("the glob `{glob}` has {}", it.msg)))
        };
        let glob = glob.trim_end_matches(is_separator);
        let inner = compile(&format!("**/{}{suffix}", glob.trim_start_matches("./")))?;
        let whole =
            glob.contains(is_separator).then(|| compile(&format!("{glob}{suffix}"))).transpose()?;
        Ok(Glob {
            inner,
            whole,
            is_open: matches!(glob.rsplit(is_separator).next(), Some("*" | "**")),
        })
    }

    /// A name matches with its query or without, so `*.css` takes `style.css?ver=6`.
    fn matches(&self, inner: &str, whole: &str) -> bool {
        let matches = |pattern: &Pattern, path| {
            let bare = Name::new(path).as_str();
            pattern.matches(path) || bare != path && pattern.matches(bare)
        };
        matches(&self.inner, inner) || self.whole.as_ref().is_some_and(|it| matches(it, whole))
    }
}

/// What to do with a member of an archive.
#[derive(Clone, Copy, PartialEq)]
pub enum Choice {
    Read,
    /// Its name tells nothing, so its first bytes decide.
    ReadIfXhtml,
    Pass,
}

#[derive(Clone, Debug, Default)]
pub struct Selection {
    included: Vec<Glob>,
    excluded: Vec<Glob>,
    pub passed: PassedOver,
    pub hooks: Hooks,
}

impl Selection {
    pub fn include(&mut self, glob: &str) -> Result<(), GlobError> {
        self.included.push(Glob::new(glob, "")?);
        Ok(())
    }

    pub fn exclude(&mut self, glob: &str) -> Result<(), GlobError> {
        self.excluded.extend([Glob::new(glob, "")?, Glob::new(glob, "/**")?]);
        Ok(())
    }

    /// `inner` is the path below the folder or inside the archive, and `whole` the one that is
    /// shown.
    pub fn excludes(&self, inner: &str, whole: &str) -> bool {
        self.excluded.iter().any(|glob| glob.matches(inner, whole))
    }

    /// Whether the caller's own function turns down `path`, which is in a folder.
    pub fn passes_over(&self, path: &Path, is_folder: bool) -> bool {
        self.hooks.passes_over.as_ref().is_some_and(|hook| hook(path, is_folder))
    }

    /// Whether `name` is that of a component that the caller wants. It is `file`, or is in that.
    fn takes_component(&self, file: &Path, name: Name<'_>) -> bool {
        let hook = self.hooks.takes_component.as_ref();
        hook.is_some_and(|hook| name.framework().is_some_and(|it| hook(file, it.extension())))
    }

    fn includes(&self, file: &Path, inner: &str, whole: &str, settings: &Settings) -> bool {
        let name = Name::new(inner);
        let is_known = || {
            name.form() == Some(CSS)
                || kind(name, settings).is_some()
                || self.takes_component(file, name)
        };
        self.included.iter().any(|glob| glob.matches(inner, whole) && (!glob.is_open || is_known()))
    }

    /// Whether to read `file`, which is in a folder and is not excluded.
    pub fn has_file(&self, file: &Path, inner: &str, whole: &str, settings: &Settings) -> bool {
        let name = Name::new(inner);
        let is_chosen = match self.included[..] {
            [] => name.form() == Some(CSS) || self.takes_component(file, name),
            _ => self.includes(file, inner, whole, settings),
        };
        // The caller's function may be slow, so it is not asked about files that are of no use.
        if !is_chosen && kind(name, settings).is_none()
            || is_working_file(name, settings)
            || self.passes_over(file, false)
        {
            return false;
        }
        if !is_chosen {
            self.pass_over(name, settings);
        }
        is_chosen
    }

    /// What to do with the member at `path` in the archive whose source is `archive`. That archive
    /// is `file`, or is in it.
    pub fn member(
        &self,
        (file, archive): (&Path, &str),
        package: Package,
        path: &str,
        settings: &Settings,
    ) -> Choice {
        // macOS stores the attributes of `a.css` as `._a.css`.
        if path.starts_with("._") || path.contains("/._") || self.excludes(path, path) {
            return Choice::Pass;
        }
        let name = Name::new(path);
        // If a glob chose the archive, as `*.tgz` would, it gives what it gives without any.
        let gives_usual =
            || self.included.is_empty() || self.includes(file, archive, archive, settings);
        let may_be_xml =
            package == Package::Epub || name.extension().is_none() || name.has_extension("xml");
        let is_matched = || self.included.iter().any(|glob| glob.matches(path, path));
        match name.form() {
            _ if is_working_file(name, settings) => Choice::Pass,
            _ if package == Package::Wacz && is_crawl(name) => Choice::Read,
            _ if package == Package::Wacz && is_index(path) => Choice::Pass,
            _ if self.includes(file, path, path, settings) => Choice::Read,
            Some(Form::Leaf(Leaf::Document(_))) if gives_usual() => Choice::Read,
            None if self.takes_component(file, name) && gives_usual() => Choice::Read,
            None if may_be_xml && settings.inline && (gives_usual() || is_matched()) => {
                Choice::ReadIfXhtml
            }
            _ => {
                self.pass_over(name, settings);
                Choice::Pass
            }
        }
    }

    fn pass_over(&self, name: Name<'_>, settings: &Settings) {
        let is_unwanted =
            |kind: &Kind| matches!(kind, Kind::Page | Kind::Image) && !settings.inline;
        if let Some(kind) = kind(name, settings).filter(|kind| !is_unwanted(kind)) {
            self.passed.add(kind);
        }
    }
}

/// What `name` says that a file is, if the glob `*` takes it and it is not a plain stylesheet.
fn kind(name: Name<'_>, settings: &Settings) -> Option<Kind> {
    let inner = name.uncompressed();
    let is_compressed = inner.as_str() != name.as_str();
    let Some(form) = inner.form() else {
        // BigQuery adds no extension of its own. The zeros tell its number from the end of a hash.
        let is_bare_shard =
            inner.extension().is_none() && serial(inner).is_some_and(|it| it.starts_with("000000"));
        return is_bare_shard.then_some(Kind::DataSet);
    };
    Some(match form {
        Form::Leaf(Leaf::Document(Syntax::Css)) => {
            is_compressed.then_some(Kind::CompressedSheet)?
        }
        _ if inner.has_extension("svg") || inner.has_extension("svgz") => Kind::Image,
        Form::Leaf(Leaf::Document(_)) | MHTML => Kind::Page,
        Form::Leaf(Leaf::Warc | Leaf::Arc | Leaf::Har) => Kind::Crawl,
        _ if inner.has_extension("wacz") => Kind::Crawl,
        // Most `.json` files are not rows: every npm package has one.
        _ if inner.has_extension("json") => {
            let is_asked_for =
                settings.field.is_some() || settings.format == Some(Format::JsonLines);
            (is_asked_for || is_compressed || is_shard(inner)).then_some(Kind::DataSet)?
        }
        Form::Leaf(Leaf::Rows | Leaf::Parquet) => Kind::DataSet,
        Form::Container(_) | Form::Unsupported(_) | Form::Binary => Kind::Archive,
    })
}

/// Whether it is named as Spark or BigQuery name a part of a table: `part-00000-….json` or
/// `…000000000000.json`.
fn is_shard(name: Name<'_>) -> bool {
    name.file().starts_with("part-0") || serial(name).is_some()
}

/// The 12 digits that BigQuery ends the name of a shard with, before any extension.
fn serial(name: Name<'_>) -> Option<&str> {
    let stem = name.file().rsplit_once('.').map_or(name.file(), |(stem, _)| stem);
    let digits = &stem[stem.trim_end_matches(|it: char| it.is_ascii_digit()).len()..];
    (digits.len() == 12).then_some(digits)
}

/// Whether it is named as a data set, but is in one of the [`WORKING_FOLDERS`].
fn is_working_file(name: Name<'_>, settings: &Settings) -> bool {
    // A name that ends in `-` is followed by that of the job.
    let is_working = |folder: &str| {
        WORKING_FOLDERS
            .iter()
            .any(|it| folder == *it || it.ends_with('-') && folder.starts_with(it))
    };
    name.as_str().rsplit(is_separator).skip(1).any(is_working)
        && (name.has_extension("json") || kind(name, settings) == Some(Kind::DataSet))
}
