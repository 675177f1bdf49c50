//! Runs words on an item of any kind.

use super::earley::{Count, feed_word};
use super::outcome::{Outcome, Stuck, Verdict};
use super::parser::{Parser, furthest_run};
use super::split::{Input, Splitter};
use super::text::{TextReader, TextRun};
use super::tm;
use super::tree::Order;
use crate::diagnostics::{Diagnostic, Result, shortened};
use crate::ir::{Item, Sym, SymSet, Tm};
use crate::limits::Budget;

/// What to find out besides the verdict.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// A parse tree and its leftmost derivation, or a machine's run.
    pub trace: bool,
    /// The number of parse trees, or of a PDA's accepting runs.
    pub count: bool,
    /// With `trace`, up to so many trees of an ambiguous word. 0 is as 1.
    pub trees: usize,
    /// With `trace`, rightmost derivations in place of leftmost ones.
    pub rightmost: bool,
}

/// What a run starts from.
#[derive(Clone, Copy)]
pub(crate) enum Given<'a> {
    Word(&'a Input),
    /// The first tapes of a Turing machine.
    Tapes(&'a [Input]),
}

pub(super) enum Engine<'a> {
    Parser(Box<Parser<'a>>),
    Machine(Box<tm::Simulator>),
}

impl<'a> Engine<'a> {
    pub(super) fn new(item: &'a Item, budget: &Budget) -> Result<Self> {
        Ok(match item {
            Item::Grammar(grammar) if item.lexicon().is_some() => {
                Engine::Parser(Box::new(Parser::for_texts(grammar, budget)?))
            }
            Item::Grammar(grammar) => {
                Engine::Parser(Box::new(Parser::of_grammar(grammar, budget)?))
            }
            Item::Pda(pda) => Engine::Parser(Box::new(Parser::of_pda(pda, budget)?)),
            Item::Tm(tm) => Engine::Machine(Box::new(tm::Simulator::new(tm))),
        })
    }
}

/// The symbols that an item can be given.
pub(super) struct Readable<'a> {
    item: &'a Item,
    pub(super) symbols: SymSet,
    /// A Turing machine that uses `*` can read anything else too.
    is_open: bool,
}

impl<'a> Readable<'a> {
    pub(super) fn in_words(item: &'a Item) -> Self {
        match item {
            Item::Tm(tm) => Readable::on_tm(
                item,
                tm,
                tm.input().cloned().unwrap_or_else(|| tm.tape_symbols()),
            ),
            Item::Grammar(_) | Item::Pda(_) => Readable {
                item,
                symbols: item.alphabet(),
                is_open: false,
            },
        }
    }

    fn on_tm(item: &'a Item, tm: &Tm, symbols: SymSet) -> Self {
        Readable {
            item,
            symbols,
            is_open: tm.moves().any(|step| step.read.contains(&Sym::ANY)),
        }
    }

    pub(super) fn find(&self, name: &str) -> Option<Sym> {
        self.item
            .symbols()
            .find(name, false)
            .filter(|&sym| self.symbols.contains(sym))
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.is_open && !name.is_empty() || self.find(name).is_some()
    }

    fn with_splitter(self) -> (Self, Splitter<'a>) {
        let splitter = Splitter::new(self.symbols.iter().map(|sym| self.item.symbols().name(sym)));
        (self, splitter)
    }
}

/// An item, prepared once for any number of runs. Reaching a limit is an outcome of a run; only a request that
/// makes no sense is an error.
pub(crate) struct Recognizer<'a> {
    pub(crate) item: &'a Item,
    engine: Engine<'a>,
    words: (Readable<'a>, Splitter<'a>),
    /// A tape may start with any of the machine's symbols, where a word keeps to its `input:`.
    tapes: Option<(Readable<'a>, Splitter<'a>)>,
    /// It is made for the first text.
    reader: Option<TextReader>,
    /// The last text that was given in pieces.
    joined: String,
}

impl<'a> Recognizer<'a> {
    pub(crate) fn new(item: &'a Item, budget: &Budget) -> Result<Self> {
        let tapes = match item {
            Item::Tm(tm) => Some(Readable::on_tm(item, tm, tm.tape_symbols())),
            Item::Grammar(_) | Item::Pda(_) => None,
        };
        Ok(Recognizer {
            item,
            engine: Engine::new(item, budget)?,
            words: Readable::in_words(item).with_splitter(),
            tapes: tapes.map(Readable::with_splitter),
            reader: None,
            joined: String::new(),
        })
    }

