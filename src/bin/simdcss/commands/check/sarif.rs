//! `--format sarif`: one document of SARIF 2.1.0 for the whole run. Section numbers are those of
//! that standard.
//!
//! The document lists its rules before its results, so the results are held until the run ends.

use std::collections::BTreeSet;
use std::fmt::Write as _;
use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};

use simdcss::{Cause, Code, Diagnostic, Position, Severity};

use super::location::Location;

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/// What the workers have found so far.
#[derive(Default)]
pub struct Sarif {
    results: Mutex<Vec<Finding>>,
    notices: Mutex<Vec<Notice>>,
}

struct Finding {
    file: String,
    start: Position,
    end: Position,
    code: Code,
    cause: Option<Cause>,
    severity: Severity,
    message: String,
}

/// Says that some of an input is not in the results.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Notice {
    file: String,
    words: String,
    is_failure: bool,
}

impl Sarif {
    pub fn add(&self, diagnostic: Diagnostic<'_>, at: &Location<'_>) {
        let finding = Finding {
            file: at.file.into(),
            start: at.start,
            end: at.end,
            code: diagnostic.code(),
            cause: diagnostic.cause(),
            severity: diagnostic.severity(),
            message: diagnostic.message().into(),
        };
        self.results.lock().unwrap_or_else(PoisonError::into_inner).push(finding);
    }

    /// Notes that `file` was not checked, which is a failure, or that some results were left out.
    pub fn notice(&self, file: &str, words: &str, is_failure: bool) {
        let notice = Notice { file: file.into(), words: words.into(), is_failure };
        self.notices.lock().unwrap_or_else(PoisonError::into_inner).push(notice);
    }

    /// Writes the document. It is sorted, and so is the same with any number of workers.
    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let mut results = self.results.lock().unwrap_or_else(PoisonError::into_inner);
        let mut notices = self.notices.lock().unwrap_or_else(PoisonError::into_inner);
        results.sort_by(|a, b| a.key().cmp(&b.key()));
        notices.sort();

        let version = env!("CARGO_PKG_VERSION");
        write!(out, r#"{{"$schema":"{SCHEMA}","version":"2.1.0","runs":[{{"#)?;
        write!(out, r#""tool":{{"driver":{{"name":"simdcss","version":"{version}","rules":"#)?;
        let codes: BTreeSet<_> = results.iter().map(|it| it.code.name()).collect();
        list(out, codes.iter().map(|code| format!(r#"{{"id":"{code}"}}"#)))?;
        let is_whole = !notices.iter().any(|it| it.is_failure);
        write!(out, r#"}}}},"columnKind":"unicodeCodePoints","invocations":[{{"#)?;
        write!(out, r#""executionSuccessful":{is_whole},"toolExecutionNotifications":"#)?;
        list(out, notices.iter().map(Notice::json))?;
        write!(out, r#"}}],"results":"#)?;
        list(out, results.iter().map(Finding::json))?;
        writeln!(out, "}}]}}")
    }
}

impl Finding {
    fn key(&self) -> impl Ord {
        (&self.file, self.start, self.end, self.code.name(), &self.message)
    }

    fn json(&self) -> String {
        let Finding { start, end, code, severity, .. } = self;
        let region = format!(
            r#","region":{{"startLine":{},"startColumn":{},"endLine":{},"endColumn":{}}}"#,
            start.line, start.column, end.line, end.column
        );
        let (message, locations) = (message(&self.message), locations(&self.file, &region));
        let cause = self.cause.map(|cause| format!(r#","properties":{{"cause":"{cause}"}}"#));
        let cause = cause.unwrap_or_default();
        format!(r#"{{"ruleId":"{code}","level":"{severity}",{message},{locations}{cause}}}"#)
    }
}

impl Notice {
    fn json(&self) -> String {
        let level = if self.is_failure { "error" } else { "warning" };
        format!(r#"{{"level":"{level}",{},{}}}"#, message(&self.words), locations(&self.file, ""))
    }
}

/// An array with each of `objects` on a line of its own.
fn list(out: &mut impl Write, objects: impl Iterator<Item = String>) -> io::Result<()> {
    write!(out, "[")?;
    for (index, object) in objects.enumerate() {
        write!(out, "{}\n{object}", if index == 0 { "" } else { "," })?;
    }
    write!(out, "]")
}

/// The key `message`. A single brace would start a placeholder (3.11.5), and `](` could make a link
/// of text from a stylesheet (3.11.6).
fn message(words: &str) -> String {
    let plain = words.replace('{', "{{").replace('}', "}}").replace("](", "] (");
    let mut text = Vec::new();
    simdcss::json::push_string(&mut text, &plain);
    format!(r#""message":{{"text":{}}}"#, String::from_utf8_lossy(&text))
}

/// The key `locations`. `region` is empty, or that key after a comma.
fn locations(file: &str, region: &str) -> String {
    let artifact = format!(r#""artifactLocation":{{"uri":"{}"}}"#, uri(file));
    format!(r#""locations":[{{"physicalLocation":{{{artifact}{region}}}}}]"#)
}

/// `path` as a URI, which is relative if the path is.
fn uri(path: &str) -> String {
    let is_absolute = std::path::Path::new(path).is_absolute();
    let path = path.replace(std::path::MAIN_SEPARATOR, "/");
    let (mut uri, path) = match is_absolute {
        true => (String::from("file:///"), path.trim_start_matches('/')),
        false => (String::new(), path.trim_start_matches("./")),
    };
    for byte in path.bytes() {
        // In a relative URI, a colon would end a scheme. In an absolute one it may follow a drive.
        match byte.is_ascii_alphanumeric()
            || b"/-._~".contains(&byte)
            || is_absolute && byte == b':'
        {
            true => uri.push(byte.into()),
            false => write!(uri, "%{byte:02X}").expect("a string takes any text"),
        }
    }
    uri
}
