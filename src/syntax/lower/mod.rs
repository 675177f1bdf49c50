//! From the syntax tree to the IR: decides what each name is, and reports what makes no sense.

mod directives;
mod ebnf;
mod epsilon;
mod fa;
mod grammar;
mod headers;
mod item;
mod lexicon;
mod machine;
mod pass_tests;
mod pda;
mod positions;
mod regex;
mod test_blocks;
#[cfg(test)]
mod tests;
mod tm;

use crate::diagnostics::{Diagnostic, Reporter, Result, Source, Span, shortened};
use crate::document::{Definition, Document, Role};
use crate::ir::Item;
use crate::limits::Budget;
use crate::syntax;
use rustc_hash::FxHashMap;

pub(crate) use lexicon::read_pattern;

impl Document {
    /// Reads `.auto` text. Diagnostics call it `name`.
    ///
    /// ```
    /// let document = autoc::Document::parse("demo", "grammar G { S -> a S b | ε }")?;
    /// assert_eq!(document.items()[0].name(), "G");
    /// assert!(autoc::Document::parse("demo", "grammar G { S -> aSb }").is_err());
    /// # Ok::<(), autoc::Error>(())
    /// ```
    pub fn parse(name: &str, text: &str) -> Result<Document> {
        read(&Source::new(name, text))
    }
}

/// Reads a file that holds only the inside of a `regex` item.
pub(crate) fn read_expression(source: &Source) -> Result<Document> {
    let mut reporter = Reporter::new(source);
    let block = syntax::parse_expression(source, &mut reporter);
    let (item, origin) = regex::lower(&block, &mut reporter);
    let mut document = Document::new(source);
    document.push(item, origin);
    document.warnings = reporter.finish()?;
    Ok(document)
}

/// Reads under the default limits.
pub(crate) fn read(source: &Source) -> Result<Document> {
    read_within(source, &Budget::default())
}

pub(crate) fn read_within(source: &Source, budget: &Budget) -> Result<Document> {
    read_part(source, source.whole(), budget)
}

/// As much as makes sense of the grammar or machine at `part`, and whether that is all of it.
pub(crate) fn read_leniently(source: &Source, part: Span, budget: &Budget) -> Option<(Item, bool)> {
    let mut reporter = Reporter::new(source);
    let mut block = syntax::parse(source, part, &mut reporter).blocks.pop()?;
    // An item within a test has no name, and that is no fault.
    let allowed = usize::from(block.name.text.is_empty());
    block.damaged = reporter.error_count() > allowed;
    let (item, _) = item::lower(&block, budget, &mut reporter)?;
    Some((item, reporter.error_count() <= allowed))
}

pub(crate) fn read_part(source: &Source, part: Span, budget: &Budget) -> Result<Document> {
    let mut reporter = Reporter::new(source);
    let file = syntax::parse(source, part, &mut reporter);
    let mut document = Document::new(source);
    let mut defined: FxHashMap<&str, Span> = FxHashMap::default();
    for block in &file.blocks {
        // Tests are lowered once every item is known.
        let Some((item, origin)) = item::lower(block, budget, &mut reporter) else {
            continue;
        };
        if let Some(first) = defined
            .insert(&block.name.text, block.name.span)
            .filter(|_| !item.name().is_empty())
        {
            reporter.push(
                Diagnostic::error(format!("two items are called `{}`", shortened(item.name())))
                    .at(block.name.span, "the second")
                    .at(first, "the first")
                    .help("rename one of them"),
            );
        }
        document.push(item, origin);
    }
    document.tests = test_blocks::lower(&file.blocks, &document.items, &mut reporter);

    let passes = file.passes.iter().chain(&file.facts).map(|pass| pass.span);
    let named = passes.chain(file.pipelines.iter().map(|pipeline| pipeline.span));
    let mut roles: Vec<(Span, Role)> = named.map(|span| (span, Role::Named)).collect();
    roles.extend(
        file.imports
            .into_iter()
            .map(|path| (path.span, Role::Import(path.text))),
    );
    for block in file
        .blocks
        .iter()
        .filter(|block| !block.pass_cases.is_empty())
    {
        let cases = pass_tests::lower(block, budget, &mut reporter);
        roles.push((block.span, Role::Test(block.name.text.clone(), cases)));
    }
    roles.sort_by_key(|&(span, _)| span);
    let definition = |(span, role)| Definition {
        source: source.clone(),
        span,
        role,
    };
    document.definitions = roles.into_iter().map(definition).collect();
    document.warnings = reporter.finish()?;
    Ok(document)
}
