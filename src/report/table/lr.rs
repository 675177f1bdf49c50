//! An LR table on a sheet: numbered rules, item sets, the automaton, and actions and gotos.

use super::facts::{MOST_COLUMNS, Table, TableFacts};
use crate::analysis::bits::members;
use crate::diagnostics::{Diagnostic, Result};
use crate::ids::Id;
use crate::limits::Budget;
use crate::recognize::earley::RuleId;
use crate::report::grid::{Grid, Shape};
use crate::report::sheet::{Block, ItemGraph};
use crate::report::spelling;
use crate::tables::lr::{self, Action, Method, Resolution, StateId, Winner};
use crate::tables::{Column, Provenance};
use indexmap::IndexMap;

/// `s4`, `r2`, `acc`, or several with `/` between them.
fn cell(table: &lr::Table, row: &lr::Row, on: Column) -> String {
    let short = |action: Action| match action {
        Action::Shift(target) => format!("s{}", table.number(target)),
        Action::Reduce(rule) => format!("r{}", rule.index()),
        Action::Accept => "acc".to_owned(),
    };
    let forbidden = row.forbids(on).then(|| "err".to_owned());
    let parts = forbidden
        .into_iter()
        .chain(row.actions(on).into_iter().map(short));
    parts.collect::<Vec<_>>().join("/")
}

