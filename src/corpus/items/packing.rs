//! Items as bytes, in which they pass from the thread that finds them to the one that makes their
//! rows. This form is never stored, so only what was packed here is unpacked.
//!
//! ```text
//! item     its kind, its source, its facts, and the fields of its kind
//! number   seven bits to a byte, the lowest first. One that can be missing is 1 greater, or 0
//! text     its length as such a number, and its bytes
//! ```

use alloc::vec::Vec;

use super::item::{Exchange, Facts, Gives, Item, ItemKind, KeptValues, StoredSheet, What};
use crate::Encoding;
use crate::corpus::documents::Link;
use crate::corpus::records::kept::{KeptValue, ValueKind};

// These serve the command. They are not part of the API, and may change.
#[doc(hidden)]
impl<'a> Item<'a> {
    /// Appends it to `bytes`.
    pub fn pack(&self, bytes: &mut Vec<u8>) {
        bytes.reserve(self.source.len() + self.css_size() + 512);
        bytes.push(self.kind() as u8);
        let mut to = Packer(bytes);
        let Facts { url, date, status, transfer_size, is_truncated, is_in_page, kept } = self.facts;
        to.texts([Some(self.source), url, date]);
        to.optional(status.map(u64::from));
        to.optional(transfer_size);
        to.flags([is_truncated, is_in_page]);
        to.bytes(Some(kept.0));
        match self.what {
            What::Sheet(StoredSheet { bytes, encoding, is_attribute, media, base }) => {
                to.texts([encoding.map(Encoding::name), media, base]);
                to.flags([is_attribute]);
                to.bytes(Some(bytes));
            }
            What::Skipped { reason, .. } => to.texts([Some(reason)]),
            What::Page { size, base } => {
                to.number(size);
                to.texts([base]);
            }
            What::Link { number, link: Link { href, media, is_alternate, is_disabled } } => {
                to.number(number);
                to.texts([Some(href), media]);
                to.flags([is_alternate, is_disabled]);
            }
            What::Response(it) => {
                to.texts([Some(it.record), it.mime, it.payload_digest]);
                to.texts([it.redirect, it.refers_to, it.refers_to_date]);
                to.number(it.gives as u64);
            }
        }
    }

    /// The item that [`pack`](Self::pack) made `bytes` of.
    pub fn unpack(bytes: &'a [u8]) -> Item<'a> {
        let (kind, mut from) = (ItemKind::of_packed(bytes), Unpacker(&bytes[1..]));
        let (source, [url, date]) = (from.text(), from.texts());
        let (status, transfer_size) = (from.optional().map(|it| it as u16), from.optional());
        let [is_truncated, is_in_page] = from.flags();
        let kept = KeptValues(from.bytes().unwrap_or_default());
        let facts = Facts { url, date, status, transfer_size, is_truncated, is_in_page, kept };
        let what = match kind {
            ItemKind::Sheet => {
                let ([encoding, media, base], [is_attribute]) = (from.texts(), from.flags());
                let encoding = encoding.and_then(|name| match name {
                    // Every style of a page has this one, so it is not looked up.
                    "UTF-8" => Some(Encoding::UTF_8),
                    _ => Encoding::for_label(name),
                });
                let bytes = from.bytes().unwrap_or_default();
                What::Sheet(StoredSheet { bytes, encoding, is_attribute, media, base })
            }
            ItemKind::Skipped | ItemKind::OtherLanguage => {
                What::Skipped { reason: from.text(), is_other_language: kind != ItemKind::Skipped }
            }
            ItemKind::Page => {
                let size = from.number();
                let [base] = from.texts();
                What::Page { size, base }
            }
            ItemKind::Link => {
                let (number, href, [media]) = (from.number(), from.text(), from.texts());
                let [is_alternate, is_disabled] = from.flags();
                What::Link { number, link: Link { href, media, is_alternate, is_disabled } }
            }
            ItemKind::Response => {
                let (record, [mime, payload_digest]) = (from.text(), from.texts());
                let [redirect, refers_to, refers_to_date] = from.texts();
                let gives = [Gives::Nothing, Gives::Sheet, Gives::Page][from.number() as usize];
                What::Response(Exchange {
                    record,
                    mime,
                    payload_digest,
                    redirect,
                    refers_to,
                    refers_to_date,
                    gives,
                })
            }
        };
        Item { source, facts, what }
    }
}

impl ItemKind {
    /// That of the item that is packed in `bytes`.
    #[inline]
    pub fn of_packed(bytes: &[u8]) -> ItemKind {
        use ItemKind::*;
        [Sheet, Skipped, OtherLanguage, Page, Link, Response][usize::from(bytes[0])]
    }
}

impl<'a> KeptValues<'a> {
    pub(super) fn pack(values: &[Option<KeptValue>]) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut to = Packer(&mut bytes);
        for value in values.iter().map(Option::as_ref) {
            to.texts([value.map(|it| &*it.text)]);
            to.number(value.map_or(0, |it| it.kind as u64));
        }
        bytes
    }

