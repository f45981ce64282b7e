//! Signals: none may leave a file half written, and those that tell of a limit are errors.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use signal_hook::{consts, flag, low_level};

/// Makes a write past the limit on file size fail as on a full disk, and memory that the system
/// refuses end in status 3. Rust has by then said how much it asked for.
pub(super) fn report_limits() {
    #[cfg(unix)]
    let _ = flag::register(consts::SIGXFSZ, Arc::default());
    let _ = flag::register_conditional_shutdown(consts::SIGABRT, 3, Arc::new(true.into()));
}

/// Holds back an interrupt until a short piece of writing is done, and then lets it act.
pub(super) fn uninterrupted<T>(write: impl FnOnce() -> T) -> T {
    #[cfg(unix)]
    let signals = [consts::SIGINT, consts::SIGTERM, consts::SIGHUP, consts::SIGQUIT];
    #[cfg(not(unix))]
    let signals = [consts::SIGINT, consts::SIGTERM];
    let (done, caught) = (Arc::new(AtomicBool::new(false)), Arc::new(AtomicUsize::new(0)));
    for signal in signals.into_iter().filter(|&signal| !may_be_ignored(signal)) {
        // Without a handler, the worst is a stray draft.
        let _ = flag::register_usize(signal, caught.clone(), signal as usize);
        let _ = flag::register_conditional_default(signal, done.clone());
    }
    let outcome = write();
    done.store(true, Ordering::SeqCst);
    if let signal @ 1.. = caught.load(Ordering::SeqCst) {
        let _ = low_level::emulate_default_handler(signal as i32);
    }
    outcome
}

/// Whether `nohup` or a shell has told the process to ignore a signal, which a handler would undo.
/// Where the system does not say, only an interrupt and a request to end are handled.
fn may_be_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    match mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok()) {
        Some(mask) => mask >> (signal - 1) & 1 == 1,
        None => ![consts::SIGINT, consts::SIGTERM].contains(&signal),
    }
}
