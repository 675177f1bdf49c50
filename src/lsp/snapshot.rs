//! One version of an open text, and how its places and edits are told to the editor.

use super::lines::{Encoding, Lines};
use super::workspace::Workspace;
use crate::editor::{Buffer, Edit, Problem};
use crate::{Result, Session, Severity};
use gen_lsp_types::{self as lsp, DiagnosticSeverity, Uri};
use serde_json::Value;
use std::ops::Range;
use std::sync::OnceLock;

/// What the editor has said that it understands.
#[derive(Clone, Copy, Default)]
pub(super) struct Abilities {
    pub(super) encoding: Encoding,
    pub(super) has_versioned_edits: bool,
    pub(super) has_nested_outline: bool,
    pub(super) has_markdown: bool,
}

impl Abilities {
    /// Only these few are read, so a client that is loose about the rest is served all the same.
    pub(super) fn of(capabilities: &Value) -> Self {
        let list = |path| {
            capabilities
                .pointer(path)
                .and_then(Value::as_array)
                .into_iter()
                .flatten()
        };
        let has = |path| capabilities.pointer(path) == Some(&Value::Bool(true));
        let named = |name: &Value| Encoding::ALL.into_iter().find(|it| name == it.name());
        Abilities {
            encoding: list("/general/positionEncodings")
                .find_map(named)
                .unwrap_or_default(),
            has_versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            has_nested_outline: has(
                "/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport",
            ),
            has_markdown: list("/textDocument/hover/contentFormat").any(|it| it == "markdown"),
        }
    }
}

pub(super) struct Snapshot {
    pub(super) uri: Uri,
    pub(super) version: i32,
    pub(super) buffer: Buffer,
    pub(super) lines: Lines,
    pub(super) abilities: Abilities,
    pub(super) workspace: Workspace,
    line_end: &'static str,
    /// Editors ask for quick fixes at every move of the cursor.
    problems: OnceLock<Vec<Problem>>,
}

impl Snapshot {
    /// `raw` is the editor's own text of `buffer`.
    pub(super) fn new(
        uri: &Uri,
        version: i32,
        buffer: Buffer,
        raw: &str,
        abilities: Abilities,
        workspace: Workspace,
    ) -> Self {
        let has_crlf = raw.find('\n').is_some_and(|at| raw[..at].ends_with('\r'));
        Snapshot {
            uri: uri.clone(),
            version,
            lines: Lines::of_buffer(buffer.text(), raw, abilities.encoding),
            buffer,
            abilities,
            workspace,
            line_end: if has_crlf { "\r\n" } else { "\n" },
            problems: OnceLock::new(),
        }
    }

    pub(super) fn problems(&self, session: &Session) -> Result<&[Problem]> {
        if let Some(known) = self.problems.get() {
            return Ok(known);
        }
        let found = self.buffer.problems(session)?;
        Ok(self.problems.get_or_init(|| found))
    }

    pub(super) fn location(&self, span: Range<usize>) -> lsp::Location {
        lsp::Location::new(self.uri.clone(), self.lines.range(span))
    }

    pub(super) fn diagnostic(&self, problem: &Problem) -> lsp::Diagnostic {
        let related =
            problem
                .related
                .iter()
                .map(|(span, message)| lsp::DiagnosticRelatedInformation {
                    location: self.location(span.clone()),
                    message: message.clone(),
                });
        lsp::Diagnostic {
            range: self.lines.range(problem.span.clone()),
            severity: Some(match problem.severity {
                Severity::Error => DiagnosticSeverity::Error,
                Severity::Warning => DiagnosticSeverity::Warning,
                Severity::Note => DiagnosticSeverity::Information,
            }),
            code: None,
            code_description: None,
            source: Some("autoc".into()),
            message: problem.message.clone().into(),
            tags: None,
            related_information: (!problem.related.is_empty()).then(|| related.collect()),
            data: None,
        }
    }

    pub(super) fn text_edit(&self, edit: &Edit) -> lsp::TextEdit {
        lsp::TextEdit {
            range: self.lines.range(edit.span.clone()),
            new_text: edit.text.replace('\n', self.line_end),
        }
    }

    /// With its version, the editor refuses an edit that has come too late.
    pub(super) fn workspace_edit(&self, edits: &[Edit]) -> lsp::WorkspaceEdit {
        let edits = edits.iter().map(|edit| self.text_edit(edit));
        let mut whole = lsp::WorkspaceEdit::default();
        if self.abilities.has_versioned_edits {
            let text_document = lsp::OptionalVersionedTextDocumentIdentifier {
                version: Some(self.version),
                text_document_identifier: lsp::TextDocumentIdentifier::new(self.uri.clone()),
            };
            let edits = edits.map(Into::into).collect();
            whole.document_changes = Some(vec![
                lsp::TextDocumentEdit {
                    text_document,
                    edits,
                }
                .into(),
            ]);
        } else {
            whole.changes = Some([(self.uri.clone(), edits.collect())].into());
        }
        whole
    }
}
