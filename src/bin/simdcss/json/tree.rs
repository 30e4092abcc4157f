//! The JSON of rules, declarations and component values. Stacks on the heap stand in for recursion.

use std::io;

use simdcss::json::shape;
use simdcss::{
    Block, ComponentValue, Declaration, Item, Items, Rule, TokenKind, ValueIter, Values,
};

use super::Json;

impl Json<'_, '_> {
    /// The array of the items of `block`.
    pub fn block(&mut self, block: Block<'_>) -> io::Result<()> {
        self.put("[");
        self.items(self.items_of(block))?;
        self.put("]");
        Ok(())
    }

    /// The object of `item`.
    pub fn item(&mut self, item: Item<'_>) -> io::Result<()> {
        if let Some(block) = self.begin_item(item)? {
            self.items(self.items_of(block))?;
            self.put("]}");
        }
        Ok(())
    }

    fn items_of<'a>(&self, block: Block<'a>) -> Items<'a> {
        if self.extras.comments { block.items().with_comments() } else { block.items() }
    }

    fn items(&mut self, mut items: Items<'_>) -> io::Result<()> {
        let (mut outer, mut is_first) = (Vec::new(), true);
        loop {
            if let Some(item) = items.next() {
                self.separate(&mut is_first);
                if let Some(block) = self.begin_item(item)? {
                    outer.push(std::mem::replace(&mut items, self.items_of(block)));
                    is_first = true;
                }
                self.out.spill()?;
            } else if let Some(rest) = outer.pop() {
                (items, is_first) = (rest, false);
                self.put("]}");
            } else {
                return Ok(());
            }
        }
    }

    /// Writes all of `item`, or if it has a block, all up to that block's items, and gives it.
    fn begin_item<'a>(&mut self, item: Item<'a>) -> io::Result<Option<Block<'a>>> {
        match item {
            Item::Rule(rule) => return self.begin_rule(rule),
            Item::Declaration(declaration) => self.declaration(declaration)?,
            Item::Comment(comment) => self.value(ComponentValue::Token(comment))?,
            _ => unreachable!("the library has no other item"),
        }
        Ok(None)
    }

    fn begin_rule<'a>(&mut self, rule: Rule<'a>) -> io::Result<Option<Block<'a>>> {
        shape::rule(rule, self);
        self.span(|| rule.span());
        self.put(shape::PRELUDE.following());
        self.values(rule.prelude())?;
        let block = rule.block();
        self.put(shape::BLOCK.following());
        self.put(if block.is_some() { "[" } else { "null}" });
        Ok(block)
    }

    fn declaration(&mut self, declaration: Declaration<'_>) -> io::Result<()> {
        shape::declaration_head(declaration, self);
        self.span(|| declaration.span());
        self.put(shape::VALUES.following());
        let values = declaration.values();
        if self.extras.comments {
            // The comments around the value are not part of it, but have no other place.
            let span = values.span();
            let comments = declaration.tokens().iter().filter(|it| it.kind() == TokenKind::Comment);
            let before = comments.clone().filter(|it| it.span().end <= span.start);
            let after = comments.filter(|it| it.span().start >= span.end);
            let within = values.iter().with_comments();
            let token = ComponentValue::Token;
            self.array(before.map(token).chain(within).chain(after.map(token)))?;
        } else {
            self.array(values.iter())?;
        }
        shape::declaration_tail(declaration, self);
        self.put("}");
        Ok(())
    }

    /// The array of `values`.
    pub fn values(&mut self, values: Values<'_>) -> io::Result<()> {
        self.array(self.values_of(values))
    }

    fn values_of<'a>(&self, values: Values<'a>) -> ValueIter<'a> {
        if self.extras.comments { values.iter().with_comments() } else { values.iter() }
    }

    fn array<'a>(&mut self, values: impl Iterator<Item = ComponentValue<'a>>) -> io::Result<()> {
        let mut is_first = true;
        self.put("[");
        for value in values {
            self.separate(&mut is_first);
            self.value(value)?;
        }
        self.put("]");
        Ok(())
    }

    /// The object of `value`.
    #[inline]
    pub fn value(&mut self, value: ComponentValue<'_>) -> io::Result<()> {
        let Some(mut values) = self.begin_value(value)? else { return Ok(()) };
        let (mut outer, mut is_first) = (Vec::new(), true);
        loop {
            if let Some(value) = values.next() {
                self.separate(&mut is_first);
                if let Some(inner) = self.begin_value(value)? {
                    outer.push(std::mem::replace(&mut values, inner));
                    is_first = true;
                }
            } else {
                self.put("]}");
                let Some(rest) = outer.pop() else { return Ok(()) };
                (values, is_first) = (rest, false);
            }
        }
    }

    /// Writes all of a token, or all of a function or block up to its values, and gives those.
    fn begin_value<'a>(&mut self, value: ComponentValue<'a>) -> io::Result<Option<ValueIter<'a>>> {
        self.out.spill()?;
        let inner = shape::value(value, self);
        self.span(|| value.span());
        let Some(inner) = inner else {
            self.put("}");
            return Ok(None);
        };
        self.put(shape::VALUES.following());
        self.put("[");
        Ok(Some(self.values_of(inner)))
    }
}
