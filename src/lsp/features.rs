//! The answer to each request about a text.

use super::client::{Answer, Client, Failure, in_brief};
use super::lines::{Encoding, Lines};
use super::snapshot::Snapshot;
use super::tokens::{self, LEGEND, kinds};
use crate::editor::{Action, Change, Heading};
use crate::{Diagnostic, Session};
use gen_lsp_types::{self as lsp, CodeActionKind, MessageType};
use lsp_server::ErrorCode;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::sync::Arc;

/// Editors ask for actions all the time, so a pass runs only once it is chosen, as this command.
pub(super) const APPLY_PASS: &str = "autoc.applyPass";
const MOST_MESSAGES: usize = 10;

/// The argument of [`APPLY_PASS`].
#[derive(Serialize, Deserialize)]
pub(super) struct Application {
    pub(super) uri: lsp::Uri,
    version: i32,
    position: lsp::Position,
    pipeline: String,
}

pub(super) fn capabilities(encoding: Encoding) -> Value {
    json!({
        "positionEncoding": encoding.name(),
        "textDocumentSync": { "openClose": true, "change": lsp::TextDocumentSyncKind::Incremental, "save": true },
        "hoverProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "renameProvider": { "prepareProvider": true },
        "completionProvider": {},
        "documentSymbolProvider": true,
        "documentFormattingProvider": true,
        "semanticTokensProvider": { "legend": { "tokenTypes": LEGEND, "tokenModifiers": [] }, "full": true },
        "codeActionProvider": { "codeActionKinds": [CodeActionKind::QuickFix, CodeActionKind::RefactorRewrite] },
        "executeCommandProvider": { "commands": [APPLY_PASS] },
    })
}

/// What a request is answered from.
pub(super) struct Work {
    pub(super) text: Arc<Snapshot>,
    /// It has the request's token.
    pub(super) session: Session,
    pub(super) client: Client,
}

impl Work {
    fn offset(&self, params: &lsp::TextDocumentPositionParams) -> usize {
        self.text.lines.offset(params.position)
    }

    pub(super) fn hover(&self, params: lsp::HoverParams) -> Answer<Option<lsp::Hover>> {
        let at = self.offset(&params.text_document_position_params);
        let kind = match self.text.abilities.has_markdown {
            true => lsp::MarkupKind::Markdown,
            false => lsp::MarkupKind::PlainText,
        };
        Ok(self
            .text
            .buffer
            .hover(&self.session, at)?
            .map(|(span, value)| lsp::Hover {
                contents: lsp::MarkupContent { kind, value }.into(),
                range: Some(self.text.lines.range(span)),
            }))
    }

    pub(super) fn definition(
        &self,
        params: lsp::DefinitionParams,
    ) -> Answer<Option<lsp::DefinitionResponse>> {
        let text = &self.text;
        let at = self.offset(&params.text_document_position_params);
        Ok(text
            .buffer
            .definition(&self.session, at)
            .map(|(file, span)| {
                let location = if file.name() == text.buffer.name() {
                    text.location(span)
                } else {
                    let lines = Lines::new(file.text(), text.abilities.encoding);
                    lsp::Location::new(text.workspace.uri(file.name()), lines.range(span))
                };
                lsp::Definition::Location(location).into()
            }))
    }

    pub(super) fn references(
        &self,
        params: lsp::ReferenceParams,
    ) -> Answer<Option<Vec<lsp::Location>>> {
        let at = self.offset(&params.text_document_position_params);
        let all = self.text.buffer.references(at).into_iter();
        let wanted =
            all.filter(|&(_, is_definition)| params.context.include_declaration || !is_definition);
        Ok(Some(
            wanted.map(|(span, _)| self.text.location(span)).collect(),
        ))
    }

    pub(super) fn highlights(
        &self,
        params: lsp::DocumentHighlightParams,
    ) -> Answer<Option<Vec<lsp::DocumentHighlight>>> {
        let at = self.offset(&params.text_document_position_params);
        let all = self.text.buffer.references(at).into_iter();
        let highlights = all.map(|(span, is_definition)| lsp::DocumentHighlight {
            range: self.text.lines.range(span),
            kind: Some(match is_definition {
                true => lsp::DocumentHighlightKind::Write,
                false => lsp::DocumentHighlightKind::Read,
            }),
        });
        Ok(Some(highlights.collect()))
    }

