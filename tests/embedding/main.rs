//! What a host relies on: owned sheets, streaming, serde output, the arena's cap and no panics.

#[cfg(feature = "owned")]
mod owned;
