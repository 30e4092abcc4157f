//! Tells text from binary data, by the control characters that text does not have.

/// How many of the first bytes are judged.
const SAMPLE: usize = 512;

/// Whether `bytes` start as UTF-16 does: with a byte-order mark, or with two ASCII characters
/// that are not controls.
pub fn is_utf16(bytes: &[u8]) -> bool {
    let is_written = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    match bytes {
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => true,
        [a, 0, b, 0, ..] | [0, a, 0, b, ..] => is_written(a) && is_written(b),
        _ => false,
    }
}

/// `bytes` without the byte-order mark of UTF-8.
pub fn unmarked(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes)
}

/// Whether `bytes` are UTF-8, which may have been cut inside its last character.
pub fn is_utf8(bytes: &[u8]) -> bool {
    str::from_utf8(bytes).err().is_none_or(|error| error.error_len().is_none())
}

/// How many controls there are, other than white space and the escape that ISO-2022-JP uses.
fn controls(sample: &[u8]) -> usize {
    sample.iter().filter(|&&it| it < b' ' && !it.is_ascii_whitespace() && it != 0x1B).count()
}

/// Whether `bytes` are plainly text: they start without any control.
pub fn is_text(bytes: &[u8]) -> bool {
    is_utf16(bytes) || controls(&bytes[..bytes.len().min(SAMPLE)]) == 0
}

/// Whether `bytes` are plainly not text. A stylesheet with a few stray controls is neither.
///
/// Of compressed bytes about one in ten is a control, and they are never UTF-8. Data that is not
/// compressed may be valid UTF-8, but then has NULs in plenty. A format that stores text as it
/// is, as ORC and pickle do, shows only in its header.
pub fn is_binary(bytes: &[u8]) -> bool {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let header = &bytes[..bytes.len().min(32)];
    let has_header = controls(header) >= 4 && !is_utf8(header);
    let controls = controls(sample);
    let is_dense = controls >= 2 && controls * 32 >= sample.len();
    let has_many_nuls = || memchr::memchr_iter(0, sample).nth(31).is_some();
    (has_header || is_dense && (has_many_nuls() || !is_utf8(sample))) && !is_utf16(sample)
}
