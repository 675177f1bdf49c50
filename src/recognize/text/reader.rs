//! Feeds a chart from a text.
//!
//! Under `Lexing::Longest` the lexer cuts by itself. Otherwise the chart is offered every terminal
//! that can begin with the next character, and only those that it wants are looked for. Either way
//! a text takes linear time if the grammar is LR and its terminals do not compete.

use crate::automata::Letter;
use crate::diagnostics::Result;
use crate::ids::IdVec;
use crate::ir::{Item, Lexing, Sym};
use crate::lexer::{Cut, Cutter, Effect, EntryId, Lexer};
use crate::limits::Budget;
use crate::recognize::earley::{Chart, Feed, Lattice, LeafId, Offer, Watch};
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::rc::Rc;

/// A terminal, and the bytes of the text that it may stand for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Leaf {
    pub(crate) terminal: Sym,
    pub(crate) span: Range<usize>,
}

/// Where a text was rejected.
pub(crate) struct Halt {
    /// The token that came as a surprise. It is empty if there was none.
    pub(crate) span: Range<usize>,
    /// Whether the text could have ended there.
    pub(crate) may_end: bool,
}

/// The entries that can begin at some places, by the terminal that they are.
struct Candidates {
    entries: Vec<(Sym, EntryId)>,
    offer: Offer,
}

pub(crate) struct TextReader {
    pub(crate) lexer: Lexer,
    /// The terminals that stand for the end of the text.
    pub(crate) ends: Vec<Sym>,
    /// Those of the last text, if its steps were logged.
    pub(crate) leaves: IdVec<LeafId, Leaf>,
    at_one: FxHashMap<[Letter; 2], Rc<Candidates>>,
    at_several: FxHashMap<Vec<(Sym, EntryId)>, Rc<Candidates>>,
    candidate_bytes: usize,
}

impl TextReader {
    const MOST_CANDIDATE_BYTES: usize = 32 << 20;

    pub(crate) fn new(item: &Item, budget: &Budget) -> Result<Self> {
        let lexer = Lexer::of(item, budget)?;
        Ok(TextReader {
            ends: lexer.ends().collect(),
            lexer,
            leaves: IdVec::default(),
            at_one: FxHashMap::default(),
            at_several: FxHashMap::default(),
            candidate_bytes: 0,
        })
    }

    /// Gives nothing if `text` is accepted. Otherwise the chart is left where it was rejected.
    pub(crate) fn read(
        &mut self,
        chart: &mut Chart,
        text: &str,
        budget: &Budget,
    ) -> Result<Option<Halt>> {
        chart.restart();
        self.run(chart, text, budget, &mut |_| Ok(()))
    }

