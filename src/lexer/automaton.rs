//! A deterministic automaton of the program, whose states are made when a text first needs them.
//!
//! A state is an ordered list of *threads*. Once a thread has ended its token, the later threads
//! of that token which have passed a lazy choice are dropped. That is how ANTLR's lexer stops
//! `.*?` (Parr, "The Definitive ANTLR 4 Reference", 2013). If all are dropped so, the last match
//! is the one that a backtracking matcher finds first (Cox, "Regular Expression Matching: the
//! Virtual Machine Approach", 2009).
//!
//! Threads move over ε only once the next letter is known, so look-ahead costs nothing, and a step
//! tells whether a token ended *before* its letter. A new step costs the size of the program, and
//! a known one a look-up. States from which a scan found nothing are remembered with their places,
//! which keeps a whole text linear (Reps, "Maximal-munch Tokenization in Linear Time", 1998).

use super::partition::{Partition, has};
use super::program::{Node, NodeId, Program, SetId};
use crate::automata::Letter;
use crate::diagnostics::Result;
use crate::ids::{Id, ids};
use crate::limits::Budget;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

ids! {
    /// A literal, a token or a skip. The earlier wins a tie.
    EntryId;
    /// A state of the automaton.
    StateId;
}

impl StateId {
    pub(super) const DEAD: StateId = StateId(0);
    const UNKNOWN: StateId = StateId(u32::MAX);
}

/// Scans are remembered once in so many bytes.
const BLOCK: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Thread {
    node: NodeId,
    /// A place in `Automaton::frames`, counted from 1, or 0 outside every call.
    frame: u32,
    entry: EntryId,
    /// Whether it gives way to an earlier thread that ends the token.
    yields: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    /// The letter before, if the program looks at that and there is one.
    behind: Option<Letter>,
    threads: Box<[Thread]>,
}

#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) next: StateId,
    /// The first entry that ends before the letter.
    pub(super) ended: Option<EntryId>,
}

/// Which scans need not be made again.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Memory {
    /// Those that found nothing, anywhere in this text.
    Fruitless,
    /// Also those that found something, since `Automaton::forget_fruitful`.
    All,
}

pub(super) struct Automaton {
    program: Program,
    pub(super) partition: Partition,
    states: IndexSet<State, FxBuildHasher>,
    /// A row for each state, with a last column for the end of the text.
    steps: Vec<Step>,
    /// Where to go on after a call, and the frame below.
    frames: IndexSet<(NodeId, u32), FxBuildHasher>,
    /// Each start, after each letter.
    shifted: FxHashMap<(StateId, Letter), StateId>,
    thread_bytes: usize,
    /// The bytes that scans have read.
    pub(super) work: u64,
    fruitless: FxHashSet<(usize, StateId)>,
    fruitful: FxHashSet<(usize, StateId)>,
    /// The places of the scan in hand since its last match.
    trail: Vec<(usize, StateId)>,
}

impl Automaton {
    pub(super) fn new(program: Program, budget: &Budget) -> Result<Self> {
        let mut automaton = Automaton {
            partition: Partition::new(program.sets.iter(), budget)?,
            program,
            states: IndexSet::default(),
            steps: Vec::new(),
            frames: IndexSet::default(),
            shifted: FxHashMap::default(),
            thread_bytes: 0,
            work: 0,
            fruitless: FxHashSet::default(),
            fruitful: FxHashSet::default(),
            trail: Vec::new(),
        };
        automaton.intern(None, Vec::new(), budget)?;
        Ok(automaton)
    }

    /// The state that begins `entries`, each with the number of its root in the program.
    pub(super) fn start(
        &mut self,
        entries: impl Iterator<Item = (EntryId, usize)>,
        all_yield: bool,
        budget: &Budget,
    ) -> Result<StateId> {
        let thread = |(entry, root): (EntryId, usize)| Thread {
            node: self.program.roots[root],
            frame: 0,
            entry,
            yields: all_yield,
        };
        self.intern(None, entries.map(thread).collect(), budget)
    }

    pub(super) fn looks_behind(&self) -> bool {
        self.program.looks_behind
    }

    /// `start`, where the letter before is `behind`.
    pub(super) fn after(
        &mut self,
        start: StateId,
        behind: Letter,
        budget: &Budget,
    ) -> Result<StateId> {
        if let Some(&known) = self.shifted.get(&(start, behind)) {
            return Ok(known);
        }
        let threads = self.states[start.index()].threads.to_vec();
        let state = self.intern(Some(behind), threads, budget)?;
        self.shifted.insert((start, behind), state);
        Ok(state)
    }

    /// `start`, at this place of `text`.
    #[inline]
    pub(super) fn placed(
        &mut self,
        start: StateId,
        text: &str,
        at: usize,
        budget: &Budget,
    ) -> Result<StateId> {
        match self.looks_behind().then(|| text[..at].chars().next_back()) {
            Some(Some(c)) => self.after(start, self.partition.letter(c), budget),
            _ => Ok(start),
        }
    }

    fn intern(
        &mut self,
        behind: Option<Letter>,
        threads: Vec<Thread>,
        budget: &Budget,
    ) -> Result<StateId> {
        let bytes = size_of_val(&*threads) + size_of::<State>();
        let (number, is_new) = self.states.insert_full(State {
            behind: behind.filter(|_| self.program.looks_behind && !threads.is_empty()),
            threads: threads.into(),
        });
        if is_new {
            let unknown = Step {
                next: StateId::UNKNOWN,
                ended: None,
            };
            self.steps
                .resize(self.states.len() * (self.partition.len() + 1), unknown);
            self.thread_bytes += bytes;
            budget.charge(self.partition.len())?;
        }
        budget.check_memory(size_of_val(&*self.steps) + self.thread_bytes)?;
        Ok(StateId::new(number))
    }

