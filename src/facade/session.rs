//! What all the work shares: limits, the cancel token and loaded passes.

use crate::diagnostics::Result;
use crate::document::{Definition, Document};
use crate::formats::Files;
use crate::ir::SharedItem;
use crate::limits::{Budget, CancelToken, Limits};
use std::sync::Arc;

/// The way in to everything that the commands do. It is cheap to clone, and threads may share it.
///
/// Each call has the limits to itself, with a clock that starts then. Any call that gives a [`Result`] may fail
/// for a limit, or for being cancelled.
///
/// ```
/// use autoc::{Document, ErrorKind, Session, TransformOptions};
///
/// let session = Session::default();
/// let token = session.cancel_token();
/// std::thread::spawn(move || token.cancel()).join().unwrap();
///
/// let mut document = Document::parse("g.auto", "grammar G { S -> a S b | ε }")?;
/// let error = session.transform(&mut document, &TransformOptions::new("cnf"), &mut ()).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Cancelled);
/// # Ok::<(), autoc::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Session {
    limits: Limits,
    /// The passes and pipelines of the loaded documents.
    pub(super) loaded: Vec<Definition>,
    /// Their items, for options to name.
    pub(super) operands: Vec<SharedItem>,
    pub(super) files: Option<Arc<dyn Files>>,
}

impl Default for Session {
    fn default() -> Self {
        Session::new(Limits::default())
    }
}

impl Session {
    /// A session with the standard passes, and a cancel token of its own.
    pub fn new(limits: Limits) -> Self {
        Session {
            limits,
            loaded: Vec::new(),
            operands: Vec::new(),
            files: None,
        }
        .with_cancel_token(CancelToken::default())
    }

    /// The same session under another token. Clones share their token until they are given one.
    #[must_use]
    pub fn with_cancel_token(mut self, token: CancelToken) -> Self {
        self.limits.cancel = Some(token);
        self
    }

    /// The same session, with its token, under other limits.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        let token = self.cancel_token();
        self.limits = limits;
        self.with_cancel_token(token)
    }

    /// The same session, able to read the files that other files name.
    #[must_use]
    pub fn with_files(mut self, files: impl Files + 'static) -> Self {
        self.files = Some(Arc::new(files));
        self
    }

    /// The token that stops this session's work.
    pub fn cancel_token(&self) -> CancelToken {
        self.limits.cancel.clone().unwrap_or_default()
    }

    /// The limits of each call.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Offers the passes and pipelines of `document` to all later work, as `--load` does. They are checked when
    /// they are [gathered](Session::passes), since they may name those of other files.
    pub fn load(&mut self, document: Document) {
        self.loaded.extend(document.definitions);
        let items = document.items.into_iter().chain(document.set_aside);
        self.operands.extend(items.map(SharedItem::new));
    }

    /// A budget whose clock starts now.
    pub(super) fn budget(&self) -> Budget {
        Budget::new(&self.limits)
    }

    /// Does `work` on a new budget. A search that is stopped gives what it has, which must not pass for an answer.
    pub(super) fn work<T>(&self, work: impl FnOnce(&Budget) -> Result<T>) -> Result<T> {
        self.limits.check_cancelled()?;
        let result = work(&self.budget());
        self.limits.check_cancelled()?;
        result
    }
}