    /// Runs a word. On a Turing machine it goes on the first tape.
    #[cfg(test)]
    pub(crate) fn run<'w>(
        &'w mut self,
        word: &'w Input,
        options: Options,
        budget: &Budget,
    ) -> Result<Outcome<'w>> {
        self.run_watched(Given::Word(word), options, budget, &mut drop)
    }

    /// The symbols that `text` would put on a tape.
    pub(super) fn split_tape<'t>(&self, text: &'t Input, budget: &Budget) -> Result<Vec<&'t str>> {
        let (_, splitter) = self.tapes.as_ref().ok_or_else(|| has_no_tapes(self.item))?;
        Ok(splitter.split(text, budget)?.symbols)
    }

    /// A Turing machine that runs for long calls `progress` with its steps, many times a second.
    pub(crate) fn run_watched<'w>(
        &'w mut self,
        given: Given<'w>,
        options: Options,
        budget: &Budget,
        progress: &mut dyn FnMut(u64),
    ) -> Result<Outcome<'w>> {
        let (inputs, (readable, splitter)) = match given {
            Given::Word(word) => (std::slice::from_ref(word), &self.words),
            Given::Tapes(tapes) => (
                tapes,
                self.tapes.as_ref().ok_or_else(|| has_no_tapes(self.item))?,
            ),
        };
        if self.item.kind().is_machine() && (options.trees > 1 || options.rightmost) {
            let message = format!(
                "`{}` is a machine, which has runs and no parse trees",
                self.item.name()
            );
            return Err(Diagnostic::error(message)
                .help("leave out --trees and --rightmost")
                .into());
        }
        let mut outcome = Outcome::new(self.item);
        let has_tokens = self.item.lexicon().is_some();
        let text = match (&self.engine, inputs) {
            (Engine::Parser(_), [input @ (Input::Verbatim(_) | Input::File(..))]) => Some(input),
            (Engine::Parser(_), [input]) if has_tokens => Some(input),
            _ => None,
        };
        let mut words = inputs.iter().filter(|_| text.is_none());
        let split = words.try_for_each(|input| add_input(&mut outcome, splitter, input, budget));
        let ran = split.and_then(|()| match (&mut self.engine, text) {
            (Engine::Parser(parser), Some(input)) => {
                let run = text_of(input, &mut self.joined);
                parse_text(&mut outcome, parser, &mut self.reader, run, options, budget)
            }
            (Engine::Parser(parser), None) => {
                parse(&mut outcome, parser, readable, options, budget)
            }
            (Engine::Machine(_), _) if options.count => {
                let message = format!(
                    "`{}` is a Turing machine, which has no parse trees to count",
                    self.item.name()
                );
                Err(Diagnostic::error(message).help("leave out --count").into())
            }
            (Engine::Machine(machine), _) => {
                outcome.stranger = outcome
                    .inputs
                    .iter()
                    .flatten()
                    .copied()
                    .find(|name| !readable.has(name));
                simulate(&mut outcome, machine, options, progress, budget)
            }
        });
        if let (Some(stranger), [Input::Text(_), ..]) = (outcome.stranger, inputs)
            && splitter.is_run_together(stranger, budget)
        {
            let note = format!(
                "a word with white space is split only there, so `{}` is one symbol",
                shortened(stranger)
            );
            outcome
                .notes
                .push(Diagnostic::note(note).help("put spaces between all the symbols, or none"));
        }
        outcome.with_limit(ran)
    }
}

fn text_of<'w>(input: &'w Input, joined: &'w mut String) -> TextRun<'w> {
    match input {
        Input::Text(text) | Input::Verbatim(text) => TextRun::new(None, text),
        Input::File(name, bytes) => TextRun::of_file(name, bytes),
        Input::Symbols(pieces) => {
            *joined = pieces.concat();
            TextRun::new(None, joined)
        }
    }
}