    /// For reading `text` again with a log.
    pub(crate) fn feed<'a>(&'a mut self, text: &'a str) -> impl Feed + 'a {
        move |chart: &mut Chart, budget: &Budget, watch: Watch<'_>| {
            self.run(chart, text, budget, watch).map(drop)
        }
    }

    fn run(
        &mut self,
        chart: &mut Chart,
        text: &str,
        budget: &Budget,
        watch: Watch<'_>,
    ) -> Result<Option<Halt>> {
        self.leaves = IdVec::default();
        let mut run = Run {
            chart,
            text,
            budget,
            watch,
            lattice: Lattice::default(),
        };
        match self.lexer.lexicon.lexing {
            Lexing::Longest => self.cut(&mut run),
            Lexing::Greedy | Lexing::None => self.search(&mut run),
        }
    }

    fn cut(&mut self, run: &mut Run) -> Result<Option<Halt>> {
        let mut cutter = Cutter::new(&mut self.lexer, run.text);
        let span = loop {
            match cutter.next(&mut self.lexer, run.budget)? {
                Cut::Token(entry, span) => {
                    let Effect::Terminal(terminal) = self.lexer.entries[entry].effect else {
                        break span;
                    };
                    if !run.chart.push(terminal, run.budget)? {
                        break span;
                    }
                    // A pushed terminal's leaf has the number of its position.
                    self.leaf(run, terminal, span)?;
                    (run.watch)(run.chart)?;
                    run.lattice.tidy(run.chart);
                }
                Cut::Stuck(at) => break at..at,
                Cut::End => return self.finish(run),
            }
        };
        Ok(Some(run.halt(span)))
    }

    #[inline]
    fn leaf(&mut self, run: &Run, terminal: Sym, span: Range<usize>) -> Result<LeafId> {
        if !run.chart.is_logging() {
            return Ok(LeafId::default());
        }
        run.budget.check_memory(self.leaves.bytes())?;
        Ok(self.leaves.push(Leaf { terminal, span }))
    }

    /// At the end of the text, gives the chart that end for as long as it wants more.
    fn finish(&mut self, run: &mut Run) -> Result<Option<Halt>> {
        let end = run.text.len();
        let offer = run.chart.prepare_offer(self.ends.clone(), run.budget)?;
        // Each goal that is open may want one, and so may each dot in a rule, unless that goes round a cycle.
        let most = end + 1 + run.chart.table().len();
        for turn in 1..=most {
            if run.chart.accepts() {
                return Ok(None);
            }
            run.chart.offer(&offer, run.budget)?;
            for terminal in self.ends.clone() {
                let leaf = self.leaf(run, terminal, end..end)?;
                run.lattice.add(run.chart, terminal, end + turn, leaf);
            }
            if run.advance()?.is_none() {
                break;
            }
        }
        Ok(Some(run.halt(end..end)))
    }

    fn search(&mut self, run: &mut Run) -> Result<Option<Halt>> {
        self.lexer.begin_text();
        let mut at = 0;
        let mut starts = Vec::new();
        let mut ends = Vec::new();
        let mut found = Vec::new();
        loop {
            if at >= run.text.len() {
                return self.finish(run);
            }
            self.lexer.skip(run.text, at, &mut starts, run.budget)?;
            let furthest = starts[starts.len() - 1];
            let may_end = starts.pop_if(|start| *start == run.text.len()).is_some();
            if may_end && run.chart.accepts() {
                return Ok(None);
            }
            let candidates = self.candidates(run, &mut starts, may_end)?;
            run.chart.offer(&candidates.offer, run.budget)?;
            for alike in candidates.entries.chunk_by(|a, b| a.0 == b.0) {
                let terminal = alike[0].0;
                if !run.chart.wants(terminal) {
                    continue;
                }
                for &(_, entry) in alike {
                    if self.lexer.entries[entry].effect == Effect::End(terminal) {
                        found.push((run.text.len() + 1, run.text.len()));
                        continue;
                    }
                    for &start in &starts {
                        self.lexer
                            .find(entry, (run.text, start), &mut ends, run.budget)?;
                        found.extend(ends.drain(..).map(|end| (end, start)));
                    }
                }
                // A terminal that ends at one place is one leaf, wherever it began.
                found.sort_unstable();
                found.dedup_by_key(|&mut (end, _)| end);
                for (end, start) in found.drain(..) {
                    let leaf = self.leaf(run, terminal, start..end.min(run.text.len()))?;
                    run.lattice.add(run.chart, terminal, end, leaf);
                }
            }
            match run.advance()? {
                Some(next) => at = next,
                None => return Ok(Some(run.halt(furthest..furthest))),
            }
        }
    }

    /// What can begin at one of `starts`, of which it keeps those where something can.
    #[inline]
    fn candidates(
        &mut self,
        run: &mut Run,
        starts: &mut Vec<usize>,
        may_end: bool,
    ) -> Result<Rc<Candidates>> {
        let mut only = None;
        let mut all = Vec::new();
        let mut kept = 0;
        for place in 0..starts.len() {
            let here = self.candidates_at(run, starts[place])?;
            if !here.entries.is_empty() {
                starts[kept] = starts[place];
                kept += 1;
                if let Some(earlier) = only.replace(here) {
                    all.extend(&earlier.entries);
                }
            }
        }
        starts.truncate(kept);
        match only {
            Some(only) if all.is_empty() && !may_end => return Ok(only),
            last => all.extend(last.iter().flat_map(|last| &last.entries)),
        }
        for entry in self.lexer.ids().filter(|_| may_end) {
            if let Effect::End(terminal) = self.lexer.entries[entry].effect {
                all.push((terminal, entry));
            }
        }
        self.intern(run, all)
    }

    #[inline]
    fn candidates_at(&mut self, run: &mut Run, at: usize) -> Result<Rc<Candidates>> {
        let opening = self.lexer.opening(run.text, at).unwrap_or_default();
        if let Some(known) = self.at_one.get(&opening) {
            return Ok(known.clone());
        }
        let mut entries = Vec::new();
        for entry in self.lexer.ids() {
            if let Effect::Terminal(terminal) = self.lexer.entries[entry].effect
                && self.lexer.may_begin(entry, run.text, at, run.budget)?
            {
                entries.push((terminal, entry));
            }
        }
        let candidates = self.intern(run, entries)?;
        self.at_one.insert(opening, candidates.clone());
        Ok(candidates)
    }

    fn intern(
        &mut self,
        run: &mut Run,
        mut entries: Vec<(Sym, EntryId)>,
    ) -> Result<Rc<Candidates>> {
        run.budget.charge(entries.len())?;
        entries.sort_unstable();
        entries.dedup();
        if let Some(known) = self.at_several.get(&entries) {
            return Ok(known.clone());
        }
        let mut terminals = Vec::from_iter(entries.iter().map(|&(terminal, _)| terminal));
        terminals.dedup();
        let offer = run.chart.prepare_offer(terminals, run.budget)?;
        self.candidate_bytes += offer.bytes() + 2 * size_of_val(&*entries);
        if self.candidate_bytes > Self::MOST_CANDIDATE_BYTES {
            self.at_one.clear();
            self.at_several.clear();
            self.candidate_bytes = 0;
        }
        let key = entries.clone();
        let candidates = Rc::new(Candidates { entries, offer });
        self.at_several.insert(key, candidates.clone());
        Ok(candidates)
    }
}

/// One reading of one text.
struct Run<'a, 'w> {
    chart: &'a mut Chart,
    text: &'a str,
    budget: &'a Budget,
    watch: Watch<'w>,
    lattice: Lattice,
}

impl Run<'_, '_> {
    fn halt(&self, span: Range<usize>) -> Halt {
        let may_end = self.chart.accepts();
        Halt { span, may_end }
    }

    #[inline]
    fn advance(&mut self) -> Result<Option<usize>> {
        let next = self.lattice.advance(self.chart, self.budget)?;
        next.map_or(Ok(()), |_| (self.watch)(self.chart))?;
        Ok(next)
    }
}
