//! The server's life, its open texts, and which work each message starts.

use super::client::{Answer, Client, Failure, guarded};
use super::features::{self, APPLY_PASS, Application, Work};
use super::lines;
use super::pool::Pool;
use super::snapshot::{Abilities, Snapshot};
use super::workspace::{self, Workspace};
use crate::editor::Buffer;
use crate::{CancelToken, Files, Session};
use gen_lsp_types::{self as lsp, LspNotificationMethod as Told, LspRequestMethod as Asked, Uri};
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId};
use rustc_hash::FxHashMap;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, from_value, json};
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
}

struct Open {
    /// As the editor has it, with its own line ends.
    raw: String,
    text: Arc<Snapshot>,
    /// Stops the check of `text`.
    check: CancelToken,
}

pub(super) struct Server {
    session: Session,
    workspace: Workspace,
    client: Client,
    /// A pass may take as long as the limits allow, so passes have threads of their own.
    queries: Pool,
    passes: Pool,
    phase: Phase,
    abilities: Abilities,
    open: FxHashMap<Uri, Open>,
}

fn not_open(uri: &Uri) -> Failure {
    Failure(ErrorCode::InvalidParams, format!("{uri} is not open"))
}

impl Server {
    pub(super) fn new(
        session: Session,
        disk: impl Files + 'static,
        client: Client,
        [queries, passes]: [Pool; 2],
    ) -> Self {
        Server {
            session,
            workspace: Workspace::new(disk),
            client,
            queries,
            passes,
            phase: Phase::Starting,
            abilities: Abilities::default(),
            open: FxHashMap::default(),
        }
    }

    pub(super) fn is_shut_down(&self) -> bool {
        self.phase == Phase::ShutDown
    }

    #[cfg(any(test, fuzzing))]
    pub(super) fn text(&self, uri: &Uri) -> &str {
        &self.open[uri].raw
    }

    pub(super) fn handle(&mut self, message: Message) {
        match message {
            Message::Request(request) => {
                let id = request.id.clone();
                if let Err(failure) = guarded(|| self.request(request)) {
                    self.client.answer(id, Err(failure));
                }
            }
            Message::Notification(notification) if self.phase == Phase::Serving => {
                let method = notification.method.clone();
                if let Err(Failure(_, reason)) = guarded(|| self.notification(notification)) {
                    self.client.complain(&format!("{method}: {reason}"));
                }
            }
            Message::Notification(_) | Message::Response(_) => {}
        }
    }