impl<'a> TableFacts<'a> {
    pub(super) fn lr_blocks(&self, table: &lr::Table, budget: &Budget) -> Result<Vec<Block<'a>>> {
        let heading = |text: &str| Block::Heading(text.to_owned());
        let mut blocks = vec![
            heading("rules"),
            Block::Grid(self.numbered_rules(table, budget)?),
            heading("item sets"),
            Block::Grid(self.item_sets(table, budget)?),
        ];
        if table.states.len() <= budget.limits().max_picture {
            blocks.push(Block::Automaton(self.item_graph(budget)?));
        }
        blocks.push(heading("actions and gotos"));
        let grammar = self.grammar();
        let columns = grammar.terminals().len() + grammar.nonterminals().len();
        blocks.push(Block::Grid(match columns <= MOST_COLUMNS {
            true => self.action_matrix(table, budget)?,
            false => self.action_list(table, budget)?,
        }));
        if table.resolved > 0 {
            blocks.push(heading("settled by precedence"));
            blocks.push(Block::Grid(self.resolutions(table, budget)?));
        }
        Ok(blocks)
    }

    fn numbered_rules(&self, table: &lr::Table, budget: &Budget) -> Result<Grid> {
        let provenance = &table.automaton.grammar().provenance;
        let mut grid = Grid::list();
        for rule in (0..provenance.len()).map(RuleId::new) {
            let mut text = self.spelled_item(rule, None);
            if let Provenance::Action(_) = provenance[rule] {
                text += " (a mid-rule action)";
            }
            grid.push([rule.index().to_string(), text], budget)?;
        }
        Ok(grid)
    }

    /// Each item of a state, and its lookaheads if those are shown.
    fn spelled_items(
        &self,
        table: &lr::Table,
        state: StateId,
    ) -> impl Iterator<Item = [String; 2]> {
        let automaton = &table.automaton;
        let grammar = automaton.grammar();
        let core = automaton.core(state);
        let items = automaton.cores.items(core).enumerate();
        items.map(move |(number, (item, slot))| {
            let item = grammar.items[item];
            // Among many terminals, the sets of the predicted items would be nearly all of the text.
            let is_worth_it = grammar.columns.len() <= MOST_COLUMNS
                || number < core.kernel.len()
                || item.next.is_none();
            let lookaheads = (self.method.lr() >= Some(Method::Lalr) && is_worth_it).then(|| {
                let columns = members(automaton.lookaheads(state, slot));
                spelling::set(columns.map(|on| self.column_name(table, Column::new(on))))
            });
            let text = self.spelled_item(item.rule, Some(item.dot as usize));
            [text, lookaheads.unwrap_or_default()]
        })
    }

    fn column_name(&self, table: &lr::Table, on: Column) -> String {
        spelling::lookahead(self.speller(), table.automaton.grammar().lookahead(on))
    }

    fn item_sets(&self, table: &lr::Table, budget: &Budget) -> Result<Grid> {
        let mut grid = Grid::list();
        for (number, &state) in table.states.iter().enumerate() {
            let mut name = number.to_string();
            for [item, lookaheads] in self.spelled_items(table, state) {
                grid.push([std::mem::take(&mut name), item, lookaheads], budget)?;
            }
        }
        Ok(grid)
    }

    /// The automaton, whatever its size.
    pub(crate) fn item_graph(&self, budget: &Budget) -> Result<ItemGraph> {
        let Table::Lr(table) = &self.table else {
            let message = format!("{} has no automaton to draw", self.method.title());
            let mend = "use an LR method, or --emit=text, json, html or latex";
            return Err(Diagnostic::error(message).help(mend).into());
        };
        let accepts = |&state: &StateId| table.automaton.accepts(state);
        let mut graph = ItemGraph {
            states: Vec::new(),
            edges: Vec::new(),
            accepting: table.states.iter().position(accepts),
        };
        let mut bytes = 0;
        for (number, &state) in table.states.iter().enumerate() {
            let line = |parts: [String; 2]| parts.join("  ").trim_end().to_owned();
            let lines: Vec<String> = self.spelled_items(table, state).map(line).collect();
            let size: usize = lines.iter().map(|line| 4 * (line.len() + 64)).sum();
            bytes += size;
            budget.charge(size)?;
            budget.check_memory(bytes)?;
            graph.states.push(lines);
            for (symbol, target) in table.edges(state) {
                let label = self.speller().symbol(symbol).into_owned();
                graph.edges.push((number, label, table.number(target)));
            }
        }
        Ok(graph)
    }

    fn action_matrix(&self, table: &lr::Table, budget: &Budget) -> Result<Grid> {
        let automaton = &table.automaton;
        let columns = (0..automaton.grammar().columns.len()).map(Column::new);
        let heads = self.grammar().heads();
        // No state has a goto on the new start symbol.
        let heads = &heads.as_slice()[1..];
        let headings = std::iter::once("state".to_owned())
            .chain(columns.clone().map(|on| self.column_name(table, on)))
            .chain(
                heads
                    .iter()
                    .map(|&sym| self.speller().symbol(sym).into_owned()),
            );
        let mut grid = Grid::headed(Shape::Matrix, headings);
        for (number, &state) in table.states.iter().enumerate() {
            let row = automaton.row(state);
            for on in row.contested() {
                grid.mark_conflict(1 + on.index());
            }
            let gotos = heads.iter().map(|&head| {
                let target = automaton.goto(state, head);
                target.map_or(String::new(), |target| table.number(target).to_string())
            });
            let mut cells = vec![number.to_string()];
            cells.extend(columns.clone().map(|on| cell(table, &row, on)).chain(gotos));
            grid.push(cells, budget)?;
        }
        Ok(grid)
    }

    fn action_list(&self, table: &lr::Table, budget: &Budget) -> Result<Grid> {
        let automaton = &table.automaton;
        let columns = (0..automaton.grammar().columns.len()).map(Column::new);
        let mut grid = Grid::headed(Shape::HeadedList, ["state", "action", "on"]);
        for (number, &state) in table.states.iter().enumerate() {
            budget.charge(columns.len())?;
            let row = automaton.row(state);
            let mut alike: IndexMap<String, Vec<String>> = IndexMap::new();
            for on in columns.clone() {
                let actions = cell(table, &row, on);
                if !actions.is_empty() {
                    alike
                        .entry(actions)
                        .or_default()
                        .push(self.column_name(table, on));
                }
            }
            for (head, target) in automaton
                .edges(state)
                .filter(|(sym, _)| sym.is_nonterminal())
            {
                let on = vec![self.speller().symbol(head).into_owned()];
                alike.insert(format!("goto {}", table.number(target)), on);
            }
            let mut name = number.to_string();
            for (actions, on) in alike {
                if actions.contains('/') {
                    grid.mark_conflict(1);
                }
                grid.push([std::mem::take(&mut name), actions, on.join(" ")], budget)?;
            }
        }
        Ok(grid)
    }

    fn resolutions(&self, table: &lr::Table, budget: &Budget) -> Result<Grid> {
        let headings = ["state", "on", "against", "the parser"];
        let mut grid = Grid::headed(Shape::HeadedList, headings);
        for (number, &state) in table.states.iter().enumerate() {
            for Resolution {
                rule,
                on,
                winner,
                by_associativity,
            } in table.automaton.row(state).resolutions
            {
                let outcome = match (winner, by_associativity) {
                    (Winner::Shift, false) => "shifts, as the terminal binds tighter",
                    (Winner::Reduce, false) => "reduces, as the rule binds tighter",
                    (Winner::Shift, true) => "shifts, as the level is right",
                    (Winner::Reduce, true) => "reduces, as the level is left",
                    (Winner::Neither, _) => "rejects, as the level is nonassoc",
                };
                let on = self.column_name(table, on);
                let rule = self.spelled_item(rule, None);
                grid.push([number.to_string(), on, rule, outcome.to_owned()], budget)?;
            }
        }
        Ok(grid)
    }
}
