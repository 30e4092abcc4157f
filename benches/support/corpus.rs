//! The stylesheets to measure on.

use std::io;
use std::path::{Path, PathBuf};

use simdcss::{Arena, Node};

pub struct Sheet {
    pub name: String,
    pub text: String,
}

/// The sheets in the folder that `SIMDCSS_CORPUS` names, or else the pinned ones, which the harness
/// in `benches/compare` fetches.
pub fn from_env() -> Vec<Sheet> {
    let pinned = || Path::new(env!("CARGO_MANIFEST_DIR")).join("target/corpus");
    let folder = std::env::var_os("SIMDCSS_CORPUS").map_or_else(pinned, PathBuf::from);
    read(&folder).unwrap_or_else(|error| {
        eprintln!("{}: {error}", folder.display());
        eprintln!("Set SIMDCSS_CORPUS to a folder of stylesheets; see docs/performance.md.");
        std::process::exit(2)
    })
}

/// The `.css` files directly in `folder` that are not empty, by name.
pub fn read(folder: &Path) -> io::Result<Vec<Sheet>> {
    let mut sheets = Vec::new();
    for entry in std::fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_file() && path.extension().is_some_and(|it| it.eq_ignore_ascii_case("css")) {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let text = String::from_utf8_lossy(&std::fs::read(&path)?).into_owned();
            sheets.push(Sheet { name: name.escape_debug().to_string(), text });
        }
    }
    sheets.retain(|sheet| !sheet.text.is_empty());
    sheets.sort_by(|a, b| a.name.cmp(&b.name));
    if sheets.is_empty() {
        return Err(io::Error::other("the folder has no .css file with anything in it"));
    }
    Ok(sheets)
}

/// A temporary folder that holds `sheets` and nothing else, for the command to read.
pub fn copy_to_folder(sheets: &[Sheet]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().expect("a temporary folder");
    for (index, sheet) in sheets.iter().enumerate() {
        std::fs::write(folder.path().join(format!("{index}.css")), &sheet.text).expect("room");
    }
    folder
}

/// Texts like `style` attributes: the blocks of up to 200 bytes that hold only declarations, up to
/// 500 from each sheet, each on one line.
pub fn style_attributes(sheets: &[Sheet]) -> Vec<String> {
    let arena = Arena::new();
    let parsed =
        sheets.iter().filter_map(|sheet| simdcss::parse_stylesheet(&arena, &sheet.text).ok());
    let attributes = parsed.flat_map(|sheet| {
        let blocks = sheet.walk().filter_map(|node| match node {
            Node::Rule(rule) => rule.block().filter(|block| block.rules().next().is_none()),
            _ => None,
        });
        let lines =
            blocks.map(|block| block.source().split_whitespace().collect::<Vec<_>>().join(" "));
        lines.filter(|line| (1..=200).contains(&line.len())).take(500)
    });
    attributes.collect()
}
