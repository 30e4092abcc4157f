//! The primitives that the scanner needs from a processor, and the choice of one set at run time.

#![allow(unsafe_code)]

#[cfg(neon_kernel)]
mod neon;
mod portable;
#[cfg(any(x86_kernels, neon_kernel, all(target_arch = "wasm32", target_feature = "simd128")))]
mod register;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod simd128;
#[cfg(any(x86_kernels, neon_kernel, all(target_arch = "wasm32", target_feature = "simd128")))]
mod vector;
#[cfg(x86_kernels)]
mod x86;

use core::fmt;
use core::mem::MaybeUninit;
use core::str::FromStr;

pub use portable::Portable;

use super::Tag;
use super::class::Class;
use super::wide::Masks;
use crate::error::{Error, ErrorDetail};

/// The bytes in a block, and so the bits in a mask.
pub const WIDTH: usize = 64;

/// Fills a block beyond the end of the input. It is a token of its own and continues none.
const PADDING: u8 = b';';

#[inline(always)]
fn padded(bytes: &[u8]) -> [u8; WIDTH] {
    let mut padded = [PADDING; WIDTH];
    padded[..bytes.len()].copy_from_slice(bytes);
    padded
}

/// Operations on 64 bytes at a time. Holding a value proves that the processor has them.
///
/// # Safety
///
/// `emit` and `positions` must initialize as many items of each output as they say.
pub unsafe trait Simd: Copy {
    /// 64 bytes of text, ready to be classified.
    type Block: Copy;
    /// As many masks as fit a register.
    type Masks: Masks;

    /// Runs `job`, compiled with this kernel's instructions as a function of its own.
    fn run<J: Job>(self, job: J) -> J::Output;

    /// Loads the first of `masks`.
    fn load_masks(self, masks: &[u64]) -> Self::Masks;

    fn load(self, bytes: &[u8; WIDTH]) -> Self::Block;

    /// Loads fewer than 64 bytes, followed by [`PADDING`].
    #[inline(always)]
    fn load_short(self, bytes: &[u8]) -> Self::Block {
        self.load(&padded(bytes))
    }

    /// Loads the start of `bytes`, and never reads past their end.
    #[inline(always)]
    fn load_padded(self, bytes: &[u8]) -> Self::Block {
        match bytes.first_chunk() {
            Some(whole) => self.load(whole),
            None => self.load_short(bytes),
        }
    }

    /// Hints that the memory at `address` will be used. It may be any address.
    #[inline(always)]
    fn prefetch<T>(self, _address: *const T) {
        #[cfg(x86_kernels)]
        x86::prefetch(_address.cast());
    }

    /// Prepares for the classes that only a `unicode-range` needs.
    #[inline(always)]
    fn look_closer(self, block: Self::Block) -> Self::Block {
        block
    }

    /// The members of `class`.
    fn class(self, block: Self::Block, class: &Class) -> u64;

    /// The bytes that are `byte`.
    fn equal(self, block: Self::Block, byte: u8) -> u64;

    fn non_ascii(self, block: Self::Block) -> u64;

    /// For each byte, its entry in [`lone::BY_BYTE`](super::class::lone::BY_BYTE).
    fn lone_tags(self, block: Self::Block) -> [u8; WIDTH];

    /// Puts `tag` at the bits of `mask`.
    fn set_tag(self, tags: [u8; WIDTH], mask: u64, tag: Tag) -> [u8; WIDTH];

    /// Writes the tag and the end of each token that ends in `block`, and gives their number.
    fn emit(
        self,
        block: &Scanned<'_>,
        tags_out: &mut [MaybeUninit<u8>; WIDTH],
        ends_out: &mut [MaybeUninit<u32>; WIDTH],
    ) -> usize;

    /// Writes the position of each bit of `mask`, plus `base`, and gives their number.
    ///
    /// A kernel does the work for `USUAL` bits with no branch, and has one for any more.
    fn positions<const USUAL: usize>(
        self,
        base: u32,
        mask: u64,
        out: &mut [MaybeUninit<u32>; WIDTH],
    ) -> usize;

    /// The bytes of a tape whose tag is `first` or a later one.
    fn tags_from(self, bytes: &[u8; WIDTH], first: Tag) -> u64;

    /// The entry of `table` for each of the `bytes` of a tape.
    /// For a byte of padding that is no tag (invariant 2 of a tape), it may give anything.
    fn translate(self, bytes: &[u8; WIDTH], table: &[u8; WIDTH]) -> [u8; WIDTH];

    /// The `bytes` that have the bit with this `number`, where the lowest is 0.
    fn bit_of_each(self, bytes: &[u8; WIDTH], number: u32) -> u64;
}

