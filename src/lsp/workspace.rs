//! Files as the editor has them: an open text stands for its file, saved or not.

use super::pool::lock;
use crate::editor::Buffer;
use crate::{Files, Limits, Result};
use gen_lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use rustc_hash::FxHashMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b':')
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

/// The same for every path to one file.
fn canonical(path: &str) -> String {
    let whole = Path::new(path).canonicalize();
    whole
        .unwrap_or_else(|_| PathBuf::from(path))
        .display()
        .to_string()
}

/// What the text at `uri` is called: its path, if it is a file.
pub(super) fn name_of(uri: &Uri) -> String {
    let Some(rest) = uri.as_ref().strip_prefix("file://") else {
        return uri.to_string();
    };
    let path = percent_decode_str(rest).decode_utf8_lossy();
    match path.strip_prefix('/') {
        Some(with_drive) if cfg!(windows) => canonical(with_drive),
        Some(_) => canonical(&path),
        None => format!("//{path}"),
    }
}

fn uri_of(name: &str) -> Uri {
    let mut path = canonical(name);
    if cfg!(windows) {
        path = format!("/{}", path.trim_start_matches(r"\\?\").replace('\\', "/"));
    }
    format!("file://{}", utf8_percent_encode(&path, ESCAPED)).into()
}

/// Clones share the open texts.
#[derive(Clone, Debug)]
pub(super) struct Workspace {
    disk: Arc<dyn Files>,
    open: Arc<Mutex<FxHashMap<String, (Uri, Buffer)>>>,
    was_read: Arc<AtomicBool>,
}

impl Workspace {
    pub(super) fn new(disk: impl Files + 'static) -> Self {
        Workspace {
            disk: Arc::new(disk),
            open: Arc::default(),
            was_read: Arc::default(),
        }
    }

    /// A clone that has not [been read](Workspace::was_read).
    pub(super) fn unread(&self) -> Self {
        Workspace {
            was_read: Arc::default(),
            ..self.clone()
        }
    }

    /// Whether work with this has asked for another file, and so must be done again when one changes.
    pub(super) fn was_read(&self) -> bool {
        self.was_read.load(Ordering::SeqCst)
    }

    pub(super) fn put(&self, uri: &Uri, buffer: &Buffer) {
        lock(&self.open).insert(buffer.name().into(), (uri.clone(), buffer.clone()));
    }

    pub(super) fn close(&self, buffer: &Buffer) {
        lock(&self.open).remove(buffer.name());
    }

    /// An open file keeps the editor's own spelling.
    pub(super) fn uri(&self, name: &str) -> Uri {
        let open = lock(&self.open).get(name).map(|(uri, _)| uri.clone());
        open.unwrap_or_else(|| uri_of(name))
    }
}

impl Files for Workspace {
    fn read(&self, path: &str, from: &str, limits: &Limits) -> Result<(String, Vec<u8>)> {
        self.was_read.store(true, Ordering::SeqCst);
        let whole = Path::new(from).parent().unwrap_or(Path::new("")).join(path);
        let name = canonical(&whole.display().to_string());
        if let Some((_, buffer)) = lock(&self.open).get(&name) {
            return Ok((name, buffer.text().into()));
        }
        let (name, bytes) = self.disk.read(path, from, limits)?;
        Ok((canonical(&name), bytes))
    }
}
