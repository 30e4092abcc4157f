//! Makes many files out of a few stylesheets.

use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::support::corpus::Sheet;

/// The sizes that the files take in turn. Their mean is over 20 kB.
const KILOBYTES: [usize; 7] = [1, 2, 4, 8, 16, 32, 78];

/// Writes `count` files into 100 folders below `root`, and gives their paths from there. The sheets
/// take turns, and each file is the next few top-level rules of one.
pub fn write(root: &Path, sheets: &[Sheet], count: usize) -> io::Result<Vec<PathBuf>> {
    let pieces = sheets.iter().map(|sheet| rules(&sheet.text)).filter(|rules| !rules.is_empty());
    let mut pieces: Vec<_> = pieces.map(|rules| rules.into_iter().cycle()).collect();
    let turns = pieces.len();
    let write = |index: usize| {
        let (mut css, size) = (String::new(), KILOBYTES[index % KILOBYTES.len()] * 1000);
        while css.len() < size {
            css.extend(pieces[index % turns].next());
        }
        let folder = PathBuf::from(format!("{:02}", index * 100 / count));
        let path = folder.join(format!("{index:06}.css"));
        fs::create_dir_all(root.join(folder))?;
        fs::write(root.join(&path), css).map(|()| path)
    };
    (0..count).map(write).collect()
}

/// The top-level rules that fit in a file, each with the comments and space before it.
fn rules(css: &str) -> Vec<&str> {
    let (arena, mut start) = (simdcss::Arena::new(), 0);
    let rules = simdcss::parse_stylesheet(&arena, css).into_iter().flat_map(|sheet| sheet.rules());
    let rules = rules.map(|rule| &css[std::mem::replace(&mut start, rule.span().end)..start]);
    rules.filter(|rule| rule.len() < 64_000).collect()
}
