//! Sections 3.3 and 4.

use super::{Kind, Number, ParseError, Span, Token};

/// A code point, or `None` for EOF.
type CodePoint = Option<char>;

pub struct Tokenized {
    pub tokens: Vec<Token>,
    /// At most one for a token.
    pub errors: Vec<ParseError>,
}

/// Tokenizes the `segment` of `source`. With `any_ident`, every non-ASCII code point is an ident
/// code point.
pub fn tokenize(source: &str, segment: Span, any_ident: bool, ranges_allowed: bool) -> Tokenized {
    let input = filter(source, segment.clone());
    let mut tokenizer = Tokenizer { input, next: 0, any_ident, error: None };
    let (mut tokens, mut errors, mut start) = (Vec::new(), Vec::new(), segment.start);
    loop {
        let kind = tokenizer.consume_token(ranges_allowed);
        let mut end = tokenizer.input.get(tokenizer.next).map_or(segment.end, |&(at, _)| at);
        match kind {
            Kind::Eof => return Tokenized { tokens, errors },
            // Reading: the spaces that `url(` passes before a quote go to the whitespace after it.
            Kind::Function(_) => end = start + source[start..end].rfind('(').unwrap() + 1,
            _ => {}
        }
        errors.extend(tokenizer.error.take().map(|code| match code {
            "invalid-escape" => (code, end - 1),
            _ => (code, start),
        }));
        tokens.push(Token { kind, span: start..end });
        start = end;
    }
}

/// Section 3.3.
pub fn filter_code_points(text: &str) -> String {
    filter(text, 0..text.len()).into_iter().map(|(_, char)| char).collect()
}

/// The filtered code points, each with its offset.
fn filter(source: &str, segment: Span) -> Vec<(usize, char)> {
    let mut filtered = Vec::new();
    let mut previous = None;
    for (offset, char) in source[segment.clone()].char_indices() {
        let offset = segment.start + offset;
        match char {
            '\n' if previous == Some('\r') => {}
            '\r' | '\x0C' => filtered.push((offset, '\n')),
            '\0' => filtered.push((offset, '\u{FFFD}')),
            _ => filtered.push((offset, char)),
        }
        previous = Some(char);
    }
    filtered
}

fn is_digit(point: CodePoint) -> bool {
    matches!(point, Some('0'..='9'))
}

fn is_hex_digit(point: CodePoint) -> bool {
    is_digit(point) || matches!(point, Some('A'..='F' | 'a'..='f'))
}

fn is_whitespace(point: CodePoint) -> bool {
    matches!(point, Some('\n' | '\t' | ' '))
}

fn is_non_printable(char: char) -> bool {
    matches!(char, '\0'..='\x08' | '\x0B' | '\x0E'..='\x1F' | '\x7F')
}

fn is_non_ascii_ident(char: char) -> bool {
    matches!(
        u32::from(char),
        0xB7 | 0xC0..=0xD6
            | 0xD8..=0xF6
            | 0xF8..=0x37D
            | 0x37F..=0x1FFF
            | 0x200C
            | 0x200D
            | 0x203F
            | 0x2040
            | 0x2070..=0x218F
            | 0x2C00..=0x2FEF
            | 0x3001..=0xD7FF
            | 0xF900..=0xFDCF
            | 0xFDF0..=0xFFFD
            | 0x10000..
    )
}

/// Section 4.3.8.
fn is_valid_escape(first: CodePoint, second: CodePoint) -> bool {
    first == Some('\\') && second != Some('\n')
}

/// Section 4.3.10.
fn would_start_number([first, second, third]: [CodePoint; 3]) -> bool {
    match first {
        Some('+' | '-') => is_digit(second) || (second == Some('.') && is_digit(third)),
        Some('.') => is_digit(second),
        _ => is_digit(first),
    }
}

/// Section 4.3.11.
fn would_start_unicode_range([first, second, third]: [CodePoint; 3]) -> bool {
    matches!(first, Some('U' | 'u'))
        && second == Some('+')
        && (third == Some('?') || is_hex_digit(third))
}

fn hexadecimal(digits: &str) -> u32 {
    u32::from_str_radix(digits, 16).unwrap()
}

struct Tokenizer {
    input: Vec<(usize, char)>,
    next: usize,
    any_ident: bool,
    error: Option<&'static str>,
}

impl Tokenizer {
    fn peek(&self, ahead: usize) -> CodePoint {
        self.input.get(self.next + ahead).map(|&(_, char)| char)
    }

    fn next_three(&self) -> [CodePoint; 3] {
        [self.peek(0), self.peek(1), self.peek(2)]
    }

    fn consume(&mut self) -> CodePoint {
        let point = self.peek(0);
        self.next += 1;
        point
    }

    fn reconsume(&mut self) -> &mut Tokenizer {
        self.next -= 1;
        self
    }

