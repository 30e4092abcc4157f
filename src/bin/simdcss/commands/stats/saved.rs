//! Adds up the JSON of earlier runs.

use std::error::Error;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use simdcss::stats::Stats;

/// Adds the files to `sum`, and says whether each was one object, and not the lines of
/// `--per-sheet`. One bad file spoils the sum, which may be about to replace it.
pub fn merge(sum: &mut Stats, paths: &[&Path]) -> Result<bool, String> {
    let mut are_sums = true;
    for path in paths {
        let objects = add(sum, path).map_err(|error| format!("{}: {error}", path.display()))?;
        are_sums &= objects == 1;
    }
    Ok(are_sums)
}

/// The file holds one object a line, or a single one that was indented. This gives their number.
fn add(sum: &mut Stats, path: &Path) -> Result<usize, Box<dyn Error>> {
    let from: Box<dyn Read> =
        if path.as_os_str() == "-" { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let (mut from, mut json) = (BufReader::new(from), String::new());
    from.read_line(&mut json)?;
    if !json.trim_end().ends_with('}') {
        from.read_to_string(&mut json)?;
    }
    sum.merge(&Stats::from_json(&json)?);
    let mut objects = 1;
    for line in from.lines() {
        let line = line?;
        if !line.trim().is_empty() {
            sum.merge(&Stats::from_json(line.trim())?);
            objects += 1;
        }
    }
    Ok(objects)
}
