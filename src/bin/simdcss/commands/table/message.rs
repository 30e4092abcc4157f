//! What a worker writes for an input, as bytes on their way to the thread that tabulates them. This
//! form is never stored.
//!
//! ```text
//! kind   length of the rest   a packed item, or the ticket of an input
//! ```

use simdcss::corpus::{Item, ItemKind};

const LENGTH: usize = size_of::<usize>();

const ITEM: u8 = 0;
const BEGIN_INPUT: u8 = 1;
const END_INPUT: u8 = 2;

/// What a message is, which is quick to find out.
pub enum Header {
    Item(ItemKind),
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
            (ITEM, packed) => Header::Item(ItemKind::of_packed(packed)),
            (BEGIN_INPUT, ticket) => {
                Header::BeginInput(u64::from_ne_bytes(ticket.try_into().expect("it is a u64")))
            }
            _ => Header::EndInput,
        }
    }
}

/// Reads the first of `messages`, which must be a [`Header::Item`], and moves past it.
pub fn take_item<'a>(messages: &mut &'a [u8]) -> Item<'a> {
    Item::unpack(take(messages).1)
}

pub fn item(piece: &mut Vec<u8>, item: &Item<'_>) {
    push(piece, ITEM, |piece| item.pack(piece));
}

pub fn begin_input(piece: &mut Vec<u8>, ticket: u64) {
    push(piece, BEGIN_INPUT, |piece| piece.extend(ticket.to_ne_bytes()));
}

pub fn end_input(piece: &mut Vec<u8>) {
    push(piece, END_INPUT, |_| {});
}

#[inline]
fn push(piece: &mut Vec<u8>, kind: u8, push_rest: impl FnOnce(&mut Vec<u8>)) {
    piece.push(kind);
    piece.extend([0; LENGTH]);
    let start = piece.len();
    push_rest(piece);
    let length = piece.len() - start;
    piece[start - LENGTH..start].copy_from_slice(&length.to_ne_bytes());
}

#[inline]
fn take<'a>(messages: &mut &'a [u8]) -> (u8, &'a [u8]) {
    let ([kind, length @ ..], rest) =
        messages.split_first_chunk::<{ 1 + LENGTH }>().expect("only whole messages are passed on");
    let message;
    (message, *messages) = rest.split_at(usize::from_ne_bytes(*length));
    (*kind, message)
}