    pub(super) fn prepare_rename(
        &self,
        params: lsp::PrepareRenameParams,
    ) -> Answer<Option<lsp::PrepareRenameResult>> {
        let span = self
            .text
            .buffer
            .renamable(self.offset(&params.text_document_position_params))?;
        Ok(Some(self.text.lines.range(span).into()))
    }

    pub(super) fn rename(&self, params: lsp::RenameParams) -> Answer<Option<lsp::WorkspaceEdit>> {
        let at = self.offset(&params.text_document_position_params);
        let edits = self
            .text
            .buffer
            .rename(&self.session, at, &params.new_name)?;
        Ok(Some(self.text.workspace_edit(&edits)))
    }

    pub(super) fn completion(
        &self,
        params: lsp::CompletionParams,
    ) -> Answer<Option<lsp::CompletionResponse>> {
        let at = self.offset(&params.text_document_position_params);
        let (typed, all) = self.text.buffer.completions(&self.session, at);
        let is_enclosed = self.text.buffer.text()[typed.clone()].starts_with('<');
        let range = self.text.lines.range(typed);
        let items = all.into_iter().map(|it| {
            // `sig` is to find `<signed term>`.
            let bare = it
                .text
                .strip_prefix(['<', '"'])
                .filter(|rest| !is_enclosed && !rest.is_empty());
            lsp::CompletionItem {
                filter_text: bare.map(Into::into),
                kind: Some(kinds(it.class).2),
                detail: Some(it.detail).filter(|detail| !detail.is_empty()),
                text_edit: Some(lsp::TextEdit::new(range, it.text.clone()).into()),
                label: it.text,
                ..lsp::CompletionItem::default()
            }
        });
        Ok(Some(Vec::from_iter(items).into()))
    }

    pub(super) fn outline(
        &self,
        _: lsp::DocumentSymbolParams,
    ) -> Answer<Option<lsp::DocumentSymbolResponse>> {
        let items = self.text.buffer.outline();
        if self.text.abilities.has_nested_outline {
            return Ok(Some(
                Vec::from_iter(items.iter().map(|it| self.nested(it))).into(),
            ));
        }
        let mut flat = Vec::new();
        for item in &items {
            flat.push(self.flat(item, None));
            flat.extend(item.children.iter().map(|it| self.flat(it, Some(item))));
        }
        Ok(Some(flat.into()))
    }

    #[expect(deprecated, reason = "the field must be given")]
    fn nested(&self, heading: &Heading) -> lsp::DocumentSymbol {
        lsp::DocumentSymbol {
            name: heading.name.clone(),
            detail: Some(heading.keyword.clone()).filter(|it| !it.is_empty()),
            kind: kinds(heading.class).1,
            tags: None,
            deprecated: None,
            range: self.text.lines.range(heading.span.clone()),
            selection_range: self.text.lines.range(heading.name_span.clone()),
            children: Some(heading.children.iter().map(|it| self.nested(it)).collect()),
        }
    }

    #[expect(deprecated, reason = "the field must be given")]
    fn flat(&self, heading: &Heading, item: Option<&Heading>) -> lsp::SymbolInformation {
        lsp::SymbolInformation {
            deprecated: None,
            location: self.text.location(heading.span.clone()),
            base_symbol_information: lsp::BaseSymbolInformation {
                name: heading.name.clone(),
                kind: kinds(heading.class).1,
                tags: None,
                container_name: item.map(|it| it.name.clone()),
            },
        }
    }

    pub(super) fn semantic_tokens(
        &self,
        _: lsp::SemanticTokensParams,
    ) -> Answer<Option<lsp::SemanticTokens>> {
        let data = tokens::semantic_tokens(&self.text);
        Ok(Some(lsp::SemanticTokens {
            result_id: None,
            data,
        }))
    }