    /// The step over a letter, or over the end of the text.
    #[inline]
    pub(super) fn step(
        &mut self,
        state: StateId,
        letter: Option<Letter>,
        budget: &Budget,
    ) -> Result<Step> {
        let width = self.partition.len();
        let cell = state.index() * (width + 1) + letter.map_or(width, Letter::index);
        if self.steps[cell].next == StateId::UNKNOWN {
            self.steps[cell] = self.new_step(state, letter, budget)?;
        }
        Ok(self.steps[cell])
    }

    fn has(&self, set: SetId, letter: Option<Letter>) -> bool {
        letter.is_some_and(|it| has(&self.program.sets[set], self.partition.example(it)))
    }

    #[cold]
    fn new_step(
        &mut self,
        state: StateId,
        letter: Option<Letter>,
        budget: &Budget,
    ) -> Result<Step> {
        let State { behind, threads } = self.states[state.index()].clone();
        // With each thread, how many of the turns that it is in began in this step.
        let mut pending = Vec::from_iter(threads.iter().rev().map(|&thread| (thread, 0u32)));
        let mut seen = FxHashSet::default();
        let mut moved = Vec::new();
        let mut ended = None;
        // The threads of an entry are neighbours, so only the last entry to end matters.
        let mut last_ended = None;
        while let Some((thread, turns)) = pending.pop() {
            let node = self.program.nodes[thread.node];
            let key = (
                thread,
                if matches!(node, Node::Read(..)) {
                    0
                } else {
                    turns
                },
            );
            if thread.yields && last_ended == Some(thread.entry) || !seen.insert(key) {
                continue;
            }
            budget.charge(4)?;
            budget.check_memory(2 * seen.len() * size_of::<Thread>())?;
            let at = |node| Thread { node, ..thread };
            match node {
                Node::Fail => {}
                Node::Turn(next) => pending.push((at(next), turns + 1)),
                Node::Turned { again, .. } if turns == 0 => pending.push((at(again), 0)),
                Node::Turned { exit, .. } => pending.push((at(exit), turns - 1)),
                Node::Read(set, next) => moved.extend(self.has(set, letter).then(|| at(next))),
                Node::Split { ways, is_lazy } => {
                    let yields = thread.yields || is_lazy;
                    let way = |node| (Thread { yields, ..at(node) }, turns);
                    pending.extend([ways[1], ways[0]].map(way));
                }
                Node::Look {
                    set,
                    is_behind,
                    is_negated,
                    next,
                } => {
                    let holds =
                        self.has(set, if is_behind { behind } else { letter }) != is_negated;
                    pending.extend(holds.then(|| (at(next), turns)));
                }
                Node::Call(callee, after) => {
                    let pushed =
                        after.map(|after| self.frames.insert_full((after, thread.frame)).0);
                    let frame = pushed.map_or(thread.frame, |place| place as u32 + 1);
                    let node = self.program.roots[callee];
                    pending.push((Thread { frame, ..at(node) }, turns));
                }
                Node::Return if thread.frame > 0 => {
                    let (node, frame) = self.frames[thread.frame as usize - 1];
                    pending.push((Thread { frame, ..at(node) }, turns));
                }
                Node::Return => {
                    last_ended = Some(thread.entry);
                    ended = ended.or(last_ended);
                }
            }
        }
        let next = self.intern(letter, moved, budget)?;
        Ok(Step { next, ended })
    }

    pub(super) fn forget_text(&mut self) {
        self.fruitless = FxHashSet::default();
    }

    pub(super) fn forget_fruitful(&mut self) {
        if !self.fruitful.is_empty() {
            self.fruitful = FxHashSet::default();
        }
    }

    /// Runs from `start` at the offset `from`, and tells `found` where each match ends, and of what.
    #[inline]
    pub(super) fn scan(
        &mut self,
        start: StateId,
        (text, from): (&str, usize),
        memory: Memory,
        budget: &Budget,
        mut found: impl FnMut(EntryId, usize),
    ) -> Result<()> {
        let mut state = self.placed(start, text, from, budget)?;
        let mut chars = text[from..].chars();
        let mut at = from;
        self.trail.clear();
        loop {
            let c = chars.next();
            let step = self.step(state, c.map(|c| self.partition.letter(c)), budget)?;
            if let Some(entry) = step.ended {
                found(entry, at);
                self.trail.clear();
            }
            if step.next == StateId::DEAD {
                break;
            }
            state = step.next;
            let before = std::mem::replace(&mut at, text.len() - chars.as_str().len());
            if at / BLOCK != before / BLOCK {
                budget.charge(BLOCK)?;
                let place = (at, state);
                if self.fruitless.contains(&place) {
                    break;
                }
                if memory == Memory::All && !self.fruitful.insert(place) {
                    self.trail.clear();
                    break;
                }
                self.trail.push(place);
            }
        }
        if self.trail.len() > 1 {
            self.fruitless.extend(&self.trail);
            budget.check_memory(self.fruitless.capacity() * size_of::<(usize, StateId)>())?;
        }
        self.work += (at - from) as u64;
        budget.charge(1)
    }
}
