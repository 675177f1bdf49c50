//! The protocol's names for each [`Class`] of text.

use super::snapshot::Snapshot;
use crate::editor::Class;
use gen_lsp_types::{CompletionItemKind as Completion, SemanticToken, SymbolKind as Symbol};

/// The protocol's own token types, which every theme has colours for.
pub(super) const LEGEND: [&str; 16] = [
    "namespace",
    "type",
    "string",
    "regexp",
    "enumMember",
    "typeParameter",
    "function",
    "method",
    "parameter",
    "variable",
    "macro",
    "keyword",
    "property",
    "number",
    "operator",
    "comment",
];

pub(super) fn kinds(class: Class) -> (&'static str, Symbol, Completion) {
    match class {
        Class::Item | Class::Facts => ("namespace", Symbol::Module, Completion::Module),
        Class::Test => ("namespace", Symbol::Event, Completion::Event),
        Class::Nonterminal => ("type", Symbol::Class, Completion::Class),
        Class::Terminal | Class::Text => ("string", Symbol::Constant, Completion::Constant),
        Class::Fragment | Class::Pattern => ("regexp", Symbol::String, Completion::Value),
        Class::State | Class::Mode => ("enumMember", Symbol::EnumMember, Completion::EnumMember),
        Class::StackSymbol => (
            "typeParameter",
            Symbol::TypeParameter,
            Completion::TypeParameter,
        ),
        Class::Pass => ("function", Symbol::Function, Completion::Function),
        Class::Fact => ("method", Symbol::Method, Completion::Method),
        Class::Option => ("parameter", Symbol::Property, Completion::Property),
        Class::Variable => ("variable", Symbol::Variable, Completion::Variable),
        Class::BuiltIn => ("macro", Symbol::Function, Completion::Function),
        Class::Keyword => ("keyword", Symbol::Key, Completion::Keyword),
        Class::Header => ("property", Symbol::Key, Completion::Field),
        Class::Number => ("number", Symbol::Number, Completion::Value),
        Class::Operator => ("operator", Symbol::Operator, Completion::Operator),
        Class::Comment => ("comment", Symbol::String, Completion::Text),
    }
}

/// Each is on one line, and placed relative to the one before.
pub(super) fn semantic_tokens(text: &Snapshot) -> Vec<SemanticToken> {
    let mut tokens = Vec::new();
    let mut last = gen_lsp_types::Position::default();
    for (span, class) in text.buffer.highlights() {
        let (name, ..) = kinds(class);
        let token_type = LEGEND.iter().take_while(|it| **it != name).count() as u32;
        let mut at = span.start;
        for line in text.buffer.text()[span].split('\n') {
            let range = text.lines.range(at..at + line.len());
            at += line.len() + 1;
            if line.is_empty() {
                continue;
            }
            let delta_line = range.start.line - last.line;
            tokens.push(SemanticToken {
                delta_line,
                delta_start: range.start.character
                    - if delta_line == 0 { last.character } else { 0 },
                length: range.end.character - range.start.character,
                token_type,
                token_modifiers_bitset: 0,
            });
            last = range.start;
        }
    }
    tokens
}