fn parse_text<'w, 'a: 'w>(
    outcome: &mut Outcome<'w>,
    parser: &'w mut Parser<'a>,
    reader: &mut Option<TextReader>,
    run: TextRun<'w>,
    options: Options,
    budget: &Budget,
) -> Result<()> {
    let item = outcome.item;
    outcome.quoted.push(run.title());
    let run = outcome.text.insert(run);
    let reader = match reader {
        Some(reader) => reader,
        none => none.insert(TextReader::new(item, budget)?),
    };
    if !run.is_rejected()
        && let Some(halt) = reader.read(&mut parser.chart, run.text, budget)?
    {
        run.reject(halt, &parser.chart.expected(), item, reader);
    }
    if run.is_rejected() {
        outcome.verdict = Verdict::Reject;
        outcome.count = options.count.then_some(Count::ZERO);
        return Ok(());
    }
    let text = run.text;
    outcome.verdict = Verdict::Accept;
    if options.count {
        outcome.count = Some(parser.count(reader.feed(text), budget)?);
    }
    if options.trace {
        outcome.trace = Some(parser.trace_text(reader, text, options.trees, budget)?);
    }
    if options.rightmost {
        let note = "the tree of a text leaves out helper rules, so it has no derivation to show";
        outcome.notes.push(Diagnostic::note(note));
    }
    Ok(())
}

fn has_no_tapes(item: &Item) -> Diagnostic {
    Diagnostic::error(format!(
        "`{}` is a {}, which has no tapes",
        item.name(),
        item.kind().name()
    ))
    .help("give it a word instead")
}

fn add_input<'w>(
    outcome: &mut Outcome<'w>,
    splitter: &Splitter,
    input: &'w Input,
    budget: &Budget,
) -> Result<()> {
    let split = splitter.split(input, budget)?;
    outcome.notes.extend(split.doubt());
    outcome
        .quoted
        .push(splitter.quote(&split.symbols, Splitter::USUAL_QUOTE));
    outcome.inputs.push(split.symbols);
    Ok(())
}

fn parse<'w, 'a: 'w>(
    outcome: &mut Outcome<'w>,
    parser: &'w mut Parser<'a>,
    readable: &Readable<'a>,
    options: Options,
    budget: &Budget,
) -> Result<()> {
    let names = &outcome.inputs[0];
    let word: Vec<Sym> = names.iter().map_while(|name| readable.find(name)).collect();
    outcome.stranger = names.get(word.len()).copied();
    if parser.chart.read(&word, budget)? && outcome.stranger.is_none() {
        outcome.verdict = Verdict::Accept;
        outcome.count = options
            .count
            .then(|| parser.count(feed_word(&word), budget))
            .transpose()?;
        let order = if options.rightmost {
            Order::Rightmost
        } else {
            Order::Leftmost
        };
        outcome.trace = options
            .trace
            .then(|| parser.trace(&word, options.trees, order, budget))
            .transpose()?;
    } else {
        let chart = &parser.chart;
        let symbols = readable.item.symbols();
        let mut expected: Vec<&str> = chart
            .expected()
            .iter()
            .map(|sym| symbols.name(sym))
            .collect();
        expected.sort_unstable();
        outcome.verdict = Verdict::Reject;
        outcome.stuck = Some(Stuck {
            position: chart.len(),
            expected,
            may_end: chart.accepts(),
        });
        outcome.count = options.count.then_some(Count::ZERO);
        if options.trace && outcome.stranger.is_none() {
            // The verdict stands without it.
            outcome.furthest = furthest_run(readable.item, word, budget).unwrap_or_default();
        }
    }
    Ok(())
}

fn simulate<'w>(
    outcome: &mut Outcome<'w>,
    machine: &'w mut tm::Simulator,
    options: Options,
    progress: &mut dyn FnMut(u64),
    budget: &Budget,
) -> Result<()> {
    if outcome.stranger.is_some() {
        outcome.verdict = Verdict::Reject;
        return Ok(());
    }
    let tapes: Vec<Vec<Sym>> = outcome
        .inputs
        .iter()
        .map(|names| names.iter().map(|name| machine.symbol(name)).collect())
        .collect();
    let run = machine.run(&tapes, budget, progress)?;
    outcome.verdict = run.ending.accepts().into();
    // The replay has a clock of its own, so that a run which timed out still shows how it began.
    let replay = || run.trace(&tapes, tm::Run::USUAL_FRAMES, &Budget::new(budget.limits()));
    outcome.trace = options.trace.then(replay).map(super::Trace::Frames);
    outcome.machine = Some(run);
    Ok(())
}
