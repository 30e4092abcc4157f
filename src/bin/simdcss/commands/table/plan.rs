//! What a call asks for, from which each thread makes its own means of making rows.

use simdcss::tables::{Keep, Table, Tabulator};

use super::encoder::Encoder;
use super::format::Format;
use crate::run::Inputs;
use crate::validate::Validation;

pub struct Plan<'a> {
    pub tables: Vec<Table>,
    pub format: Format,
    pub keep: Keep,
    pub inputs: &'a Inputs,
    pub validation: &'a Validation,
}

impl Plan<'_> {
    pub fn tabulator(&self) -> Tabulator {
        let tabulator = Tabulator::new(&self.tables).keep(&self.keep);
        tabulator.parser(self.inputs.parser()).decoder(self.inputs.decoder())
    }

    pub fn encoder(&self) -> Encoder {
        let tabulator = self.tabulator().validator(self.validation.validator());
        Encoder::new(self.format, tabulator, &self.keep)
    }
}
