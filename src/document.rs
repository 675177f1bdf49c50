//! What a file holds once it is read, in any format.

use crate::diagnostics::{Diagnostic, Error, Result, Source, Span, listed, shortened};
use crate::ir::{Grammar, Item, SharedItem, Sym};

/// The items of a file, with its tests and the passes that it defines. `Display` prints it as `.auto`.
#[derive(Clone, Debug)]
pub struct Document {
    pub(crate) source: Source,
    pub(crate) items: Vec<Item>,
    /// Where each of `items` stood in `source`, as it was read.
    pub(crate) origins: Vec<Origin>,
    /// The items that `keep_only` has dropped. An option may still name one.
    pub(crate) set_aside: Vec<Item>,
    pub(crate) tests: Vec<Test>,
    /// What `tests` were, if passes have made some of their cases meaningless.
    pub(crate) tests_as_written: Option<Vec<Test>>,
    /// The `.auto` text of each pass and pipeline, and of what is about them.
    pub(crate) definitions: Vec<Definition>,
    /// What the reader has to say, short of errors.
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Document {
    pub(crate) fn new(source: &Source) -> Self {
        Document {
            source: source.clone(),
            items: Vec::new(),
            origins: Vec::new(),
            set_aside: Vec::new(),
            tests: Vec::new(),
            tests_as_written: None,
            definitions: Vec::new(),
            warnings: Vec::new(),
        }
    }

    pub(crate) fn push(&mut self, mut item: Item, mut origin: Origin) {
        if let Item::Grammar(grammar) = &mut item {
            grammar.group_rules();
        }
        origin.tapes = tapes(&item);
        self.items.push(item);
        self.origins.push(origin);
    }

    /// Drops every item but the one called `name`, and the others' tests. An option such as `with` can still name them.
    ///
    /// # Errors
    /// If there is no such item.
    pub fn keep_only(&mut self, name: &str) -> Result<()> {
        let place = self.place_of(name)?;
        let kept = self.items.remove(place);
        self.set_aside.append(&mut self.items);
        self.items.push(kept);
        self.origins = vec![self.origins.swap_remove(place)];
        for tests in std::iter::once(&mut self.tests).chain(&mut self.tests_as_written) {
            tests.retain(|test| test.item == name);
        }
        Ok(())
    }

    /// A document of just the item called `name`, or else the only one: no other item, test or pass. Diagnostics
    /// about it still point into this file.
    ///
    /// ```
    /// let document = autoc::Document::parse("g.auto", "grammar A { S -> a }  grammar B { S -> b }")?;
    /// assert_eq!(document.extract(Some("B"))?.to_string(), "grammar B {\n  start: S\n  S -> b\n}\n");
    /// assert!(document.extract(None).is_err());
    /// # Ok::<(), autoc::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no such item.
    pub fn extract(&self, name: Option<&str>) -> Result<Document> {
        let item = self.item_or_choose(name, "--item")?;
        let origin = &self.origins[self.place_of(item.name())?];
        Ok(Document {
            items: vec![item.clone()],
            origins: vec![origin.clone()],
            ..Document::new(&self.source)
        })
    }

    /// Starts from the nonterminal, or the state, called `name`, in each item that has one.
    ///
    /// # Errors
    /// If none has.
    pub fn set_start(&mut self, name: &str) -> Result<()> {
        let mut known = Vec::new();
        let mut is_found = false;
        for item in &mut self.items {
            let candidates = match &*item {
                Item::Grammar(grammar) => grammar.nonterminals(),
                machine => machine.states(),
            };
            let symbols = item.symbols();
            let all = || candidates.iter().map(|sym| (sym, symbols.name(sym)));
            // ABNF's names are the same in either case.
            let alike = Vec::from_iter(all().filter(|(_, own)| own.eq_ignore_ascii_case(name)));
            let exact = alike.iter().find(|&&(_, own)| own == name);
            let is_caseless = item.lexicon().is_some() && alike.len() == 1;
            match exact.or(alike.first().filter(|_| is_caseless)) {
                Some(&(start, _)) => {
                    item.common_mut().start = start;
                    is_found = true;
                }
                None => known.extend(
                    all()
                        .filter(|it| !symbols.is_helper(it.0))
                        .map(|it| it.1.to_owned()),
                ),
            }
        }
        if is_found {
            return Ok(());
        }
        let fault = Diagnostic::error(format!(
            "{} has no rule or state called `{}`",
            self.name(),
            shortened(name)
        ));
        let fault = fault.suggest(name, known.iter().map(String::as_str));
        Err(fault
            .help(format!("--start takes one of {}", listed(&known)))
            .into())
    }

    fn place_of(&self, name: &str) -> Result<usize> {
        let names = || self.items.iter().map(Item::name);
        let place = names().position(|other| other == name).ok_or_else(|| {
            Diagnostic::error(format!(
                "{} has no item called `{name}`",
                self.source.name()
            ))
            .suggest(name, names())
            .help(if self.items.is_empty() {
                "it has none".into()
            } else {
                format!("it has {}", listed(names()))
            })
        })?;
        Ok(place)
    }

    /// What diagnostics call the file.
    pub fn name(&self) -> &str {
        self.source.name()
    }

    /// The item, for work that takes just one.
    ///
    /// # Errors
    /// If there are none, or several.
    pub fn only_item(&self) -> Result<&Item> {
        self.item_or_choose(None, "--item")
    }

    /// The item called `name`, or else the only one. `flag` is what would choose among several.
    pub(crate) fn item_or_choose(&self, name: Option<&str>, flag: &str) -> Result<&Item> {
        if let Some(name) = name {
            return Ok(&self.items[self.place_of(name)?]);
        }
        match self.items() {
            [item] => Ok(item),
            [] => Err(Error::new(format!(
                "{} has no grammar or machine",
                self.name()
            ))),
            items => {
                let names = listed(items.iter().map(Item::name));
                let fault = Diagnostic::error(format!("{} has several items", self.name()));
                Err(fault
                    .help(format!("choose one of {names} with {flag} NAME"))
                    .into())
            }
        }
    }

    /// The grammars and machines, in order.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// The warnings and notes from reading the file.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

/// How many tapes `item` has.
pub(crate) fn tapes(item: &Item) -> usize {
    match item {
        Item::Tm(tm) => tm.tapes(),
        Item::Grammar(_) | Item::Pda(_) => 0,
    }
}

/// An item as it was read: places for lints to point at, of which a reader fills in what it knows.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origin {
    /// The item's name, or its first line.
    pub(crate) span: Option<Span>,
    symbols: Vec<Option<Span>>,
    /// The head and the place of each rule, in the order in which they were read.
    rules: Vec<(Sym, Span)>,
    /// The number of tapes that its tests were written for.
    pub(crate) tapes: usize,
}

impl Origin {
    pub(crate) fn at(span: Span) -> Self {
        Origin {
            span: Some(span),
            ..Origin::default()
        }
    }

