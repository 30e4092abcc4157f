//! Reads the files of `tables/` that hold grammars.

/// Each entry of `table`: a line that is no comment, with the indented lines after it.
pub fn entries(mut table: &str) -> impl Iterator<Item = &str> {
    let next = move || {
        let mut starts = table.match_indices('\n').map(|(index, _)| index + 1);
        let end = starts.find(|&start| !table[start..].starts_with(' ')).unwrap_or(table.len());
        let entry;
        (entry, table) = table.split_at(end);
        (end > 0).then(|| entry.trim_end())
    };
    core::iter::from_fn(next).filter(|entry| !entry.is_empty() && !entry.starts_with('#'))
}

/// The name and the syntax of an entry of the form `<name> = syntax`.
pub fn production(entry: &str) -> Option<(&str, &str)> {
    entry.strip_prefix('<')?.split_once("> =")
}
