//! Compiles a pattern of `tables/shorthands.txt` into the code of a `Pattern`.

use crate::grammar::variant;

/// The combinators from the loosest to the tightest: how each is written, and its variant.
const COMBINATORS: [(&str, &str); 3] = [("| ", "OneOf"), ("|| ", "AnyOrder"), ("", "Sequence")];

pub fn compile(pattern: &str, parts: &[String]) -> String {
    let every_part: Vec<_> = (1..=parts.len()).map(|number| format!("<{number}>")).collect();
    let pattern = pattern.replace("any-order", &every_part.join(" || "));
    let mut parser = Parser { rest: &pattern, parts };
    let code = parser.combination(0);
    assert!(parser.rest.is_empty(), "shorthands.txt: cannot read `{}`", parser.rest);
    code
}

/// The index of the part that has the number `name`, or whose name alone ends with it.
pub fn part_index(name: &str, parts: &[String]) -> usize {
    if let Ok(number) = name.parse::<usize>() {
        return number - 1;
    }
    let is_named =
        |index: &usize| parts[*index] == name || parts[*index].ends_with(&format!("-{name}"));
    match (0..parts.len()).filter(is_named).collect::<Vec<_>>()[..] {
        [index] => index,
        _ => panic!("shorthands.txt: `{name}` does not name one of {parts:?}"),
    }
}

struct Parser<'p> {
    rest: &'p str,
    parts: &'p [String],
}

impl<'p> Parser<'p> {
    fn skip(&mut self, prefix: &str) -> bool {
        let after = self.rest.strip_prefix(prefix);
        self.rest = after.unwrap_or(self.rest).trim_start();
        after.is_some()
    }

    /// The text before `closer`. Both are passed.
    fn until(&mut self, closer: char) -> &'p str {
        let (inside, rest) = self.rest.split_once(closer).expect(self.rest);
        self.rest = rest.trim_start();
        inside
    }

    fn combination(&mut self, level: usize) -> String {
        let Some(&(separator, name)) = COMBINATORS.get(level) else { return self.operand() };
        let mut operands = vec![self.combination(level + 1)];
        while match separator {
            "" => !self.rest.is_empty() && !self.rest.starts_with(['|', ']']),
            _ => self.skip(separator),
        } {
            operands.push(self.combination(level + 1));
        }
        match &operands[..] {
            [only] => only.clone(),
            _ => format!("Pattern::{name}(&[{}])", operands.join(",")),
        }
    }

    fn operand(&mut self) -> String {
        let code = if self.skip("[") {
            let group = self.combination(0);
            assert!(self.skip("]"), "shorthands.txt: no `]` before `{}`", self.rest);
            group
        } else if self.skip("/") {
            "Pattern::Slash".into()
        } else if self.skip("<") {
            let mut halves = self.until('>').split(" as ");
            let index = part_index(halves.next().expect("a split gives something"), self.parts);
            format!("Pattern::Part({index}, {:?})", halves.next().map(|name| format!("<{name}>")))
        } else {
            self.keyword()
        };
        if self.skip("?") { format!("Pattern::Optional(&{code})") } else { code }
    }

    fn keyword(&mut self) -> String {
        let word = self.rest.split([' ', '{', '?']).next().expect("a split gives something");
        self.skip(word);
        let settings = if self.skip("{") { self.until('}') } else { "" };
        let settings = settings.split(';').filter_map(|setting| setting.split_once(':'));
        let settings: Vec<_> = settings
            .map(|(part, value)| (part_index(part.trim(), self.parts), value.trim()))
            .collect();
        format!("Pattern::Keyword(Keyword::{}, &{settings:?})", variant(word))
    }
}
