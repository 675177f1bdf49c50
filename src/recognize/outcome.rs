//! What a run found, as text and as JSON.

use super::earley::Count;
use super::pda_run::PdaRun;
use super::text::TextRun;
use super::tm;
use super::tree::{Order, SymbolJson, Tree};
use crate::diagnostics::{Diagnostic, Error, ErrorKind, counted, listed};
use crate::ir::{Item, Kind, Sym};
use crate::limits::Limits;
use crate::syntax::spell::visible;
use serde::ser::{Serialize, SerializeMap, Serializer};
use std::fmt;

/// Whether an item accepts a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The word is in the language.
    Accept,
    /// It is not.
    Reject,
    /// A limit was reached first.
    Unknown,
}

impl Verdict {
    /// `accept`, `reject` or `unknown`.
    pub fn name(self) -> &'static str {
        match self {
            Verdict::Accept => "accept",
            Verdict::Reject => "reject",
            Verdict::Unknown => "unknown",
        }
    }
}

impl From<Option<bool>> for Verdict {
    fn from(accepts: Option<bool>) -> Self {
        accepts.map_or(Verdict::Unknown, |accepts| {
            if accepts {
                Verdict::Accept
            } else {
                Verdict::Reject
            }
        })
    }
}

/// The result of one run. `Display` gives a line and then any trace; `Serialize` gives one object.
pub struct Outcome<'a> {
    pub(super) item: &'a Item,
    pub(crate) verdict: Verdict,
    /// The symbols of the word, or of each tape that was given.
    pub(crate) inputs: Vec<Vec<&'a str>>,
    /// The same for a message.
    pub(crate) quoted: Vec<String>,
    /// The first symbol that is not in the alphabet.
    pub(crate) stranger: Option<&'a str>,
    pub(crate) stuck: Option<Stuck<'a>>,
    /// In place of all those, if a grammar or a PDA was given a text.
    pub(crate) text: Option<TextRun<'a>>,
    /// Where a Turing machine ended, unless it never began.
    pub(crate) machine: Option<tm::Run<'a>>,
    pub(crate) count: Option<Count>,
    pub(crate) trace: Option<Trace<'a>>,
    /// With a trace, a run of a PDA that reads most of a word which it rejects.
    pub(crate) furthest: Option<PdaRun<'a>>,
    /// What kept the verdict from being known, or else the count or the trace from being made.
    pub(crate) limit: Option<Error>,
    pub(crate) notes: Vec<Diagnostic>,
    /// For drawing its trees.
    pub(crate) limits: Limits,
}

/// How far a rejected word got.
pub(crate) struct Stuck<'a> {
    /// The length of its longest prefix that some word begins with.
    pub(crate) position: usize,
    /// The symbols with which some word goes on from there.
    pub(crate) expected: Vec<&'a str>,
    /// Whether that prefix is itself a word.
    pub(crate) may_end: bool,
}