    /// Consumes `text`, if it is next.
    fn consume_text(&mut self, text: &str) -> bool {
        let is_next = text.chars().enumerate().all(|(ahead, char)| self.peek(ahead) == Some(char));
        self.next += if is_next { text.len() } else { 0 };
        is_next
    }

    fn consume_while(&mut self, at_most: usize, test: fn(CodePoint) -> bool) -> String {
        let mut consumed = String::new();
        while consumed.len() < at_most && test(self.peek(0)) {
            consumed.extend(self.consume());
        }
        consumed
    }

    fn consume_whitespace(&mut self) {
        self.consume_while(usize::MAX, is_whitespace);
    }

    fn parse_error<T>(&mut self, code: &'static str, result: T) -> T {
        self.error = Some(code);
        result
    }

    fn is_ident_start(&self, point: CodePoint) -> bool {
        match point {
            Some('A'..='Z' | 'a'..='z' | '_') => true,
            Some(char @ '\u{80}'..) => self.any_ident || is_non_ascii_ident(char),
            _ => false,
        }
    }

    fn is_ident(&self, point: CodePoint) -> bool {
        self.is_ident_start(point) || is_digit(point) || point == Some('-')
    }

    /// Section 4.3.9.
    fn would_start_ident(&self, [first, second, third]: [CodePoint; 3]) -> bool {
        match first {
            Some('-') => {
                self.is_ident_start(second) || second == Some('-') || is_valid_escape(second, third)
            }
            Some('\\') => is_valid_escape(first, second),
            _ => self.is_ident_start(first),
        }
    }

    /// Section 4.3.1.
    fn consume_token(&mut self, ranges_allowed: bool) -> Kind {
        if self.consume_text("/*") {
            return self.consume_comment();
        }
        let stream = self.next_three();
        let Some(current) = self.consume() else { return Kind::Eof };
        match current {
            '\n' | '\t' | ' ' => {
                self.consume_whitespace();
                Kind::Whitespace
            }
            '"' | '\'' => self.consume_string(current),
            '#' if self.is_ident(self.peek(0)) || is_valid_escape(self.peek(0), self.peek(1)) => {
                let id = self.would_start_ident(self.next_three());
                Kind::Hash { id, value: self.consume_ident_sequence() }
            }
            '(' | '[' | '{' => Kind::Open(current),
            ')' | ']' | '}' => Kind::Close(current),
            '+' | '-' | '.' if would_start_number(stream) => self.reconsume().consume_numeric(),
            ',' => Kind::Comma,
            '-' if self.consume_text("->") => Kind::Cdc,
            '-' if self.would_start_ident(stream) => self.reconsume().consume_ident_like(),
            ':' => Kind::Colon,
            ';' => Kind::Semicolon,
            '<' if self.consume_text("!--") => Kind::Cdo,
            '@' if self.would_start_ident(self.next_three()) => {
                Kind::AtKeyword(self.consume_ident_sequence())
            }
            '\\' if is_valid_escape(stream[0], stream[1]) => self.reconsume().consume_ident_like(),
            '\\' => self.parse_error("invalid-escape", Kind::Delim(current)),
            '0'..='9' => self.reconsume().consume_numeric(),
            'U' | 'u' if ranges_allowed && would_start_unicode_range(stream) => {
                self.reconsume().consume_unicode_range()
            }
            _ if self.is_ident_start(Some(current)) => self.reconsume().consume_ident_like(),
            _ => Kind::Delim(current),
        }
    }

    /// Section 4.3.2, for one comment, after its `/*`.
    fn consume_comment(&mut self) -> Kind {
        let mut text = String::new();
        while !self.consume_text("*/") {
            match self.consume() {
                Some(char) => text.push(char),
                None => return self.parse_error("unclosed-comment", Kind::Comment(text)),
            }
        }
        Kind::Comment(text)
    }

    /// Section 4.3.3.
    fn consume_numeric(&mut self) -> Kind {
        let number = self.consume_number();
        if self.would_start_ident(self.next_three()) {
            Kind::Dimension(number, self.consume_ident_sequence())
        } else if self.consume_text("%") {
            Kind::Percentage(number)
        } else {
            Kind::Number(number)
        }
    }

    /// Section 4.3.4.
    fn consume_ident_like(&mut self) -> Kind {
        let string = self.consume_ident_sequence();
        if string.eq_ignore_ascii_case("url") && self.consume_text("(") {
            while is_whitespace(self.peek(0)) && is_whitespace(self.peek(1)) {
                self.consume();
            }
            let quote = self.peek(usize::from(is_whitespace(self.peek(0))));
            if matches!(quote, Some('"' | '\'')) {
                Kind::Function(string)
            } else {
                self.consume_url()
            }
        } else if self.consume_text("(") {
            Kind::Function(string)
        } else {
            Kind::Ident(string)
        }
    }

