//! A compiler for regular expressions, context-free grammars, automata and Turing machines.
//!
//! A [`Session`] does all that the `autoc` command does, with no I/O. It takes text and plain options, and gives
//! typed results, whose `Display` and `Serialize` are the command's text and JSON. Warnings, stages and progress go to
//! an [`Observer`] as they happen, and a [`CancelToken`] stops the work. With `default-features = false` the crate
//! has no command line and no server.
//!
//! | To | Use |
//! |---|---|
//! | read a file | [`Session::read`]; or with no options [`Document::read`], [`Document::parse`] |
//! | check or format it | [`Session::check`], [`Session::format`], [`Diagnostic`] |
//! | run passes, and verify them | [`Session::transform`], [`Session::passes`] |
//! | run words and tests | [`Session::recognizer`], [`Session::tests`], [`Passes::test_randomly`] |
//! | list words | [`Session::words`] |
//! | compare two items | [`Session::compare`] |
//! | grade a class | [`Session::grader`], [`Grades`] |
//! | analyse one | [`Session::analyze`], [`analysis`], [`Property`] |
//! | build a parse table | [`Session::table`] |
//! | write or draw | [`Session::write`], [`Format`]; `Display` on [`Item`] and [`Document`] |
//! | serve an editor | [`editor`] |
//! | draw on a machine | [`Session::drawing`], [`Session::edit_drawing`] |
//! | look at or build an item | [`Grammar`], [`Pda`], [`Tm`], and [`Symbols`] for names and fresh names |
//! | write a pass in Rust | [`Pass`], [`Context`], [`Registry`] |
//!
//! ```
//! use autoc::{Format, ReadOptions, RunOptions, Session, TransformOptions, Verdict};
//!
//! let session = Session::default();
//! let mut document = session.read("notes.txt", "S -> aSb | ab", &ReadOptions::default())?;
//! session.transform(&mut document, &TransformOptions::new("cfg-to-pda"), &mut ())?;
//!
//! let mut recognizer = session.recognizer(document.only_item()?)?;
//! let verdict = recognizer.run(&"aabb".into(), &RunOptions::default(), &mut ())?.verdict();
//! assert_eq!(verdict, Verdict::Accept);
//! assert!(session.write(&document, Format::Jflap, &mut ())?.to_string().contains("<type>pda</type>"));
//! # Ok::<(), autoc::Error>(())
//! ```
//!
//! A pass in Rust is a function from one item to another:
//!
//! ```
//! use autoc::{Context, Document, Grammar, Limits, Pass, Registry, Result};
//!
//! fn drop_loops(grammar: &Grammar, context: &Context<'_>) -> Result<Grammar> {
//!     let mut result = grammar.without_rules();
//!     for rule in grammar.rules().filter(|rule| rule.body != [rule.head]) {
//!         result.add(rule.head, rule.body);
//!         context.check_budget(result.rules().len())?;
//!     }
//!     Ok(result)
//! }
//!
//! let mut registry = Registry::standard();
//! registry.add(Pass::new("drop-loops", "Drops each rule A -> A.", drop_loops))?;
//!
//! let document = Document::parse("demo.auto", "grammar G { S -> S | a; Unused -> b }")?;
//! let result = registry.run("drop-loops, remove-useless", &document.items()[0], &Limits::default())?;
//! assert_eq!(result.to_string(), "grammar G {\n  start: S\n  S -> a\n}\n");
//! # Ok::<(), autoc::Error>(())
//! ```

pub mod analysis;
mod automata;
#[cfg(feature = "cli")]
mod cli;
mod context;
mod diagnostics;
mod document;
mod drawing;
mod equivalence;
mod facade;
mod formats;
mod generate;
mod grading;
mod ids;
mod ir;
mod lexer;
mod limits;
mod lint;
#[cfg(feature = "cli")]
mod lsp;
#[path = "../passes/mod.rs"]
mod passes;
mod pipeline;
#[cfg(feature = "playground")]
mod playground;
mod recognize;
mod render;
mod report;
mod rewrite;
mod syntax;
mod tables;
#[cfg(test)]
mod testing;

pub use analysis::Property;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::{main as run_command_line, main_with as run_command_line_with};
pub use context::Context;
pub use diagnostics::{Diagnostic, Error, ErrorKind, Label, Limit, Position, Result, Severity};
pub use document::Document;
pub use drawing::{Drawing, Edit};
pub use equivalence::ProofMethod;
pub use facade::editor;
pub use facade::{
    AnalyzeOptions, CompareOptions, Comparison, Difference, Frame, FrameRow, GradeOptions, Grader,
    HTML_THEME, Observer, Pairing, ParseTable, PassInfo, Passes, RandomOptions, RandomTest,
    Recognizer, Report, Session, Side, Stage, StageSummary, Stages, StatementWork, Statistics,
    TableOptions, TestResult, Tests, TransformOptions, Word, Words, WordsOptions, Written,
    keywords, starter_pass,
};
#[cfg(fuzzing)]
pub use formats::exercise::exercise;
pub use formats::{Choice, Dialect, Files, Format, Notation, ReadFlag, ReadOptions};
pub use grading::{Grade, GradeFormat, GradeStatus, Grades};
pub use ir::{
    Acceptance, Grammar, Item, ItemType, Kind, Pda, PdaMove, Rule, Sym, SymSet, Symbols, Tm, TmMove,
};
pub use limits::{CancelToken, Limits};
#[cfg(all(fuzzing, feature = "cli"))]
pub use lsp::exercise as exercise_server;
pub use pipeline::{Pass, Registry};
#[cfg(feature = "playground")]
#[doc(hidden)]
pub use playground::answer_in_browser;
pub use recognize::cases::Status as TestStatus;
pub use recognize::{Input, Options as RunOptions, Outcome, Verdict};
pub use report::table::TableMethod;