pub(crate) enum Trace<'a> {
    /// At least one, and which derivations to show of them, if any.
    Trees(Vec<Tree<'a>>, Option<Order>),
    Run(PdaRun<'a>),
    /// Configurations of `Outcome::machine`.
    Frames(Vec<tm::Frame>),
}

impl<'a> Outcome<'a> {
    pub(super) fn new(item: &'a Item) -> Self {
        Outcome {
            item,
            verdict: Verdict::Unknown,
            inputs: Vec::new(),
            quoted: Vec::new(),
            stranger: None,
            stuck: None,
            text: None,
            machine: None,
            count: None,
            trace: None,
            furthest: None,
            limit: None,
            notes: Vec::new(),
            limits: Limits::default(),
        }
    }

    /// Reaching a limit is an outcome of a run, and any other failure an error.
    pub(super) fn with_limit(mut self, ran: Result<(), Error>) -> Result<Self, Error> {
        match ran {
            Err(error) if matches!(error.kind(), ErrorKind::Limit(_)) => self.limit = Some(error),
            other => other?,
        }
        Ok(self)
    }

    /// Whether the word is accepted.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// Whether the verdict is known, and any count or trace that was asked for is there.
    pub fn is_complete(&self) -> bool {
        self.verdict != Verdict::Unknown && self.limit.is_none()
    }

    /// The parse trees, if a grammar accepted the word and a trace was asked for.
    pub(crate) fn trees(&self) -> &[Tree<'a>] {
        match &self.trace {
            Some(Trace::Trees(trees, _)) => trees,
            Some(Trace::Run(_) | Trace::Frames(_)) | None => &[],
        }
    }

    /// Why the word is rejected, why something is not known, or how a Turing machine ended.
    pub(crate) fn reason(&self) -> Option<String> {
        if let Some(diagnostic) = self
            .limit
            .as_ref()
            .and_then(|limit| limit.diagnostics().first())
        {
            let said: Vec<&str> = std::iter::once(&diagnostic.message)
                .chain(&diagnostic.help)
                .map(|s| &**s)
                .collect();
            return Some(said.join("; "));
        }
        if let Some(run) = &self.machine {
            return Some(run.reason());
        }
        if let Some(text) = &self.text {
            return text.reason();
        }
        let stranger = self
            .stranger
            .map(|name| format!("`{}` is not in the alphabet", visible(name)));
        let parts: Vec<String> = stranger
            .into_iter()
            .chain(self.stuck.as_ref().map(|at| self.explain(at)))
            .collect();
        (!parts.is_empty()).then(|| parts.join("; "))
    }

    fn explain(&self, stuck: &Stuck) -> String {
        let names = || listed(stuck.expected.iter().map(|name| visible(name)));
        let symbols = if stuck.expected.len() == 1 {
            names()
        } else {
            format!("one of {}", names())
        };
        let expected = match (stuck.expected.is_empty(), stuck.may_end) {
            (true, false) => return "the language is empty".to_owned(),
            (true, true) => "the end of the word".to_owned(),
            (false, true) => format!("{symbols}, or the end of the word"),
            (false, false) => symbols,
        };
        match self
            .inputs
            .first()
            .and_then(|word| word.get(stuck.position))
        {
            Some(name) => format!(
                "stuck at symbol {}, `{}`; expected {expected}",
                stuck.position + 1,
                visible(name)
            ),
            None if stuck.position == 0 => format!("the word is empty; expected {expected}"),
            None => format!(
                "the word ends after {}; expected {expected}",
                counted(stuck.position, "symbol")
            ),
        }
    }

    /// The line that says what happened, without the verdict or the word.
    pub fn summary(&self) -> Option<String> {
        let noun = match self.item.kind() {
            Kind::Grammar => "tree",
            Kind::Pda | Kind::Tm => "accepting run",
        };
        let count = self.count.as_ref().map(|count| match count {
            Count::Infinite => format!("infinitely many {noun}s"),
            Count::Finite(number) => format!(
                "{number} {noun}{}",
                if *number == 1u8.into() { "" } else { "s" }
            ),
        });
        let parts: Vec<String> = count.into_iter().chain(self.reason()).collect();
        (!parts.is_empty()).then(|| parts.join("; "))
    }
}

impl fmt::Display for Outcome<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.verdict.name())?;
        self.quoted
            .iter()
            .try_for_each(|word| write!(f, " {word}"))?;
        self.summary()
            .map_or(Ok(()), |summary| write!(f, ": {summary}"))?;
        writeln!(f)?;
        f.write_str(
            &self
                .text
                .as_ref()
                .and_then(TextRun::excerpt)
                .unwrap_or_default(),
        )?;
        if let Some(run) = &self.machine {
            run.details()
                .lines()
                .try_for_each(|line| writeln!(f, "  {line}"))?;
        }
        match &self.trace {
            Some(Trace::Trees(trees, order)) => (1..).zip(trees).try_for_each(|(number, tree)| {
                let number = match trees.len() {
                    1 => String::new(),
                    _ => format!(" {number}"),
                };
                write!(f, "\nparse tree{number}:\n{tree}")?;
                order.map_or(Ok(()), |order| {
                    writeln!(f, "\n{} derivation:", order.name())?;
                    tree.write_derivation(order, f)
                })
            }),
            Some(Trace::Run(run)) => write!(f, "\naccepting run, as {}:\n{run}", run.legend()),
            Some(Trace::Frames(frames)) => self
                .machine
                .iter()
                .try_for_each(|run| write!(f, "\n{}", run.trace_text(frames))),
            None => (self.furthest.iter()).try_for_each(|run| {
                write!(f, "\na run that gets furthest, as {}:\n{run}", run.legend())
            }),
        }
    }
}

