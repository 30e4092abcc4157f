//! The JSON of one token.

use std::io;

use simdcss::{Number, Text, Token, TokenData};

use super::Json;
use crate::job::Sheet;

impl Json<'_, '_> {
    /// The object of `token`, without its closing brace.
    #[inline]
    pub fn begin_token(&mut self, token: Token<'_>) {
        match token.data() {
            TokenData::Whitespace => self.put("{\"type\":\"whitespace\""),
            TokenData::Ident(value) => self.with("{\"type\":\"ident\",\"value\":", value),
            TokenData::Function(name) => self.with("{\"type\":\"function\",\"name\":", name),
            TokenData::AtKeyword(value) => self.with("{\"type\":\"at-keyword\",\"value\":", value),
            TokenData::String(value) => self.with("{\"type\":\"string\",\"value\":", value),
            TokenData::Url(value) => self.with("{\"type\":\"url\",\"value\":", value),
            TokenData::Comment(value) => self.with("{\"type\":\"comment\",\"value\":", value),
            TokenData::Hash { value, id } => {
                self.with("{\"type\":\"hash\",\"value\":", value);
                self.put(",\"id\":");
                self.boolean(id);
            }
            TokenData::Delim(_) => {
                self.put("{\"type\":\"delim\",\"value\":");
                self.string(token.source());
            }
            TokenData::Number(number) => {
                self.put("{\"type\":\"number\"");
                self.typed_number(number);
            }
            TokenData::Percentage(number) => {
                self.put("{\"type\":\"percentage\"");
                self.number(number);
            }
            TokenData::Dimension { number, unit } => {
                self.put("{\"type\":\"dimension\"");
                self.typed_number(number);
                self.with(",\"unit\":", unit);
            }
            TokenData::UnicodeRange { start, end } => {
                self.put("{\"type\":\"unicode-range\",\"start\":");
                self.integer(start);
                self.put(",\"end\":");
                self.integer(end);
            }
            _ => {
                self.put("{\"type\":\"");
                self.put(token.kind().name());
                self.put("\"");
            }
        }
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

    #[inline(always)]
    fn with(&mut self, keys: &str, value: Text<'_>) {
        self.put(keys);
        self.text(value);
    }

    pub fn number(&mut self, number: Number<'_>) {
        self.put(",\"number\":");
        self.float(number.value());
        self.put(",\"raw\":\"");
        self.put(number.source());
        self.put("\"");
    }

    pub fn typed_number(&mut self, number: Number<'_>) {
        self.number(number);
        self.put(",\"integer\":");
        self.boolean(number.is_integer());
    }
}