    /// Section 4.3.5.
    fn consume_string(&mut self, ending: char) -> Kind {
        let mut value = String::new();
        loop {
            match self.consume() {
                Some(char) if char == ending => return Kind::String(value),
                None => return self.parse_error("unclosed-string", Kind::String(value)),
                Some('\n') => return self.reconsume().parse_error("bad-string", Kind::BadString),
                Some('\\') => match self.peek(0) {
                    None => {}
                    Some('\n') => self.next += 1,
                    Some(_) => value.push(self.consume_escaped()),
                },
                Some(char) => value.push(char),
            }
        }
    }

    /// Section 4.3.6.
    fn consume_url(&mut self) -> Kind {
        let mut value = String::new();
        self.consume_whitespace();
        loop {
            match self.consume() {
                Some(')') => return Kind::Url(value),
                None => return self.parse_error("unclosed-url", Kind::Url(value)),
                Some('\n' | '\t' | ' ') => {
                    self.consume_whitespace();
                    if !matches!(self.peek(0), Some(')') | None) {
                        return self.consume_bad_url();
                    }
                }
                Some('"' | '\'' | '(') => return self.consume_bad_url(),
                Some(char) if is_non_printable(char) => return self.consume_bad_url(),
                Some('\\') if is_valid_escape(Some('\\'), self.peek(0)) => {
                    value.push(self.consume_escaped());
                }
                Some('\\') => return self.consume_bad_url(),
                Some(char) => value.push(char),
            }
        }
    }

    /// Section 4.3.7.
    fn consume_escaped(&mut self) -> char {
        match self.consume() {
            point if is_hex_digit(point) => {
                let number = hexadecimal(&self.reconsume().consume_while(6, is_hex_digit));
                self.consume_while(1, is_whitespace);
                match number {
                    0 | 0xD800..=0xDFFF | 0x11_0000.. => '\u{FFFD}',
                    _ => char::from_u32(number).unwrap(),
                }
            }
            None => self.parse_error("invalid-escape", '\u{FFFD}'),
            Some(char) => char,
        }
    }

    /// Section 4.3.12.
    fn consume_ident_sequence(&mut self) -> String {
        let mut result = String::new();
        loop {
            match self.consume() {
                point if self.is_ident(point) => result.extend(point),
                point if is_valid_escape(point, self.peek(0)) => {
                    result.push(self.consume_escaped())
                }
                _ => {
                    self.reconsume();
                    return result;
                }
            }
        }
    }

    /// Section 4.3.13.
    fn consume_number(&mut self) -> Number {
        let is_sign = |point| matches!(point, Some('+' | '-'));
        let mut is_integer = true;
        let mut written = self.consume_while(1, is_sign);
        let sign = written.chars().next();
        written += &self.consume_while(usize::MAX, is_digit);
        if self.peek(0) == Some('.') && is_digit(self.peek(1)) {
            written.extend(self.consume());
            written += &self.consume_while(usize::MAX, is_digit);
            is_integer = false;
        }
        let [first, second, third] = self.next_three();
        if matches!(first, Some('E' | 'e'))
            && (is_digit(second) || (is_sign(second) && is_digit(third)))
        {
            written.extend(self.consume());
            written += &self.consume_while(1, is_sign);
            written += &self.consume_while(usize::MAX, is_digit);
            is_integer = false;
        }
        // Reading: the value is correctly rounded, and clamped to the finite range.
        let value = written.parse::<f64>().unwrap().clamp(f64::MIN, f64::MAX);
        Number { written, value, is_integer, sign }
    }

    /// Section 4.3.14.
    fn consume_unicode_range(&mut self) -> Kind {
        self.next += 2;
        let mut first = self.consume_while(6, is_hex_digit);
        first += &self.consume_while(6 - first.len(), |point| point == Some('?'));
        if first.contains('?') {
            let [start, end] = ["0", "F"].map(|digit| hexadecimal(&first.replace('?', digit)));
            return Kind::UnicodeRange(start, end);
        }
        let start = hexadecimal(&first);
        if self.peek(0) == Some('-') && is_hex_digit(self.peek(1)) {
            self.consume();
            return Kind::UnicodeRange(start, hexadecimal(&self.consume_while(6, is_hex_digit)));
        }
        Kind::UnicodeRange(start, start)
    }

    /// Section 4.3.15. Reading: every bad url is a parse error, as the note in section 5.2 says.
    fn consume_bad_url(&mut self) -> Kind {
        loop {
            match self.consume() {
                Some(')') | None => return self.parse_error("bad-url", Kind::BadUrl),
                point if is_valid_escape(point, self.peek(0)) => _ = self.consume_escaped(),
                _ => {}
            }
        }
    }
}
