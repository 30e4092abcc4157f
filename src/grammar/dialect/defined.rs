//! The names that the `@value` rules of CSS Modules define.
//!
//! ```css
//! @value gap: 4px;
//! @value small, large as wide from "./sizes.css";
//! ```
//!
//! These define `gap`, `small` and `wide`. A name may be used before its rule, so all are collected
//! at once, when the first is asked for.

use alloc::collections::BTreeSet;
use alloc::string::String;

use crate::scan::{Tag, Tape};
use crate::token::Token;

#[derive(Clone, Default)]
pub struct DefinedNames {
    /// The address and the length of the source that `names` are from.
    source: Option<(usize, usize)>,
    names: BTreeSet<String>,
}

impl DefinedNames {
    /// Forgets the last stylesheet. The next may lie at the same address.
    pub fn forget(&mut self) {
        self.source = None;
    }

    /// Whether the stylesheet of `ident` defines it, in an at-rule of the name `keyword`.
    pub fn has(&mut self, ident: Token<'_>, keyword: &str) -> bool {
        let tape = ident.tape;
        let source = Some((tape.source().as_ptr().addr(), tape.source().len()));
        if self.source != source {
            self.source = source;
            self.names.clear();
            let keyword = ["@", keyword].concat();
            let offsets = memchr::memmem::find_iter(tape.source().as_bytes(), &keyword);
            for index in offsets.filter_map(|offset| tape.find(offset)) {
                if tape.text(index) == keyword {
                    self.add(tape, index + 1);
                }
            }
        }
        self.names.contains(ident.source())
    }

    /// Adds the names of the prelude that starts at the token `start`.
    fn add(&mut self, tape: &Tape<'_>, start: u32) {
        let is_in_prelude = |token: &Token<'_>| {
            token.tag() < Tag::STOP && !matches!(token.tag(), Tag::AtKeyword | Tag::Colon)
        };
        let tokens = (start..tape.end()).map(|index| Token::at(tape, index));
        let tokens = tokens.take_while(is_in_prelude).filter(|token| !token.tag().is_trivia());
        let is_import = tokens.clone().any(|token| token.is_ident("from"));
        if !is_import {
            return self.names.extend(tokens.take(1).map(|token| token.source().into()));
        }
        // In `large as wide`, the name is the last word before the comma or the `from`.
        let mut last = None;
        for token in tokens {
            if token.tag() == Tag::Comma || token.is_ident("from") {
                self.names.extend(last.take().map(String::from));
            } else if token.tag() == Tag::Ident {
                last = Some(token.source());
            }
        }
    }
}
