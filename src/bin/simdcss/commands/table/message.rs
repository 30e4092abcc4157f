//! What a worker writes for an input, as bytes on their way to the thread that tabulates them. This
//! form is never stored.
//!
//! ```text
//! kind, flags, three lengths   source   encoding   bytes of the sheet
//! ```

use simdcss::Encoding;

const FIELDS: usize = 3;
const HEAD: usize = 2 + FIELDS * size_of::<usize>();

const IS_ATTRIBUTE: u8 = 1;
const IS_TRUNCATED: u8 = 2;

const SHEET: u8 = 0;
const SKIPPED: u8 = 1;
const BEGIN_INPUT: u8 = 2;
const END_INPUT: u8 = 3;

/// What takes a key, and gives rows.
pub enum Keyed<'a> {
    Sheet(StoredSheet<'a>),
    Skipped { source: &'a str, reason: &'a str },
}

/// A stylesheet that is not decoded.
pub struct StoredSheet<'a> {
    pub source: &'a str,
    pub bytes: &'a [u8],
    /// The encoding that its container gives.
    pub encoding: Option<Encoding>,
    pub is_attribute: bool,
    pub is_truncated: bool,
}

impl<'a> Keyed<'a> {
    pub fn push_to(&self, piece: &mut Vec<u8>) {
        match self {
            Keyed::Sheet(sheet) => {
                let flags = (u8::from(sheet.is_attribute) * IS_ATTRIBUTE)
                    | (u8::from(sheet.is_truncated) * IS_TRUNCATED);
                let encoding = sheet.encoding.map_or("", Encoding::name).as_bytes();
                push(piece, SHEET, flags, [sheet.source.as_bytes(), encoding, sheet.bytes]);
            }
            Keyed::Skipped { source, reason } => {
                push(piece, SKIPPED, 0, [source.as_bytes(), &[], reason.as_bytes()]);
            }
        }
    }

    /// Reads the first of `messages`, which must be a [`Header::Keyed`], and moves past it.
    pub fn take_from(messages: &mut &'a [u8]) -> Keyed<'a> {
        let (kind, flags, [source, encoding, bytes]) = take(messages);
        let text = |field| str::from_utf8(field).expect("it was made from a string");
        if kind == SKIPPED {
            return Keyed::Skipped { source: text(source), reason: text(bytes) };
        }
        let encoding = match encoding {
            b"" => None,
            // Every style of a page has this one, so it is not looked up.
            b"UTF-8" => Some(Encoding::UTF_8),
            name => Encoding::for_label(text(name)),
        };
        let (is_attribute, is_truncated) = (flags & IS_ATTRIBUTE != 0, flags & IS_TRUNCATED != 0);
        Keyed::Sheet(StoredSheet {
            source: text(source),
            bytes,
            encoding,
            is_attribute,
            is_truncated,
        })
    }
}

/// What a message is, which is quick to find out.
pub enum Header {
    Keyed,
    /// With `--append`: what follows is from the input that has this ticket.
    BeginInput(u64),
    /// That input was read to its end.
    EndInput,
}

impl Header {
    /// Reads the first of `messages`, and moves past it.
    #[inline]
    pub fn take_from(messages: &mut &[u8]) -> Header {
        match take(messages) {
            (BEGIN_INPUT, _, [ticket, ..]) => {
                Header::BeginInput(u64::from_ne_bytes(ticket.try_into().expect("it is a u64")))
            }
            (END_INPUT, ..) => Header::EndInput,
            _ => Header::Keyed,
        }
    }
}

pub fn begin_input(piece: &mut Vec<u8>, ticket: u64) {
    push(piece, BEGIN_INPUT, 0, [&ticket.to_ne_bytes(), &[], &[]]);
}

pub fn end_input(piece: &mut Vec<u8>) {
    push(piece, END_INPUT, 0, [&[]; FIELDS]);
}

#[inline]
fn push(piece: &mut Vec<u8>, kind: u8, flags: u8, fields: [&[u8]; FIELDS]) {
    piece.reserve(HEAD + fields.iter().map(|field| field.len()).sum::<usize>());
    piece.extend([kind, flags]);
    piece.extend_from_slice(fields.map(|field| field.len().to_ne_bytes()).as_flattened());
    fields.iter().for_each(|field| piece.extend_from_slice(field));
}

#[inline]
fn take<'a>(messages: &mut &'a [u8]) -> (u8, u8, [&'a [u8]; FIELDS]) {
    let mut bytes = |count| messages.split_off(..count).expect("only whole messages are passed on");
    let (head, lengths) = bytes(HEAD).split_at(2);
    let (lengths, _) = lengths.as_chunks();
    (head[0], head[1], std::array::from_fn(|field| bytes(usize::from_ne_bytes(lengths[field]))))
}
