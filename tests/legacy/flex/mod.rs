//! Scanners that flex and gcc make from the rules in the specifications' own text, loaded into
//! this process. The tests and the benchmark share them.

#![allow(dead_code, reason = "the tests and the benchmark each use a part")]
#![allow(unsafe_code, reason = "the scanners are C")]

use std::ffi::{CString, c_char, c_int, c_void};
use std::path::Path;
use std::process::Command;

pub struct Level {
    pub name: &'static str,
    /// Its text, in the folder of specifications.
    pub file: &'static str,
    pub parser: simdcss::legacy::css2::Parser,
    /// The slips in its scanner, each with what was meant.
    pub slips: &'static [(&'static str, &'static str)],
}

pub const CSS22: Level = Level {
    name: "css22",
    file: "css22-grammar.ja.txt",
    parser: simdcss::Parser::new().css22(),
    slips: &[],
};

pub const CSS2: Level = Level {
    name: "css2",
    file: "css2-grammar.txt",
    parser: simdcss::Parser::new().css2(),
    slips: &[("\"!{w}", "\"!\"{w}\""), ("([^/]", "([^/*]")],
};

/// A text as flex can read it: a byte for each code point, and two NULs. As the specifications
/// say, `\377` stands for all that are higher.
pub struct Narrow(Vec<u8>);

impl Narrow {
    pub fn new(text: &str) -> Narrow {
        Narrow(text.chars().map(|char| u8::try_from(char).unwrap_or(0xFF)).chain([0, 0]).collect())
    }
}

type Scan = unsafe extern "C" fn(*mut u8, usize, *mut u8, *mut u32) -> usize;

unsafe extern "C" {
    fn dlopen(path: *const c_char, flags: c_int) -> *mut c_void;
    fn dlsym(library: *mut c_void, name: *const c_char) -> Option<Scan>;
}

const RTLD_NOW: c_int = 2;

pub struct Scanner {
    scan: Scan,
    /// The token of each rule.
    names: Vec<String>,
    rules: Vec<u8>,
    starts: Vec<u32>,
}

impl Scanner {
    /// Builds the scanner of `level`, with the option `tables` of flex and `optimize` of gcc.
    pub fn build(specs: &Path, level: &Level, tables: &str, optimize: &str) -> Scanner {
        let mut spec = std::fs::read_to_string(specs.join(level.file)).unwrap();
        for (slip, meant) in level.slips {
            assert_eq!(spec.matches(slip).count(), 1, "{slip}");
            spec = spec.replace(slip, meant);
        }
        let (scanner, names) = extract(&spec);

        let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
        let source = include_str!("frame.l").replace("@SCANNER@", &scanner);
        std::fs::write(folder.path().join("scanner.l"), source).unwrap();
        let run = |program: &str, option: &str, others: &str| {
            let mut command = Command::new(program);
            command.arg(option).args(others.split(' ')).current_dir(&folder);
            let output = command.output().unwrap_or_else(|error| panic!("{program}: {error}"));
            assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        };
        run("flex", tables, "-8 -o scanner.c scanner.l");
        run("gcc", optimize, "-shared -fPIC -fvisibility=hidden -o scanner.so scanner.c");

        let path = CString::new(folder.path().join("scanner.so").to_str().unwrap()).unwrap();
        // SAFETY: both strings end in NUL, and frame.l gives `scan` the type `Scan`.
        let scan = unsafe {
            let library = dlopen(path.as_ptr(), RTLD_NOW);
            assert!(!library.is_null(), "the scanner does not load");
            dlsym(library, c"scan".as_ptr()).unwrap()
        };
        Scanner { scan, names, rules: Vec::new(), starts: Vec::new() }
    }

    /// Notes the rule and the start of each token, and gives their number.
    pub fn scan(&mut self, Narrow(text): &mut Narrow) -> usize {
        if self.rules.len() < text.len() {
            (self.rules, self.starts) = (vec![0; text.len()], vec![0; text.len()]);
        }
        let (rules, starts) = (self.rules.as_mut_ptr(), self.starts.as_mut_ptr());
        // SAFETY: the text ends in two NULs, and has no more tokens than bytes. The scanner's
        // globals are in a library of its own, which only `self` reaches.
        unsafe { (self.scan)(text.as_mut_ptr(), text.len(), rules, starts) }
    }

    /// The name of each token, and its start in code points.
    pub fn tokens(&mut self, text: &str) -> Vec<(&str, usize)> {
        let count = self.scan(&mut Narrow::new(text));
        let tokens = self.rules.iter().zip(&self.starts).take(count);
        tokens.map(|(&rule, &start)| (&*self.names[usize::from(rule)], start as usize)).collect()
    }
}

/// The definitions and rules in `spec`, one a line, and the token of each rule. One of the texts
/// has lost its line breaks, so this goes by words.
fn extract(spec: &str) -> (String, Vec<String>) {
    const OPTION: &str = "%option case-insensitive";
    let (definitions, mut rules) = spec.split_once(OPTION).unwrap().1.split_once("%%").unwrap();
    let (mut scanner, mut names) = (format!("{OPTION}\n"), Vec::new());

    let mut definitions = definitions.trim();
    while !definitions.is_empty() {
        scanner += &format!("{} {}\n", word(&mut definitions), word(&mut definitions));
    }
    scanner += "%%\n";
    while names.last().is_none_or(|name| name != "DELIM") {
        let pattern = word(&mut rules);
        let is_ignored = rules.trim_start().starts_with("/*");
        let (action, rest) = rules.split_once(if is_ignored { "*/" } else { ";}" }).unwrap();
        scanner += &format!("{pattern} EMIT({})\n", names.len());
        names.push(match action.trim().strip_prefix("{return ") {
            None => "COMMENT".to_owned(),
            Some("*yytext") => "DELIM".to_owned(),
            Some(name) => name.to_owned(),
        });
        rules = rest;
    }
    (scanner, names)
}

/// Takes the next word of `text`. Quotes, brackets and backslashes protect spaces.
fn word<'a>(text: &mut &'a str) -> &'a str {
    let (rest, mut closer, mut is_escaped) = (text.trim_start(), None, false);
    let end = rest.find(|char: char| {
        match (char, closer) {
            _ if std::mem::take(&mut is_escaped) => {}
            ('\\', _) => is_escaped = true,
            ('"', None) => closer = Some('"'),
            ('[', None) => closer = Some(']'),
            (_, None) => return char.is_whitespace(),
            (_, Some(_)) => closer = closer.filter(|&closer| closer != char),
        }
        false
    });
    let word;
    (word, *text) = rest.split_at(end.unwrap_or(rest.len()));
    word
}
