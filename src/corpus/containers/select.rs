//! Chooses among the files of a folder and the members of an archive.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use glob::Pattern;

use super::member::Package;
use super::passed::{Kind, PassedOver};
use super::zip::{is_crawl, is_index};
use crate::corpus::form::{CSS, Form, Leaf, MHTML, Name, Syntax};
use crate::corpus::settings::{Format, Settings};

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
        let glob = glob.trim_end_matches('/');
        let inner = compile(&format!("**/{}{suffix}", glob.trim_start_matches("./")))?;
        let whole = glob.contains('/').then(|| compile(&format!("{glob}{suffix}"))).transpose()?;
        Ok(Glob { inner, whole, is_open: matches!(glob.rsplit('/').next(), Some("*" | "**")) })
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

    fn includes(&self, inner: &str, whole: &str, settings: &Settings) -> bool {
        let name = Name::new(inner);
        let is_known = || name.form() == Some(CSS) || kind(name, settings).is_some();
        self.included.iter().any(|glob| glob.matches(inner, whole) && (!glob.is_open || is_known()))
    }

    /// Whether to read a file of a folder, which is not excluded.
    pub fn has_file(&self, inner: &str, whole: &str, settings: &Settings) -> bool {
        let name = Name::new(inner);
        let is_chosen = match self.included[..] {
            [] => name.form() == Some(CSS),
            _ => self.includes(inner, whole, settings),
        };
        if !is_chosen {
            self.pass_over(name, settings);
        }
        is_chosen
    }

    /// What to do with the member at `path` in the archive whose source is `archive`.
    pub fn member(
        &self,
        archive: &str,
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
        let gives_usual = || self.included.is_empty() || self.includes(archive, archive, settings);
        let may_be_xml =
            package == Package::Epub || name.extension().is_none() || name.has_extension("xml");
        let is_matched = || self.included.iter().any(|glob| glob.matches(path, path));
        match name.form() {
            _ if package == Package::Wacz && is_crawl(name) => Choice::Read,
            _ if package == Package::Wacz && is_index(path) => Choice::Pass,
            _ if self.includes(path, path, settings) => Choice::Read,
            Some(Form::Leaf(Leaf::Document(_))) if gives_usual() => Choice::Read,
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
    Some(match inner.form()? {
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
    let file = name.as_str().rsplit('/').next().unwrap_or_default();
    let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem);
    let serial = stem.bytes().rev().take_while(u8::is_ascii_digit).count();
    stem.starts_with("part-0") || serial == 12
}
