//! zstd (RFC 8878): a series of frames. In the IIPC's format for WARC, a skippable frame holds the
//! dictionary of the frames after it, and that dictionary may itself be compressed. A corrupt frame
//! costs only itself.

use alloc::vec::Vec;
use std::io::{self, BufRead, ErrorKind, Read};

use zstd::zstd_safe::{self, DCtx, DParameter, InBuffer, OutBuffer, ResetDirective};

use super::damage::Damage;
use super::stream::{Exactly, Trailing, read_up_to};
use crate::corpus::settings::RAISING;

const FRAME: [u8; 4] = [0x28, 0xB5, 0x2F, 0xFD];
/// The mark of the skippable frame that holds a dictionary.
const DICTIONARY_FRAME: [u8; 4] = [0x5D, 0x2A, 0x4D, 0x18];
/// The mark of the dictionary itself.
const DICTIONARY: [u8; 4] = [0x37, 0xA4, 0x30, 0xEC];
/// The most bytes in a dictionary. The format asks readers to take 8 MiB.
const LARGEST_DICTIONARY: usize = 32 << 20;
/// The logarithm of the window that the `zstd` command takes without being asked, 128 MiB.
const USUAL_WINDOW: u32 = 27;

/// Whether `head` starts a frame of either kind.
pub fn is_frame(head: &[u8]) -> bool {
    head.starts_with(&FRAME) || matches!(head, [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..])
}

pub struct Zstd<R> {
    from: R,
    context: DCtx<'static>,
    trailing: Trailing,
    /// How many bytes the decoder wants next: the rest of a block, or 0 between frames.
    wanted: usize,
    /// Whether the decoder may hold output that did not fit in the last buffer.
    may_hold_more: bool,
    has_read_a_frame: bool,
    /// Whether this frame has given any bytes.
    is_begun: bool,
    /// Whether there was damage, so that the next frame has to be searched for.
    is_lost: bool,
}

impl<R: BufRead> Zstd<R> {
    pub fn new(from: R, max_size: usize, trailing: Trailing) -> Zstd<R> {
        let mut context = DCtx::create();
        // The largest window of the format is 2 GiB, or 1 GiB with 32-bit addresses.
        let window = max_size.max(1).ilog2().clamp(USUAL_WINDOW, 31.min(usize::BITS - 2));
        let is_set = context.set_parameter(DParameter::WindowLogMax(window)).is_ok();
        debug_assert!(is_set);
        let (may_hold_more, has_read_a_frame, is_begun, is_lost) = Default::default();
        Zstd {
            from,
            context,
            trailing,
            wanted: 0,
            may_hold_more,
            has_read_a_frame,
            is_begun,
            is_lost,
        }
    }

    /// Starts the next frame, or passes over a skippable one. `false` means that the stream ended.
    fn next_frame(&mut self) -> io::Result<bool> {
        let mut mark = Vec::new();
        (&mut self.from).take(4).read_to_end(&mut mark)?;
        if core::mem::take(&mut self.is_lost) {
            while mark != FRAME && mark != DICTIONARY_FRAME {
                let Some(&next) = self.from.fill_buf()?.first() else { return Ok(false) };
                self.from.consume(1);
                mark.push(next);
                mark.remove(0);
            }
        }
        self.is_begun = false;
        let is_between = core::mem::replace(&mut self.has_read_a_frame, true);
        if mark == FRAME {
            let (mut mark, mut nowhere) =
                (InBuffer::around(&FRAME), OutBuffer::<[u8]>::around(&mut []));
            let wanted = self.context.decompress_stream(&mut nowhere, &mut mark);
            self.wanted = wanted.map_err(|code| self.error(code))?;
        } else if is_frame(&mark) {
            self.skippable_frame(mark == DICTIONARY_FRAME)?;
        } else if is_between && (mark.is_empty() || self.trailing == Trailing::Ignored) {
            return Ok(false);
        } else if mark.len() < FRAME.len() {
            return Err(ErrorKind::UnexpectedEof.into());
        } else {
            return Err(self.damage("no frame starts here"));
        }
        Ok(true)
    }

    fn skippable_frame(&mut self, may_be_dictionary: bool) -> io::Result<()> {
        let mut len = [0; 4];
        self.from.read_exact(&mut len)?;
        let mut frame = Exactly((&mut self.from).take(u32::from_le_bytes(len).into()));
        let mut dictionary = Vec::new();
        if may_be_dictionary {
            read_up_to(&mut frame, LARGEST_DICTIONARY, &mut dictionary)?;
        }
        io::copy(&mut frame, &mut io::sink())?;
        if dictionary.starts_with(&FRAME) && dictionary.len() <= LARGEST_DICTIONARY {
            let stored = core::mem::take(&mut dictionary);
            let plain = zstd::stream::read::Decoder::with_buffer(&stored[..])?;
            read_up_to(plain, LARGEST_DICTIONARY, &mut dictionary)
                .map_err(|_| io::Error::other("its zstd dictionary is corrupt"))?;
        }
        if dictionary.len() > LARGEST_DICTIONARY {
            return Err(io::Error::other("its zstd dictionary is larger than 32 MiB"));
        }
        if dictionary.starts_with(&DICTIONARY) {
            let loaded = self.context.load_dictionary(&dictionary);
            loaded.map_err(|_| io::Error::other("its zstd dictionary is corrupt"))?;
        }
        Ok(())
    }

    fn error(&mut self, code: zstd_safe::ErrorCode) -> io::Error {
        use zstd_safe::zstd_sys::ZSTD_ErrorCode::{
            ZSTD_error_dictionary_wrong, ZSTD_error_frameParameter_windowTooLarge,
        };
        // The library returns the negative of an error's number.
        match code.wrapping_neg() {
            it if it == ZSTD_error_frameParameter_windowTooLarge as usize => io::Error::other(
                alloc::format!("its zstd window is larger than the limit; {RAISING}, up to 2G"),
            ),
            it if it == ZSTD_error_dictionary_wrong as usize => {
                io::Error::other("it needs a zstd dictionary that is not in it")
            }
            _ => self.damage(zstd_safe::get_error_name(code)),
        }
    }

    /// Gives up this frame, and keeps the dictionary for the next.
    fn damage(&mut self, cause: &str) -> io::Error {
        let is_reset = self.context.reset(ResetDirective::SessionOnly).is_ok();
        debug_assert!(is_reset);
        (self.wanted, self.may_hold_more, self.is_lost) = (0, false, true);
        Damage::error("zstd", cause, self.is_begun)
    }
}

impl<R: BufRead> Read for Zstd<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !buffer.is_empty() {
            if self.wanted == 0 {
                if !self.next_frame()? {
                    break;
                }
                continue;
            }
            // A call that fails does not tell what it wrote first. So the decoder gets at most one
            // block, and only when it has given all of the one before: damage then costs no good
            // one.
            let input = if self.may_hold_more { &[] } else { self.from.fill_buf()? };
            if input.is_empty() && !self.may_hold_more {
                return Err(ErrorKind::UnexpectedEof.into());
            }
            let mut input = InBuffer::around(&input[..input.len().min(self.wanted)]);
            let mut output = OutBuffer::around(&mut *buffer);
            let wanted = self.context.decompress_stream(&mut output, &mut input);
            let (read, written) = (input.pos(), output.pos());
            self.wanted = wanted.map_err(|code| self.error(code))?;
            self.from.consume(read);
            self.may_hold_more = written == buffer.len() && self.wanted > 0;
            if written > 0 {
                self.is_begun = true;
                return Ok(written);
            }
        }
        Ok(0)
    }
}
