//! What Ctrl-C says when the job can be continued.

/// On Ctrl-C, prints `advice` and then ends by the signal, as a shell expects. A job that was
/// started with the signal ignored, as a shell starts one in the background, goes on ignoring it.
#[cfg(unix)]
pub fn advise(advice: String) {
    use signal_hook::{consts::SIGINT, low_level::emulate_default_handler};
    // This fails, and changes nothing, unless the signal has its default action.
    let _ = ctrlc::try_set_handler(move || {
        super::note(&advice);
        let _ = emulate_default_handler(SIGINT);
    });
}

/// Other systems end the program without the advice.
#[cfg(not(unix))]
pub fn advise(_advice: String) {}
