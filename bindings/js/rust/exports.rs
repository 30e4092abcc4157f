//! The functions that the host calls. For one job it pushes the arguments, calls `job_NAME`, and
//! reads the reply at the address that this gives.

// Only the attributes that name the exports are unsafe. Nothing else is linked into a module, so no
// name can clash.
#![allow(unsafe_code)]

use alloc::boxed::Box;
use alloc::string::String;
use core::mem::take;

#[cfg(feature = "grammars")]
use crate::grammars;
use crate::jobs;
use crate::message::{Argument, Arguments, Mailbox, Reply};
use crate::session::Session;

/// All that an instance holds. The host passes it to every other function.
#[derive(Default)]
struct State {
    mailbox: Mailbox,
    session: Session,
}

#[unsafe(no_mangle)]
extern "C" fn new_state() -> Box<State> {
    Box::default()
}

/// Drops all documents and editors.
#[unsafe(no_mangle)]
extern "C" fn evict_all(state: &mut State) {
    state.session.evict_all();
}

#[unsafe(no_mangle)]
extern "C" fn push_null(state: &mut State) {
    state.mailbox.arguments.push(Argument::Null);
}

#[unsafe(no_mangle)]
extern "C" fn push_boolean(state: &mut State, value: bool) {
    state.mailbox.arguments.push(Argument::Boolean(value));
}

#[unsafe(no_mangle)]
extern "C" fn push_number(state: &mut State, value: f64) {
    state.mailbox.arguments.push(Argument::Number(value));
}

/// Makes one list of the last `count` arguments.
#[unsafe(no_mangle)]
extern "C" fn push_list(state: &mut State, count: usize) {
    let arguments = &mut state.mailbox.arguments;
    let members = arguments.split_off(arguments.len() - count);
    arguments.push(Argument::List(members));
}

/// Gives room for `len` bytes of the next text or bytes. A second call keeps what is in it.
#[unsafe(no_mangle)]
extern "C" fn reserve(state: &mut State, len: usize) -> *mut u8 {
    let buffer = &mut state.mailbox.buffer;
    buffer.reserve_exact(len - buffer.len());
    buffer.resize(len, 0);
    buffer.as_mut_ptr()
}

/// Makes an argument of the first `len` bytes of that room.
#[unsafe(no_mangle)]
extern "C" fn push_reserved(state: &mut State, len: usize, is_text: bool) {
    let mut bytes = take(&mut state.mailbox.buffer);
    bytes.truncate(len);
    bytes.shrink_to_fit();
    state.mailbox.arguments.push(if is_text {
        Argument::Text(String::from_utf8(bytes).expect("the host writes UTF-8"))
    } else {
        Argument::Bytes(bytes)
    });
}

fn run(state: &mut State, job: fn(&mut Session, &mut Arguments) -> Reply) -> *const u32 {
    let arguments = &mut state.mailbox.start_job();
    state.mailbox.post(job(&mut state.session, arguments))
}

macro_rules! export {
    ($($layer:ident::$module:ident::{$($job:ident),*},)*) => {$($(
        #[unsafe(export_name = concat!("job_", stringify!($job)))]
        extern "C" fn $job(state: &mut State) -> *const u32 {
            run(state, $layer::$module::$job)
        }
    )*)*};
}

export! {
    jobs::read::{load, diagnostics, position, comments, urls},
    jobs::columns::{items, tokens},
    jobs::selectors::{selectors, an_plus_b, an_plus_b_text, an_plus_b_contains},
    jobs::write::{serialize, join, escape},
    jobs::edit::{editor, edit, edited_text, edited_bytes},
}

#[cfg(feature = "grammars")]
export! {
    grammars::validation::{check, verdict},
    grammars::values::{color, color_in_context, numeric, numeric_in_context, substitute},
    grammars::properties::{property, property_names, split},
    grammars::conditions::{media, media_matches, container, container_matches},
    grammars::conditions::{supports, supports_matches},
}
