//! JSON strings that are safe to show in a terminal.

use alloc::format;
use alloc::vec::Vec;

/// Whether a terminal or an editor would act on `char` rather than show it.
#[inline]
pub fn is_active(char: char) -> bool {
    let reorders = matches!(char, '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{2066}'..='\u{2069}');
    char.is_control() || reorders || matches!(char, '\u{2028}'..='\u{202E}')
}

/// Appends `value` in quotes. It also escapes what JSON allows but a terminal would act on.
#[inline]
pub fn push_string(json: &mut Vec<u8>, value: &str) {
    push(json, value, is_active);
}

/// Appends `value` in quotes, with all but printable ASCII escaped.
pub fn push_ascii_string(json: &mut Vec<u8>, value: &str) {
    push(json, value, |char| !matches!(char, ' '..='~'));
}

#[inline(always)]
fn push(json: &mut Vec<u8>, value: &str, needs_escape: fn(char) -> bool) {
    json.push(b'"');
    // The fold has no early exit, so the compiler makes it a vector loop.
    let is_plain = |byte: u8| matches!(byte, b' '..=b'~') & (byte != b'"') & (byte != b'\\');
    if value.bytes().fold(true, |all, byte| all & is_plain(byte)) {
        json.extend_from_slice(value.as_bytes());
    } else {
        push_escaped(json, value, needs_escape);
    }
    json.push(b'"');
}

fn push_escaped(json: &mut Vec<u8>, value: &str, needs_escape: fn(char) -> bool) {
    let mut put = |text: &str| json.extend_from_slice(text.as_bytes());
    for char in value.chars() {
        match char {
            '"' => put("\\\""),
            '\\' => put("\\\\"),
            '\n' => put("\\n"),
            '\t' => put("\\t"),
            _ if needs_escape(char) => {
                char.encode_utf16(&mut [0; 2]).iter().for_each(|it| put(&format!("\\u{it:04x}")));
            }
            _ => put(char.encode_utf8(&mut [0; 4])),
        }
    }
}