    /// Unless this fails, the request has been answered, or will be.
    fn request(&mut self, Request { id, method, params }: Request) -> Answer<()> {
        let refuse = |code, reason: &str| Err(Failure(code, reason.into()));
        match (self.phase, Asked::from(method.as_str())) {
            (Phase::Starting, Asked::Initialize) => {
                self.phase = Phase::Serving;
                self.abilities = Abilities::of(&params["capabilities"]);
                let result = json!({
                    "capabilities": features::capabilities(self.abilities.encoding),
                    "serverInfo": { "name": "autoc", "version": env!("CARGO_PKG_VERSION") },
                });
                self.client.answer(id, Ok(result));
                Ok(())
            }
            (Phase::Starting, _) => {
                refuse(ErrorCode::ServerNotInitialized, "`initialize` comes first")
            }
            (Phase::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server has shut down"),
            (_, Asked::Initialize) => {
                refuse(ErrorCode::InvalidRequest, "the server has started already")
            }
            (_, Asked::Shutdown) => {
                self.phase = Phase::ShutDown;
                self.open.values().for_each(|open| open.check.cancel());
                self.client.expire(None);
                self.client.answer(id, Ok(Value::Null));
                Ok(())
            }
            (_, Asked::WorkspaceExecuteCommand) => self.command(id, from_value(params)?),
            (_, Asked::TextDocumentHover) => self.query(id, params, Work::hover),
            (_, Asked::TextDocumentDefinition) => self.query(id, params, Work::definition),
            (_, Asked::TextDocumentReferences) => self.query(id, params, Work::references),
            (_, Asked::TextDocumentDocumentHighlight) => self.query(id, params, Work::highlights),
            (_, Asked::TextDocumentPrepareRename) => self.query(id, params, Work::prepare_rename),
            (_, Asked::TextDocumentRename) => self.query(id, params, Work::rename),
            (_, Asked::TextDocumentDocumentSymbol) => self.query(id, params, Work::outline),
            (_, Asked::TextDocumentSemanticTokensFull) => {
                self.query(id, params, Work::semantic_tokens)
            }
            (_, Asked::TextDocumentFormatting) => self.query(id, params, Work::format),
            (_, Asked::TextDocumentCodeAction) => self.query(id, params, Work::actions),
            // The editor narrows the list as the user types on, so an edit does not make it stale.
            (_, Asked::TextDocumentCompletion) => {
                let text = self.snapshot(&params)?;
                self.start(
                    &self.queries,
                    id,
                    (text, None),
                    from_value(params)?,
                    Work::completion,
                );
                Ok(())
            }
            _ => refuse(
                ErrorCode::MethodNotFound,
                &format!("there is no method `{method}`"),
            ),
        }
    }

    fn snapshot(&self, params: &Value) -> Answer<Arc<Snapshot>> {
        let uri = from_value(params["textDocument"]["uri"].clone())?;
        let open = self.open.get(&uri).ok_or_else(|| not_open(&uri))?;
        Ok(Arc::clone(&open.text))
    }

    fn query<P, R>(
        &self,
        id: RequestId,
        params: Value,
        answer: fn(&Work, P) -> Answer<R>,
    ) -> Answer<()>
    where
        P: DeserializeOwned + Send + 'static,
        R: Serialize + 'static,
    {
        let text = self.snapshot(&params)?;
        let uri = Some(text.uri.clone());
        self.start(&self.queries, id, (text, uri), from_value(params)?, answer);
        Ok(())
    }

    fn command(&self, id: RequestId, params: lsp::ExecuteCommandParams) -> Answer<()> {
        if params.command != APPLY_PASS {
            return Err(Failure(
                ErrorCode::InvalidParams,
                format!("there is no command `{}`", params.command),
            ));
        }
        let argument = params.arguments.into_iter().flatten().next();
        let wanted: Application = from_value(argument.unwrap_or_default())?;
        let open = self
            .open
            .get(&wanted.uri)
            .ok_or_else(|| not_open(&wanted.uri))?;
        let subject = (Arc::clone(&open.text), Some(wanted.uri.clone()));
        self.start(&self.passes, id, subject, wanted, Work::apply);
        Ok(())
    }

    fn session_for(&self, text: &Snapshot, token: &CancelToken) -> Session {
        let session = self.session.clone().with_files(text.workspace.clone());
        session.with_cancel_token(token.clone())
    }

    fn start<P: Send + 'static, R: Serialize + 'static>(
        &self,
        pool: &Pool,
        id: RequestId,
        (text, expires_with): (Arc<Snapshot>, Option<Uri>),
        params: P,
        answer: fn(&Work, P) -> Answer<R>,
    ) {
        let token = self.client.begin(id.clone(), expires_with);
        let work = Work {
            session: self.session_for(&text, &token),
            text,
            client: self.client.clone(),
        };
        pool.run(move || {
            if !token.is_cancelled() {
                let result = guarded(|| Ok(serde_json::to_value(answer(&work, params)?)?));
                work.client.finish(id, &token, result);
            }
        });
    }

    fn notification(&mut self, Notification { method, params }: Notification) -> Answer<()> {
        match Told::from(method.as_str()) {
            Told::CancelRequest => self.client.cancel(from_value(params["id"].clone())?),
            Told::TextDocumentDidOpen => {
                let params: lsp::DidOpenTextDocumentParams = from_value(params)?;
                let lsp::TextDocumentItem {
                    uri, version, text, ..
                } = params.text_document;
                self.close(&uri);
                self.put(&uri, &workspace::name_of(&uri), version, text);
            }
            Told::TextDocumentDidChange => {
                let params: lsp::DidChangeTextDocumentParams = from_value(params)?;
                let uri = &params.text_document.text_document_identifier.uri;
                let Open { mut raw, text, .. } = self.close(uri).ok_or_else(|| not_open(uri))?;
                lines::edit(&mut raw, params.content_changes, self.abilities.encoding);
                self.put(uri, text.buffer.name(), params.text_document.version, raw);
            }
            Told::TextDocumentDidClose => {
                let params: lsp::DidCloseTextDocumentParams = from_value(params)?;
                let uri = params.text_document.uri;
                self.close(&uri)
                    .inspect(|open| self.workspace.close(&open.text.buffer));
                self.check_users(Some(&uri));
                let params = lsp::PublishDiagnosticsParams::new(uri, None, Vec::new());
                self.client
                    .notify::<lsp::PublishDiagnosticsNotification>(&CancelToken::default(), params);
            }
            Told::TextDocumentDidSave | Told::WorkspaceDidChangeWatchedFiles => {
                self.check_users(None)
            }
            _ => {}
        }
        Ok(())
    }

    /// Ends all work on the current version of a text.
    fn close(&mut self, uri: &Uri) -> Option<Open> {
        let open = self.open.remove(uri)?;
        open.check.cancel();
        self.client.expire(Some(uri));
        Some(open)
    }

    fn put(&mut self, uri: &Uri, name: &str, version: i32, raw: String) {
        let buffer = Buffer::new(name, &raw);
        self.workspace.put(uri, &buffer);
        self.check(uri, version, buffer, raw);
        self.check_users(Some(uri));
    }

    /// Checks again each text that names other files, but for the one that has changed.
    fn check_users(&mut self, changed: Option<&Uri>) {
        let is_user =
            |uri: &Uri, open: &mut Open| Some(uri) != changed && open.text.workspace.was_read();
        for (uri, Open { raw, text, check }) in Vec::from_iter(self.open.extract_if(is_user)) {
            check.cancel();
            self.check(&uri, text.version, text.buffer.clone(), raw);
        }
    }

    fn check(&mut self, uri: &Uri, version: i32, buffer: Buffer, raw: String) {
        let workspace = self.workspace.unread();
        let text = Arc::new(Snapshot::new(
            uri,
            version,
            buffer,
            &raw,
            self.abilities,
            workspace,
        ));
        let check = CancelToken::default();
        let session = self.session_for(&text, &check);
        self.open.insert(
            uri.clone(),
            Open {
                raw,
                text: Arc::clone(&text),
                check: check.clone(),
            },
        );
        let client = self.client.clone();
        self.queries.run(move || {
            let found = guarded(|| {
                Ok(text
                    .problems(&session)?
                    .iter()
                    .map(|it| text.diagnostic(it))
                    .collect())
            });
            match found {
                Ok(all) => {
                    let params =
                        lsp::PublishDiagnosticsParams::new(text.uri.clone(), Some(version), all);
                    client.notify::<lsp::PublishDiagnosticsNotification>(&check, params);
                }
                Err(Failure(_, reason)) if !check.is_cancelled() => client.complain(&reason),
                Err(_) => {}
            }
        });
    }
}
