//! What a host relies on: owned sheets, streaming, serde output, the arena's cap and no panics.

#[path = "../support/mod.rs"]
mod support;

#[cfg(feature = "grammar")]
mod budget;
mod cap;
#[cfg(feature = "owned")]
mod copies;
mod css;
mod dense;
mod heap;
mod kernels;
#[cfg(feature = "owned")]
mod owned;
mod panics;
#[cfg(feature = "serde")]
mod serde;
#[cfg(feature = "stream")]
mod stream;
mod traits;
