//! Reads a file of `tables/` as logical lines.

/// The lines of `tables/<file>`, without comments and blank lines. An indented line is joined to
/// the one before.
pub fn lines(file: &str) -> Vec<String> {
    let path = format!("tables/{file}");
    let text = std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}"));
    let mut lines: Vec<String> = Vec::new();
    for line in text.lines().filter(|line| !line.trim().is_empty() && !line.starts_with('#')) {
        match lines.last_mut() {
            Some(last) if line.starts_with(' ') => last.push_str(line),
            _ => lines.push(line.to_owned()),
        }
    }
    lines
}
