//! Reads one `simdcss.toml`. Its keys are the names of the flags, and it refuses all that it does
//! not understand.

use std::io::Read;
use std::ops::Range;
use std::path::Path;

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use simdcss::grammar::Dialect;
use simdcss::{LineIndex, Policy};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::choices::{Choices, NameKind};
use crate::commands::check::Check;
use crate::validate::Strictness;

/// A larger file is refused.
const MAX_SIZE: u64 = 1 << 20;

/// The keys that the file and each of its overrides can have.
const SHARED_KEYS: [&str; 9] = [
    "allow",
    "deny",
    "dialect",
    "validate",
    "max-steps",
    "allow-at-rule",
    "allow-property",
    "allow-pseudo",
    "allow-function",
];

/// Its patterns are as in a `.gitignore`, and match paths from the folder of the file.
pub struct SettingsFile {
    choices: Choices,
    exclude: Gitignore,
    overrides: Vec<(Gitignore, Choices)>,
}

/// The bytes of the file that are wrong, and why.
type Fault = (Range<usize>, String);
type Value<'t> = Spanned<DeValue<'t>>;

impl SettingsFile {
    /// The error names the file and the place in it.
    pub fn read(path: &Path) -> Result<SettingsFile, String> {
        let mut text = String::new();
        let read = std::fs::File::open(path)
            .and_then(|it| it.take(MAX_SIZE + 1).read_to_string(&mut text));
        match read {
            Err(error) => Err(format!("{}: cannot read it: {error}", path.display())),
            Ok(size) if size as u64 > MAX_SIZE => {
                Err(format!("{}: it is larger than {MAX_SIZE} bytes", path.display()))
            }
            Ok(_) => SettingsFile::parse(&text).map_err(|(span, words)| {
                let at = LineIndex::new(&text).position(span.start);
                format!("{}:{}:{}: {words}", path.display(), at.line, at.column)
            }),
        }
    }

    fn parse(text: &str) -> Result<SettingsFile, Fault> {
        let table = DeTable::parse(text)
            .map_err(|error| (error.span().unwrap_or_default(), error.message().into()))?;
        let (span, table) = (table.span(), table.get_ref());
        let mut file = SettingsFile {
            choices: choices(table, span, &["exclude", "overrides"])?,
            exclude: table.get("exclude").map_or(Ok(Gitignore::empty()), patterns)?,
            overrides: Vec::new(),
        };
        let Some(overrides) = table.get("overrides") else { return Ok(file) };
        let expected = |value: &Value<'_>| {
            (value.span(), "each override starts with a line `[[overrides]]`".to_owned())
        };
        for item in overrides.get_ref().as_array().ok_or_else(|| expected(overrides))?.iter() {
            let table = item.get_ref().as_table().ok_or_else(|| expected(item))?;
            let choices = choices(table, item.span(), &["files"])?;
            let lacks_files = || (item.span(), "an override needs the key `files`".to_owned());
            file.overrides.push((patterns(table.get("files").ok_or_else(lacks_files)?)?, choices));
        }
        Ok(file)
    }

    /// Whether a folder walk is to pass over `path`. The folders above it are not judged: the walk has
    /// asked about those that it entered, and the one that it started in was named by the user.
    pub fn excludes(&self, path: &Path, is_folder: bool) -> bool {
        self.exclude.matched(path, is_folder).is_ignore()
    }

    /// The choices for the file at `path`, from the weakest.
    pub fn choices_for(&self, path: &Path) -> impl Iterator<Item = &Choices> {
        let applies =
            move |files: &Gitignore| files.matched_path_or_any_parents(path, false).is_ignore();
        let overrides = self.overrides.iter().filter(move |(files, _)| applies(files));
        [&self.choices].into_iter().chain(overrides.map(|(_, choices)| choices))
    }
}

