//! Finds what each name in a `.auto` text stands for, from the syntax alone, so that no fault stands in its way.

mod items;
mod loose;
mod names;
mod passes;
mod summary;

pub use names::Class;
pub(super) use names::{Index, Name, NameId, Region, Scope};
pub(super) use summary::Summary;

use crate::diagnostics::{Reporter, Source};
use crate::syntax::{self, lexemes::lexemes};

pub(super) fn build(source: &Source) -> Index {
    let text = source.text();
    let file = syntax::parse(source, source.whole(), &mut Reporter::new(source));
    let mut index = Index::default();
    for block in &file.blocks {
        items::block(&mut index, block, false);
    }
    passes::all(&mut index, &file, text);
    index.regions.sort_by_key(|region| region.span.start);

    index.imports = file.imports;
    index.lexemes = lexemes(text);
    loose::resolve(&mut index, text);
    index.mentions.sort_by_key(|mention| mention.span);
    index.mentions.dedup_by_key(|mention| mention.span);
    index
}
