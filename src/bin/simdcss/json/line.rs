//! Wraps what an entry point found in the keys that every line has.

use std::io;

use simdcss::Parsed;

use super::Json;
use crate::job::Sheet;

/// The line of JSON for one input.
pub struct Line<'o, 's> {
    pub json: Json<'o, 's>,
    pub sheet: &'o Sheet<'o>,
}

impl<'o, 's> Line<'o, 's> {
    pub fn begin(&mut self, key: &str) {
        self.json.begin_sheet(self.sheet);
        [",\"", key, "\":"].into_iter().for_each(|piece| self.json.put(piece));
    }

    pub fn write<T: Clone>(
        &mut self,
        key: &str,
        parsed: Parsed<'_, T>,
        write: impl FnOnce(&mut Json<'o, 's>, T) -> io::Result<()>,
    ) -> io::Result<()> {
        self.begin(key);
        write(&mut self.json, parsed.value())?;
        self.json.end_sheet(self.sheet, parsed.diagnostics())
    }

    pub fn optional<T: Clone>(
        &mut self,
        key: &str,
        parsed: Parsed<'_, Option<T>>,
        write: impl FnOnce(&mut Json<'o, 's>, T) -> io::Result<()>,
    ) -> io::Result<()> {
        self.write(key, parsed, |json, value| match value {
            Some(value) => write(json, value),
            None => {
                json.put("null");
                Ok(())
            }
        })
    }
}
