//! Adds up the JSON of earlier runs.

use std::error::Error;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use simdcss::stats::Stats;

/// One bad file spoils the sum, which may be about to replace it.
pub fn merge(mut sum: Stats, paths: &[&Path]) -> Result<Stats, String> {
    for path in paths {
        add(&mut sum, path).map_err(|error| format!("{}: {error}", path.display()))?;
    }
    Ok(sum)
}

/// The file holds one object a line, or a single one that was indented.
fn add(sum: &mut Stats, path: &Path) -> Result<(), Box<dyn Error>> {
    let from: Box<dyn Read> =
        if path.as_os_str() == "-" { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let (mut from, mut json) = (BufReader::new(from), String::new());
    from.read_line(&mut json)?;
    if !json.trim_end().ends_with('}') {
        from.read_to_string(&mut json)?;
    }
    sum.merge(&Stats::from_json(&json)?);
    for line in from.lines() {
        match line?.trim() {
            "" => {}
            line => sum.merge(&Stats::from_json(line)?),
        }
    }
    Ok(())
}