/// A block whose tokens are known.
pub struct Scanned<'w> {
    pub offset: u32,
    /// The last byte of each token.
    pub lasts: u64,
    /// A token's byte for the tape is the sum of the tag and the addend at its last byte.
    pub tags: &'w [u8; WIDTH],
    /// The four bits of each addend, lowest first.
    pub addends: [u64; 4],
}

/// Work that is written once and compiled for each kernel. `run`, and all that it calls with the
/// kernel, must be `#[inline(always)]`, or it is compiled without the kernel's instructions.
/// Large functions are so only under `cfg(optimized)`: otherwise their locals would add up to a
/// stack frame of hundreds of kilobytes.
pub trait Job {
    type Output;

    fn run<S: Simd>(self, simd: S) -> Self::Output;
}

/// A set of processor instructions that the tokenizer can run on. All give the same tokens.
///
/// A `Kernel` exists only if this processor can run it. The best one is used unless
/// [`Parser::kernel`](crate::Parser::kernel) or the variable `SIMDCSS_KERNEL` names another.
///
/// ```
/// let portable: simdcss::Kernel = "portable".parse()?;
/// assert!(simdcss::Kernel::available().any(|kernel| kernel == portable));
/// # Ok::<(), simdcss::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Kernel(KernelChoice);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum KernelChoice {
    #[cfg(x86_kernels)]
    X86(x86::Level),
    #[cfg(neon_kernel)]
    Neon,
    #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
    Simd128,
    Portable,
}

impl Kernel {
    /// The kernels that this processor can run, fastest first.
    pub fn available() -> impl Iterator<Item = Kernel> {
        let choices = core::iter::empty();
        #[cfg(x86_kernels)]
        let choices = choices.chain(x86::Level::available().map(KernelChoice::X86));
        #[cfg(neon_kernel)]
        let choices = choices.chain([KernelChoice::Neon]);
        #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
        let choices = choices.chain([KernelChoice::Simd128]);
        choices.chain([KernelChoice::Portable]).map(Kernel)
    }

    /// The kernel that is used by default: the fastest, or with feature `std` the one that
    /// `SIMDCSS_KERNEL` names. The variable is read once.
    ///
    /// # Errors
    ///
    /// If the variable names no kernel that this processor can run.
    #[inline]
    pub fn selected() -> Result<Kernel, Error> {
        #[cfg(feature = "std")]
        {
            static SELECTED: std::sync::OnceLock<Result<Kernel, Error>> =
                std::sync::OnceLock::new();
            let select = || match std::env::var_os("SIMDCSS_KERNEL") {
                Some(name) if !name.is_empty() => name.to_string_lossy().parse(),
                _ => Ok(Kernel::fastest()),
            };
            SELECTED.get_or_init(select).clone()
        }
        #[cfg(not(feature = "std"))]
        Ok(Kernel::fastest())
    }

    /// A kernel for work on a tape that is already scanned, which must not fail.
    pub(crate) fn any() -> Kernel {
        Kernel::selected().unwrap_or_else(|_| Kernel::fastest())
    }

    fn fastest() -> Kernel {
        Kernel::available().next().unwrap_or(Kernel(KernelChoice::Portable))
    }

    /// `avx512`, `avx2`, `ssse3`, `neon`, `simd128` or `portable`.
    pub fn name(self) -> &'static str {
        match self.0 {
            #[cfg(x86_kernels)]
            KernelChoice::X86(level) => level.name(),
            #[cfg(neon_kernel)]
            KernelChoice::Neon => "neon",
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            KernelChoice::Simd128 => "simd128",
            KernelChoice::Portable => "portable",
        }
    }

    #[inline]
    pub(crate) fn run<J: Job>(self, job: J) -> J::Output {
        match self.0 {
            #[cfg(x86_kernels)]
            KernelChoice::X86(level) => level.run(job),
            #[cfg(neon_kernel)]
            KernelChoice::Neon => neon::KERNEL.run(job),
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            KernelChoice::Simd128 => simd128::KERNEL.run(job),
            KernelChoice::Portable => Portable.run(job),
        }
    }
}

impl FromStr for Kernel {
    type Err = Error;

    fn from_str(name: &str) -> Result<Kernel, Error> {
        Kernel::available().find(|kernel| kernel.name() == name).ok_or_else(|| {
            let names: alloc::vec::Vec<&str> = Kernel::available().map(Kernel::name).collect();
            ErrorDetail::UnknownKernel { usable: names.join(", ") }.into()
        })
    }
}

impl fmt::Display for Kernel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Kernel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Kernel").field(&self.name()).finish()
    }
}
