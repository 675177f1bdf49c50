//! The way to the editor, and the requests that it is waiting on. Each of those is answered exactly once.

use super::pool::lock;
use crate::{CancelToken, Diagnostic, Error};
use gen_lsp_types::{self as lsp, MessageType, Uri};
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use rustc_hash::FxHashMap;
use serde_json::Value;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex};

/// Why a request has no result.
pub(super) struct Failure(pub(super) ErrorCode, pub(super) String);

pub(super) type Answer<T> = Result<T, Failure>;

/// A diagnostic for a message box: no lines of source.
pub(super) fn in_brief(diagnostic: &Diagnostic) -> String {
    let help = diagnostic.help_lines().iter();
    help.fold(diagnostic.message().into(), |text, line| {
        format!("{text}; {line}")
    })
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let gravest = error
            .diagnostics()
            .iter()
            .rev()
            .max_by_key(|it| it.severity());
        Failure(
            ErrorCode::RequestFailed,
            gravest.map(in_brief).unwrap_or_default(),
        )
    }
}

impl From<serde_json::Error> for Failure {
    fn from(error: serde_json::Error) -> Self {
        Failure(ErrorCode::InvalidParams, error.to_string())
    }
}

/// A panic is a fault of autoc's, and costs the user only that one answer.
pub(super) fn guarded<T>(work: impl FnOnce() -> Answer<T>) -> Answer<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let reason = text
            .or(panic.downcast_ref::<&str>().copied())
            .unwrap_or("a panic");
        Err(Failure(
            ErrorCode::InternalError,
            format!("a bug in autoc: {reason}"),
        ))
    })
}

struct Pending {
    token: CancelToken,
    /// The text whose next change makes the answer useless.
    expires_with: Option<Uri>,
}

struct State {
    send: Box<dyn FnMut(Message) + Send>,
    pending: FxHashMap<RequestId, Pending>,
    requests_sent: i32,
}

impl State {
    fn answer(&mut self, id: RequestId, answer: Answer<Value>) {
        let response = match answer {
            Ok(result) => Response::new_ok(id, result),
            Err(Failure(code, message)) => Response::new_err(id, code as i32, message),
        };
        (self.send)(response.into());
    }

    /// The answer does not wait for the worker to notice.
    fn abandon(&mut self, id: RequestId, code: ErrorCode, reason: &str) {
        if let Some(pending) = self.pending.remove(&id) {
            pending.token.cancel();
            self.answer(id, Err(Failure(code, reason.into())));
        }
    }
}

#[derive(Clone)]
pub(super) struct Client(Arc<Mutex<State>>);

impl Client {
    pub(super) fn new(send: impl FnMut(Message) + Send + 'static) -> Self {
        Client(Arc::new(Mutex::new(State {
            send: Box::new(send),
            pending: FxHashMap::default(),
            requests_sent: 0,
        })))
    }

    /// Answers a request that has not been [begun](Client::begin).
    pub(super) fn answer(&self, id: RequestId, answer: Answer<Value>) {
        lock(&self.0).answer(id, answer);
    }

    /// Gives the token for the work on a request.
    pub(super) fn begin(&self, id: RequestId, expires_with: Option<Uri>) -> CancelToken {
        let token = CancelToken::default();
        let pending = Pending {
            token: token.clone(),
            expires_with,
        };
        lock(&self.0).pending.insert(id, pending);
        token
    }

    /// Answers a request, unless it has been abandoned.
    pub(super) fn finish(&self, id: RequestId, token: &CancelToken, answer: Answer<Value>) {
        let mut state = lock(&self.0);
        if !token.is_cancelled() {
            state.pending.remove(&id);
            state.answer(id, answer);
        }
    }

    pub(super) fn cancel(&self, id: RequestId) {
        lock(&self.0).abandon(id, ErrorCode::RequestCanceled, "the request was cancelled");
    }

    /// Abandons the requests about `uri`, or with none all of them.
    pub(super) fn expire(&self, uri: Option<&Uri>) {
        let mut state = lock(&self.0);
        let stale = state
            .pending
            .iter()
            .filter(|(_, it)| uri.is_none() || it.expires_with.as_ref() == uri);
        let (code, reason) = match uri {
            Some(_) => (ErrorCode::ContentModified, "the text has changed"),
            None => (ErrorCode::RequestCanceled, "the server is shutting down"),
        };
        for id in Vec::from_iter(stale.map(|(id, _)| id.clone())) {
            state.abandon(id, code, reason);
        }
    }

    /// Sends nothing once `token` is cancelled. Since that is asked under the lock, what is stale never follows what
    /// has replaced it.
    pub(super) fn notify<N: lsp::Notification>(&self, token: &CancelToken, params: N::Params) {
        let message = Notification::new(N::METHOD.as_str().into(), params);
        let mut state = lock(&self.0);
        if !token.is_cancelled() {
            (state.send)(message.into());
        }
    }

    /// Likewise. Nothing waits for the response.
    pub(super) fn request<R: lsp::Request>(&self, token: &CancelToken, params: R::Params) {
        let mut state = lock(&self.0);
        state.requests_sent = state.requests_sent.wrapping_add(1);
        let message = Request::new(
            state.requests_sent.into(),
            R::METHOD.as_str().into(),
            params,
        );
        if !token.is_cancelled() {
            (state.send)(message.into());
        }
    }

    pub(super) fn show(&self, kind: MessageType, message: String) {
        let params = lsp::ShowMessageParams { kind, message };
        self.notify::<lsp::ShowMessageNotification>(&CancelToken::default(), params);
    }

    pub(super) fn complain(&self, message: &str) {
        self.show(MessageType::Error, format!("autoc: {message}"));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_internal_error() {
        let Err(Failure(code, message)) = guarded::<()>(|| panic!("row {}", 7)) else {
            panic!("it has no answer");
        };
        assert_eq!(code as i32, ErrorCode::InternalError as i32);
        assert_eq!(message, "a bug in autoc: row 7");
    }
}
