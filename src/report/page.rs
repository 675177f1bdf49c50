//! A report as a sheet, for HTML and LaTeX. Its rows and sentences are those of `text`.

use super::grid::{Grid, Shape};
use super::sheet::{Block, Sheet};
use super::spelling::END_OF_INPUT;
use super::text::{class_rows, classes};
use super::{Facts, Report};
use crate::diagnostics::Result;
use crate::limits::Budget;

struct Page<'a, 'b> {
    blocks: Vec<Block<'a>>,
    budget: &'b Budget,
}

impl Page<'_, '_> {
    fn heading(&mut self, text: &str) {
        self.blocks.push(Block::Heading(text.to_owned()));
    }

    fn rows(
        &mut self,
        shape: Shape,
        rows: impl IntoIterator<Item = impl Into<Vec<String>>>,
    ) -> Result<()> {
        let mut grid = Grid::list();
        grid.shape = shape;
        rows.into_iter()
            .try_for_each(|row| grid.push(row, self.budget))?;
        self.blocks
            .extend((!grid.rows.is_empty()).then_some(Block::Grid(grid)));
        Ok(())
    }

    fn lines(&mut self, text: &str) -> Result<()> {
        self.rows(
            Shape::List,
            text.lines().map(|line| [line.trim().to_owned()]),
        )
    }
}

fn first_line(text: &str) -> (&str, &str) {
    text.split_once('\n').unwrap_or((text, ""))
}

impl<'a> Report<'a> {
    pub(crate) fn sheet(&self, whole: bool, budget: &Budget) -> Result<Sheet<'a>> {
        let writer = self.writer(whole);
        let summary = match &self.facts {
            Facts::Grammar(facts) => writer.grammar_summary(facts),
            Facts::Machine(facts) => writer.machine_summary(self, facts),
        };
        let (title, summary) = first_line(&summary);
        let mut page = Page {
            blocks: Vec::new(),
            budget,
        };
        page.heading("summary");
        page.blocks
            .extend(self.caveat().map(|it| Block::Prose(it.trim().to_owned())));
        page.lines(summary)?;
        page.heading("properties");
        page.rows(Shape::List, writer.property_rows(self))?;
        match &self.facts {
            Facts::Grammar(facts) => {
                page.heading("FIRST and FOLLOW");
                page.blocks.push(Block::Prose(format!(
                    "`{END_OF_INPUT}` is the end of the input."
                )));
                page.rows(Shape::HeadedList, writer.set_rows(facts))?;
                page.lines(&writer.rest(facts.nonterminals.len(), "nonterminal"))?;
                page.heading("LL(1) table");
                match writer.ll1_rows(facts) {
                    Some(rows) => page.rows(Shape::Matrix, rows)?,
                    None => page.lines(&writer.ll1_table(facts))?,
                }
                page.lines(&writer.conflicts(facts))?;
                page.heading(
                    first_line(&classes(facts))
                        .0
                        .trim_end_matches(':')
                        .replace('`', "")
                        .as_str(),
                );
                page.rows(Shape::List, class_rows(facts))?;
                page.heading("ambiguity");
                page.lines(first_line(&writer.ambiguity(facts)).0)?;
                if let Some((_, trees)) = &facts.ambiguity.found {
                    let captions = ["one tree", "another"].map(String::from).into_iter();
                    page.blocks
                        .push(Block::Trees(captions.zip(trees.iter().cloned()).collect()));
                }
            }
            Facts::Machine(facts) => {
                page.heading("determinism");
                page.lines(&writer.determinism(facts))?;
            }
        }
        Ok(Sheet {
            title: title.to_owned(),
            blocks: page.blocks,
        })
    }
}
