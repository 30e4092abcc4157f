//! Puts off the signals that end a process, so that it can clean up first.
//!
//! A handler may do next to nothing, so ours only notes the signal. A thread looks at that note
//! many times a second, and anyone can ask for it before a step that cannot be undone.

use std::ffi::c_int;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock, Once};
use std::thread;
use std::time::Duration;

use signal_hook::consts::signal::*;

/// What a terminal, `kill`, a job scheduler and `ulimit` send.
#[cfg(unix)]
const ENDING: &[c_int] =
    &[SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ];
#[cfg(not(unix))]
const ENDING: &[c_int] = &[SIGINT, SIGTERM];

/// The longest that a signal goes unnoticed.
const PATIENCE: Duration = Duration::from_millis(20);

/// The number of the signal that has come, or 0.
static RECEIVED: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// From the first call on, a signal makes another thread call `clean_up`, which is to end with
/// [`obey`]. If the system has no thread to give, signals act at once as before.
pub fn put_off(clean_up: fn(c_int) -> !) {
    static WATCH: Once = Once::new();
    WATCH.call_once(|| {
        let watch = move || {
            loop {
                match received() {
                    Some(signal) => clean_up(signal),
                    None => thread::sleep(PATIENCE),
                }
            }
        };
        if thread::Builder::new().spawn(watch).is_ok() {
            for &signal in ENDING.iter().filter(|&&signal| !is_ignored(signal)) {
                // If this fails, the signal still ends the process.
                let _ =
                    signal_hook::flag::register_usize(signal, RECEIVED.clone(), signal as usize);
            }
        }
    });
}

/// The signal that was put off, if one has come.
pub fn received() -> Option<c_int> {
    Some(RECEIVED.load(SeqCst) as c_int).filter(|&signal| signal != 0)
}

/// Ends the process as `signal` would have, so that a shell sees why and stops its script.
pub fn obey(signal: c_int) -> ! {
    let _ = signal_hook::low_level::emulate_default_handler(signal);
    std::process::exit(128 + signal)
}

/// Whether the caller has asked us to survive `signal`, as `nohup` does.
#[cfg(unix)]
#[allow(unsafe_code)]
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: `sigaction` is a C struct for which zeros are a valid value. Without a new action, the
    // call changes nothing, and only writes the current one to that struct.
    unsafe {
        let mut current: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut current) == 0
            && current.sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(not(unix))]
fn is_ignored(_: c_int) -> bool {
    false
}