    /// A text with faults is left alone, and in silence, since editors format on saving.
    pub(super) fn format(
        &self,
        _: lsp::DocumentFormattingParams,
    ) -> Answer<Option<Vec<lsp::TextEdit>>> {
        let edits = self.text.buffer.format(&self.session).ok();
        Ok(edits.map(|all| all.iter().map(|it| self.text.text_edit(it)).collect()))
    }

    pub(super) fn actions(
        &self,
        params: lsp::CodeActionParams,
    ) -> Answer<Option<Vec<lsp::CodeActionResponse>>> {
        let text = &self.text;
        let span = text.lines.span(params.range);
        let wants = |kinds: &[CodeActionKind]| {
            let only = params.context.only.as_ref();
            only.is_none_or(|only| only.iter().any(|it| kinds.contains(it)))
        };
        let mut actions = Vec::new();
        if wants(&[CodeActionKind::QuickFix]) {
            let problems = text.problems(&self.session)?.iter();
            for problem in
                problems.filter(|it| it.span.start <= span.end && span.start <= it.span.end)
            {
                for fix in text.buffer.fixes(problem) {
                    let mut action = self.action(fix, CodeActionKind::QuickFix)?;
                    action.diagnostics = Some(vec![text.diagnostic(problem)]);
                    actions.push(action.into());
                }
            }
        }
        if wants(&[CodeActionKind::Refactor, CodeActionKind::RefactorRewrite]) {
            for pass in text.buffer.passes(&self.session, span.start) {
                actions.push(self.action(pass, CodeActionKind::RefactorRewrite)?.into());
            }
        }
        Ok(Some(actions))
    }

    fn action(
        &self,
        Action { title, change }: Action,
        kind: CodeActionKind,
    ) -> Answer<lsp::CodeAction> {
        let mut action = lsp::CodeAction {
            title: title.clone(),
            kind: Some(kind),
            ..lsp::CodeAction::default()
        };
        match change {
            Change::Edit(edit) => action.edit = Some(self.text.workspace_edit(&[edit])),
            Change::Pass(pipeline, at) => {
                let argument = serde_json::to_value(Application {
                    uri: self.text.uri.clone(),
                    version: self.text.version,
                    position: self.text.lines.position(at),
                    pipeline,
                })?;
                action.command = Some(lsp::Command::new(
                    title,
                    None,
                    APPLY_PASS.into(),
                    Some(vec![argument]),
                ));
            }
        }
        Ok(action)
    }

    pub(super) fn apply(&self, wanted: Application) -> Answer<()> {
        let text = &self.text;
        let pipeline = &wanted.pipeline;
        if wanted.version != text.version {
            return Err(Failure(
                ErrorCode::ContentModified,
                "the text has changed".into(),
            ));
        }
        let at = text.lines.offset(wanted.position);
        let mut said: Vec<Diagnostic> = Vec::new();
        let outcome = text.buffer.apply(&self.session, at, pipeline, &mut said);
        let token = self.session.cancel_token();
        if token.is_cancelled() {
            return Ok(());
        }
        let mut lines: Vec<String> = said.iter().take(MOST_MESSAGES).map(in_brief).collect();
        if said.len() > lines.len() {
            lines.push(format!("and {} more", said.len() - lines.len()));
        }
        let mut kind = MessageType::Info;
        match outcome {
            Ok(None) => lines.push(format!("`{pipeline}` changes nothing")),
            Ok(Some(edit)) => {
                let label = Some(format!("Apply {pipeline}"));
                let params =
                    lsp::ApplyWorkspaceEditParams::new(label, text.workspace_edit(&[edit]), None);
                self.client
                    .request::<lsp::ApplyWorkspaceEditRequest>(&token, params);
            }
            // Not every editor shows why a command has failed, but all show a message.
            Err(error) => {
                kind = MessageType::Error;
                lines.push(Failure::from(error).1);
            }
        }
        if !lines.is_empty() {
            self.client.show(kind, lines.join("\n"));
        }
        Ok(())
    }
}