    /// For an item whose symbols are no longer those of the source.
    pub(crate) fn forget_places(&mut self) {
        self.span = None;
        self.symbols.clear();
        self.rules.clear();
    }

    /// Notes where `sym` stands, unless it has a place already. Note definitions before uses.
    pub(crate) fn place(&mut self, sym: Sym, span: Span) {
        if self.symbols.len() <= sym.index() {
            self.symbols.resize(sym.index() + 1, None);
        }
        self.symbols[sym.index()].get_or_insert(span);
    }

    /// Notes where the rule stands that was just added to `head`.
    pub(crate) fn place_rule(&mut self, head: Sym, span: Span) {
        self.rules.push((head, span));
    }

    /// Where each rule of `grammar` stands, or else where its head does.
    pub(crate) fn of_rules(&self, grammar: &Grammar) -> Vec<Option<Span>> {
        let mut by_head = vec![Vec::new(); grammar.symbols().len()];
        for &(head, span) in self.rules.iter().rev() {
            by_head[head.index()].push(span);
        }
        let place = |head: Sym| by_head[head.index()].pop().or(self.of(head));
        grammar.rules().map(|rule| rule.head).map(place).collect()
    }

    pub(crate) fn of(&self, sym: Sym) -> Option<Span> {
        self.symbols
            .get(sym.index())
            .copied()
            .flatten()
            .or(self.span)
    }
}

/// A `test` block.
#[derive(Clone, Debug)]
pub(crate) struct Test {
    /// The name of the item under test.
    pub(crate) item: String,
    pub(crate) doc: String,
    pub(crate) cases: Vec<TestCase>,
}

#[derive(Clone, Debug)]
pub(crate) struct TestCase {
    /// The word as it was written, or a string a tape.
    pub(crate) input: Vec<String>,
    pub(crate) expected: Expected,
    pub(crate) span: Option<Span>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Expected {
    Accept,
    Reject,
    /// A Turing machine accepts, and leaves a string a tape.
    Gives(Vec<String>),
}

/// A pass, or something about passes. It is kept as text, so that printing loses nothing.
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub(crate) source: Source,
    pub(crate) span: Span,
    pub(crate) role: Role,
}

#[derive(Clone, Debug)]
pub(crate) enum Role {
    /// A pass, a pipeline or shared facts.
    Named,
    /// The path of a file that has not been brought in.
    Import(String),
    /// A `test` block, with the pipeline that it tests.
    Test(String, Vec<PassCase>),
}

#[derive(Clone, Debug)]
pub(crate) struct PassCase {
    pub(crate) claim: Claim,
    pub(crate) span: Span,
}

/// What a test says of a pass.
#[derive(Clone, Debug)]
pub(crate) enum Claim {
    /// It keeps its promises on so many generated items.
    Random { count: u64, seed: u64 },
    /// It turns the first item into the second.
    Gives([SharedItem; 2]),
}

impl Definition {
    pub(crate) fn text(&self) -> &str {
        &self.source.text()[self.span.range()]
    }
}
