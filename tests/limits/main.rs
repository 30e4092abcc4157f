//! Any input is safe: it is refused or parsed, within bounded stack and memory, and no byte beyond
//! it is read.

#[path = "../support/mod.rs"]
mod support;

#[path = "../../benches/support/heap.rs"]
mod heap;
mod shapes;

mod depth;
#[cfg(unix)]
mod guard_page;
mod memory;

#[global_allocator]
static HEAP: heap::Counting = heap::Counting;
