//! The WebAssembly side of the npm package. It takes calls from `src/engine.ts`, passes them on to
//! the library, and gives results that JavaScript copies out at once.
//!
//! It is built twice: as the *core* module, and with the feature `grammars` as a module that also
//! validates and reads typed values. Neither ever calls back into JavaScript, but to report a panic.
//! So a user's callback runs between two calls, where it may throw or call the package again.

#![no_std]

extern crate alloc;
#[cfg(not(target_family = "wasm"))]
extern crate std;

// Each module imports only from those before it.
mod json;
mod message;
mod offsets;
mod options;

mod root;

mod document;
#[cfg(feature = "grammars")]
mod tools;

mod session;

#[cfg(feature = "grammars")]
mod grammars;
mod jobs;

mod exports;
#[cfg(target_family = "wasm")]
mod runtime;
