#![no_std]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;
mod arena;
mod error;
mod scan;
pub use arena::Arena; pub use error::*; pub use scan::{Kernel,Idents};