    /// The value of each field, which is `None` if it is null or missing.
    pub fn iter(self) -> impl Iterator<Item = Option<(ValueKind, &'a str)>> {
        use ValueKind::*;
        let mut from = Unpacker(self.0);
        core::iter::from_fn(move || {
            let ([text], kind) = (!from.0.is_empty()).then(|| (from.texts(), from.number()))?;
            Some(text.map(|text| {
                ([Text, Integer, Float, Boolean, Nested, Unreadable][kind as usize], text)
            }))
        })
    }
}

struct Packer<'a>(&'a mut Vec<u8>);

impl Packer<'_> {
    #[inline]
    fn number(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
    }

    #[inline]
    fn optional(&mut self, number: Option<u64>) {
        self.number(number.map_or(0, |number| number + 1));
    }

    #[inline]
    fn flags<const N: usize>(&mut self, flags: [bool; N]) {
        self.0.extend(flags.map(u8::from));
    }

    #[inline]
    fn bytes(&mut self, bytes: Option<&[u8]>) {
        self.optional(bytes.map(|bytes| bytes.len() as u64));
        if let Some(bytes @ [_, ..]) = bytes {
            self.0.extend_from_slice(bytes);
        }
    }

    #[inline]
    fn texts<const N: usize>(&mut self, texts: [Option<&str>; N]) {
        texts.into_iter().for_each(|text| self.bytes(text.map(str::as_bytes)));
    }
}

/// The bytes that are not yet unpacked. Its methods undo those of [`Packer`].
struct Unpacker<'a>(&'a [u8]);

impl<'a> Unpacker<'a> {
    #[inline]
    fn take(&mut self, len: usize) -> &'a [u8] {
        self.0.split_off(..len).expect("only whole items are unpacked")
    }

    #[inline]
    fn number(&mut self) -> u64 {
        let (mut number, mut shift) = (0, 0);
        loop {
            let byte = self.take(1)[0];
            number |= u64::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                return number;
            }
            shift += 7;
        }
    }

    #[inline]
    fn optional(&mut self) -> Option<u64> {
        self.number().checked_sub(1)
    }

    #[inline]
    fn flags<const N: usize>(&mut self) -> [bool; N] {
        core::array::from_fn(|_| self.take(1) != [0])
    }

    #[inline]
    fn bytes(&mut self) -> Option<&'a [u8]> {
        self.optional().map(|len| self.take(len as usize))
    }

    #[inline]
    fn texts<const N: usize>(&mut self) -> [Option<&'a str>; N] {
        let text = |bytes| str::from_utf8(bytes).expect("it was packed from a string");
        core::array::from_fn(|_| self.bytes().map(text))
    }

    /// A text that cannot be missing.
    #[inline]
    fn text(&mut self) -> &'a str {
        let [text] = self.texts();
        text.unwrap_or_default()
    }
}
