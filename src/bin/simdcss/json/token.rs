//! The JSON of one token.

use std::io;

use simdcss::Token;
use simdcss::json::shape;

use super::Json;
use crate::job::Sheet;

impl Json<'_, '_> {
    /// The object of `token`, without its closing brace.
    #[inline]
    pub fn begin_token(&mut self, token: Token<'_>) {
        shape::token(token, self);
        self.span(|| token.span());
    }

    /// Ends a token's object and its line. Among the tokens of several stylesheets, each names its own.
    pub fn end_token_line(&mut self, sheet: &Sheet<'_>) -> io::Result<()> {
        if !sheet.is_alone {
            self.put(",\"source\":");
            self.string(sheet.source);
        }
        self.put("}\n");
        self.out.spill()
    }
}
