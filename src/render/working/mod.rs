//! A pipeline as a worked solution: what each pass computed, what it changed and why, and what it
//! left. A `Medium` sets the pieces.

mod html;
mod latex;

pub(crate) use html::stage_html;

use super::html::heading;
use super::items::{items_to_draw, names};
use crate::Document;
use crate::context::Explanation;
use crate::diagnostics::{Result, counted, shortened};
use crate::ir::Item;
use crate::limits::{Budget, Limits};
use crate::pipeline::Stage;

/// A `fixpoint` can run thousands of passes.
const MOST_STAGES: usize = 60;

pub(crate) struct Medium {
    /// From a title and a body.
    whole: fn(&str, &str) -> String,
    section: fn(&str, &str) -> String,
    note: fn(&str) -> String,
    item: fn(&Item, &Budget) -> Result<String>,
    /// An item, unless it is too large, under its size.
    left: fn(&str, Option<&Item>, &Budget) -> Result<String>,
    working: fn(&Stage, &Budget) -> Result<String>,
}

pub(crate) const HTML: Medium = Medium {
    whole: super::html::page,
    section: super::html::section,
    note: super::html::note,
    item: super::html::item_html,
    left: html::left,
    working: html::working,
};

/// HTML for a place in another page.
pub(crate) const FRAGMENT: Medium = Medium {
    whole: |_, body| body.to_owned(),
    ..HTML
};

pub(crate) const LATEX: Medium = Medium {
    whole: latex::whole,
    section: latex::section,
    note: latex::note,
    item: latex::item,
    left: latex::left,
    working: latex::working,
};

struct Section {
    title: String,
    working: String,
    /// The name of the item that the pass changed, and how it left that.
    left: Option<(String, String)>,
}

/// It is written while the pipeline runs, so that no stage has to be kept.
pub(crate) struct Solution {
    medium: &'static Medium,
    title: String,
    input: String,
    /// A stage that could not be drawn fails the whole solution.
    sections: Result<Vec<Section>>,
    stages: usize,
    limits: Limits,
}

impl Solution {
    pub(crate) fn new(
        medium: &'static Medium,
        input: &Document,
        pipeline: &str,
        limits: &Limits,
    ) -> Result<Self> {
        let passes = shortened(&pipeline.replace(',', ", "));
        Ok(Solution {
            medium,
            title: format!("{}: {passes}", names(items_to_draw(input)?)),
            input: medium.items("Input", input, limits)?,
            sections: Ok(Vec::new()),
            stages: 0,
            limits: limits.clone(),
        })
    }

    pub(crate) fn add(&mut self, stage: &Stage) {
        self.stages += 1;
        if let (Ok(sections), ..=MOST_STAGES) = (&mut self.sections, self.stages) {
            match self
                .medium
                .stage(self.stages, stage, &Budget::new(&self.limits))
            {
                Ok(section) => sections.push(section),
                Err(error) => self.sections = Err(error),
            }
        }
    }

    pub(crate) fn finish(self, result: &Document) -> Result<String> {
        let Solution {
            medium, mut input, ..
        } = self;
        let mut sections = self.sections?;
        let more = self.stages - sections.len();
        // The last change to an item leaves the result, which has a section of its own.
        for item in result.items().iter().filter(|_| more == 0) {
            let lefts = sections.iter_mut().map(|section| &mut section.left);
            lefts
                .rev()
                .find_map(|left| left.take_if(|(name, _)| name == item.name()));
        }
        for Section {
            title,
            mut working,
            left,
        } in sections
        {
            working.extend(left.map(|(_, shown)| shown));
            input += &(medium.section)(&title, &working);
        }
        if more > 0 {
            input += &(medium.note)(&format!("… and {}.", counted(more, "more stage")));
        }
        input += &medium.items("Result", result, &self.limits)?;
        Ok((medium.whole)(&self.title, &input))
    }
}

impl Medium {
    fn items(&self, role: &str, document: &Document, limits: &Limits) -> Result<String> {
        let budget = Budget::new(limits);
        let one = |item| {
            let title = format!("{role}: {}", heading(item));
            Ok((self.section)(&title, &(self.item)(item, &budget)?))
        };
        document.items().iter().map(one).collect()
    }

    fn stage(&self, number: usize, stage: &Stage, budget: &Budget) -> Result<Section> {
        let after = stage.after;
        let size = counted(after.len(), after.kind().row_noun());
        let left = match stage
            .explanation
            .as_ref()
            .is_none_or(Explanation::has_steps)
        {
            true => Some((
                after.name().to_owned(),
                (self.left)(&size, Some(after), budget)?,
            )),
            false => None,
        };
        Ok(Section {
            title: format!("{number}. {}", stage.title()),
            working: (self.working)(stage, budget)?,
            left,
        })
    }
}