/// A tree with its derivation.
#[derive(serde::Serialize)]
struct ParseJson<'a> {
    tree: &'a Tree<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    derivation: Option<Vec<Vec<Option<SymbolJson<'a>>>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    derivation_steps: Option<usize>,
}

impl<'a> ParseJson<'a> {
    fn of(tree: &'a Tree<'a>, order: Option<Order>) -> Self {
        let json = |sym: Option<Sym>| {
            sym.map(|symbol| SymbolJson {
                grammar: tree.grammar,
                symbol,
                parent: None,
                text: None,
            })
        };
        let form = |form: Vec<_>| form.into_iter().map(json).collect();
        ParseJson {
            tree,
            derivation: order.map(|order| tree.forms(order).map(form).collect()),
            derivation_steps: order.map(|_| tree.steps()),
        }
    }
}

impl Serialize for Outcome<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("verdict", self.verdict.name())?;
        (self.text.iter()).try_for_each(|text| text.serialize_into(&mut map))?;
        if let [word] = &self.inputs[..] {
            map.serialize_entry("word", word)?;
        }
        self.count.as_ref().map_or(Ok(()), |count| {
            map.serialize_entry("trees", &count.to_string())
        })?;
        if let Some(run) = &self.machine {
            run.json()
                .iter()
                .filter(|(key, _)| *key != "verdict")
                .try_for_each(|(key, value)| map.serialize_entry(key, value))?;
        } else {
            if let Item::Tm(tm) = self.item {
                let tapes = (0..tm.tapes()).map(|tape| {
                    self.inputs
                        .get(tape)
                        .map_or(String::new(), |word| word.concat())
                });
                map.serialize_entry("state", tm.symbols().name(tm.start()))?;
                map.serialize_entry("steps", &0)?;
                map.serialize_entry("tapes", &tapes.collect::<Vec<_>>())?;
            }
            self.reason()
                .map_or(Ok(()), |reason| map.serialize_entry("reason", &reason))?;
        }
        if let Some(ErrorKind::Limit(limit)) = self.limit.as_ref().map(Error::kind) {
            map.serialize_entry("limit", limit.flag())?;
        }
        if let Some(stuck) = &self.stuck {
            map.serialize_entry("position", &stuck.position)?;
            map.serialize_entry("expected", &stuck.expected)?;
            map.serialize_entry("may_end", &stuck.may_end)?;
        }
        match &self.trace {
            Some(Trace::Trees(trees, order)) => {
                let json = |tree| ParseJson::of(tree, *order);
                let first = json(&trees[0]);
                map.serialize_entry("tree", first.tree)?;
                if order.is_some() {
                    map.serialize_entry("derivation", &first.derivation)?;
                    map.serialize_entry("derivation_steps", &first.derivation_steps)?;
                }
                if trees.len() > 1 {
                    map.serialize_entry(
                        "other_trees",
                        &Vec::from_iter(trees[1..].iter().map(json)),
                    )?;
                }
            }
            Some(Trace::Run(run)) => {
                map.serialize_entry("run", &run.json())?;
                map.serialize_entry("moves", &run.moves)?;
            }
            Some(Trace::Frames(frames)) => {
                self.machine
                    .iter()
                    .try_for_each(|run| map.serialize_entry("trace", &run.trace_json(frames)))?;
            }
            None => (self.furthest.iter())
                .try_for_each(|run| map.serialize_entry("furthest_run", &run.json()))?,
        }
        map.end()
    }
}
