//! How every call is made: without the GIL, under limits, and listening for Ctrl-C.

use autoc::{CancelToken, Diagnostic, Error, ErrorKind, Observer, Session, Stage};
use pyo3::prelude::*;
use serde::Serialize;
use std::cell::{Cell, RefCell};
use std::io::{self, BufWriter, Write};
use std::time::{Duration, Instant};

/// Each look takes the GIL, which a busy thread keeps for 5 ms.
const BETWEEN_LOOKS: Duration = Duration::from_millis(50);

thread_local! {
    static LAST_LOOK: Cell<Instant> = Cell::new(Instant::now());
    /// What a signal's handler raised during the work in hand.
    static INTERRUPT: RefCell<Option<PyErr>> = const { RefCell::new(None) };
}

/// Python runs signals' handlers only when its main thread asks, so the work itself must ask.
fn is_interrupted() -> bool {
    let has_raised = || INTERRUPT.with_borrow(Option::is_some);
    if !has_raised() && LAST_LOOK.get().elapsed() >= BETWEEN_LOOKS {
        INTERRUPT.set(Python::try_attach(|py| py.check_signals().err()).flatten());
        LAST_LOOK.set(Instant::now());
    }
    has_raised()
}

/// The fields of `autoc._limits.Limits`. Sizes are in megabytes.
#[derive(FromPyObject)]
pub(crate) struct Limits {
    timeout: Option<f64>,
    max_rules: Option<usize>,
    max_symbols: Option<usize>,
    max_steps: Option<u64>,
    max_memory: Option<usize>,
    max_file_size: Option<usize>,
    max_depth: Option<usize>,
    max_repeat: Option<u32>,
    max_picture: Option<usize>,
}

impl Limits {
    pub(crate) fn session(&self) -> Session {
        let bytes = |megabytes: usize| megabytes.saturating_mul(autoc::Limits::MEGABYTE);
        let mut limits = autoc::Limits::default();
        limits.timeout = self.timeout.map_or(limits.timeout, Duration::from_secs_f64);
        limits.max_rules = self.max_rules.unwrap_or(limits.max_rules);
        limits.max_symbols = self.max_symbols.unwrap_or(limits.max_symbols);
        limits.max_steps = self.max_steps.unwrap_or(limits.max_steps);
        limits.max_memory = self.max_memory.map_or(limits.max_memory, bytes);
        limits.max_file_size = self.max_file_size.map_or(limits.max_file_size, bytes);
        limits.max_depth = self.max_depth.unwrap_or(limits.max_depth);
        limits.max_repeat = self.max_repeat.unwrap_or(limits.max_repeat);
        limits.max_picture = self.max_picture.unwrap_or(limits.max_picture);
        Session::new(limits).with_cancel_token(CancelToken::polling(is_interrupted))
    }
}

/// What the work said. It waits until the GIL is held again.
#[derive(Default)]
pub(crate) struct Remarks {
    pub(crate) diagnostics: Vec<Diagnostic>,
    shown: Vec<String>,
    /// Each pass's working, if that was asked for.
    pub(crate) working: Vec<String>,
}

impl Observer for Remarks {
    fn diagnostic(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    fn stage(&mut self, stage: &Stage<'_>) {
        self.working.extend(stage.explanation());
        self.working.extend(stage.conclusion());
    }

    fn shown(&mut self, line: &str) {
        self.shown.push(line.to_owned());
    }
}

/// Does `job` while other threads run. Then its remarks become warnings, and its error an exception.
pub(crate) fn work<T: Send>(
    py: Python<'_>,
    job: impl FnOnce(&mut Remarks) -> autoc::Result<T> + Send,
) -> PyResult<T> {
    let mut remarks = Remarks::default();
    let (result, said) = py.detach(|| {
        let result =
            job(&mut remarks).map_err(|error| (cause(&error), encoded(error.diagnostics())));
        (result, encoded(&remarks.diagnostics))
    });
    if let Some(interrupt) = INTERRUPT.take() {
        return Err(interrupt);
    }
    let python_side = || py.import("autoc._diagnostics");
    if !said.is_empty() || !remarks.shown.is_empty() {
        python_side()?.call_method1("tell", (said, remarks.shown))?;
    }
    result.or_else(|failure| {
        let exception = python_side()?.call_method1("exception", failure)?;
        Err(PyErr::from_value(exception))
    })
}

fn cause(error: &Error) -> &'static str {
    match error.kind() {
        ErrorKind::Limit(_) => "limit",
        ErrorKind::Refuted => "refuted",
        _ => "invalid",
    }
}

/// The JSON and the text of each.
pub(crate) fn encoded(diagnostics: &[Diagnostic]) -> Vec<(String, String)> {
    diagnostics.iter().map(json_and_text).collect()
}

pub(crate) fn json_and_text(result: &(impl Serialize + ToString)) -> (String, String) {
    (json(result), result.to_string())
}

/// Thousands of trees take longer to write than to find, so this too stops on Ctrl-C. What it gives is then unused.
pub(crate) fn json(result: &impl Serialize) -> String {
    let mut writer = BufWriter::new(Interruptible(Vec::new()));
    let written = serde_json::to_writer(&mut writer, result);
    match written.ok().and(writer.into_inner().ok()) {
        Some(Interruptible(bytes)) => String::from_utf8(bytes).expect("JSON is UTF-8"),
        None => String::new(),
    }
}

struct Interruptible(Vec<u8>);

impl Write for Interruptible {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if is_interrupted() {
            return Err(io::Error::other("interrupted"));
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