/// The choices in `table`, which is at `span` and may also have the keys `others`.
fn choices(
    table: &DeTable<'_>,
    span: Range<usize>,
    others: &[&'static str],
) -> Result<Choices, Fault> {
    let mut choices = Choices::default();
    let code = |name: &str| match Policy::new().allow(name) {
        Some(_) => Ok(name.to_owned()),
        None => Err(unknown("code or cause", name, Policy::names())),
    };
    let dialect = |name: &str| {
        let names = Dialect::ALL.iter().map(|it| it.name());
        Dialect::named(name).ok_or_else(|| unknown("dialect", name, names))
    };
    for (key, value) in table.iter() {
        let names = |kind: NameKind| list(value, |name| Ok((kind, kind.bare(name)?)));
        match &**key.get_ref() {
            "allow" => choices.allow = list(value, code)?,
            "deny" => choices.deny = list(value, code)?,
            "dialect" => choices.dialects = list(value, dialect)?,
            "validate" => choices.validate = Some(strictness(value)?),
            "max-steps" => choices.max_steps = Some(count(value)?),
            "allow-at-rule" => choices.names.extend(names(NameKind::AtRule)?),
            "allow-property" => choices.names.extend(names(NameKind::Property)?),
            "allow-pseudo" => choices.names.extend(names(NameKind::Pseudo)?),
            "allow-function" => choices.names.extend(names(NameKind::Function)?),
            name if others.contains(&name) => {}
            name if is_flag(name) => {
                return Err((
                    key.span(),
                    format!("`{name}` is no key here; pass the flag --{name}"),
                ));
            }
            name => {
                let keys = SHARED_KEYS.iter().chain(others).copied();
                return Err((key.span(), unknown("key", name, keys)));
            }
        }
    }
    match choices.contradiction() {
        Some(name) => Err((span, format!("`{name}` is in both `allow` and `deny`"))),
        None => Ok(choices),
    }
}

/// Whether `check` has a flag of this `name`.
fn is_flag(name: &str) -> bool {
    let command = <Check as clap::Args>::augment_args(clap::Command::new("check"));
    command.get_arguments().any(|flag| flag.get_long() == Some(name))
}

/// The words for a `name` that is none of the `known` ones of its kind.
fn unknown(kind: &str, name: &str, known: impl Iterator<Item = &'static str>) -> String {
    let known = Vec::from_iter(known);
    let likeness = |other: &&str| strsim::jaro(name, other);
    let nearest = known.iter().copied().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    match nearest.filter(|it| likeness(it) > 0.7) {
        Some(meant) => format!("unknown {kind} `{name}`; did you mean `{meant}`?"),
        None => format!("unknown {kind} `{name}`; it can be one of: {}", known.join(", ")),
    }
}

/// What `read` makes of each string of `value`, which is one string or an array of them.
fn list<T>(
    value: &Value<'_>,
    mut read: impl FnMut(&str) -> Result<T, String>,
) -> Result<Vec<T>, Fault> {
    let items = value.get_ref().as_array().map_or(std::slice::from_ref(value), |array| &array[..]);
    let read_item = |item: &Value<'_>| {
        let text =
            item.get_ref().as_str().ok_or("expected a string, or an array of strings".into());
        text.and_then(&mut read).map_err(|words| (item.span(), words))
    };
    items.iter().map(read_item).collect()
}

fn patterns(value: &Value<'_>) -> Result<Gitignore, Fault> {
    let mut builder = GitignoreBuilder::new(".");
    list(value, |pattern| {
        // `./dist` is how a shell would name it, but would match nothing in a `.gitignore`.
        let pattern = pattern.strip_prefix('.').filter(|it| it.starts_with('/')).unwrap_or(pattern);
        builder.add_line(None, pattern).map(drop).map_err(|error| error.to_string())
    })?;
    builder.build().map_err(|error| (value.span(), error.to_string()))
}

fn strictness(value: &Value<'_>) -> Result<Option<Strictness>, Fault> {
    match (value.get_ref().as_bool(), value.get_ref().as_str()) {
        (Some(false), _) => Ok(None),
        (Some(true), _) | (_, Some("rules")) => Ok(Some(Strictness::Rules)),
        (_, Some("all")) => Ok(Some(Strictness::All)),
        _ => Err((value.span(), r#"expected "rules", "all" or false"#.into())),
    }
}

fn count(value: &Value<'_>) -> Result<usize, Fault> {
    let integer = value.get_ref().as_integer();
    let count = integer.and_then(|it| usize::from_str_radix(it.as_str(), it.radix()).ok());
    count.ok_or_else(|| (value.span(), "expected a whole number of 0 or more".into()))
}
