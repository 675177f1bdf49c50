//! The names in statements that cannot be read yet. Each is taken for a name of the same item with its spelling, so
//! that a rename does not pass over the line that is being typed.

use super::names::{Class, Index, Mention, NameId};
use crate::syntax::lexemes::{Sort, unenclosed};
use rustc_hash::FxHashMap;

pub(super) fn resolve(index: &mut Index, text: &str) {
    if !index.lexemes.iter().any(|lexeme| lexeme.is_loose) {
        return;
    }
    let region_of = |at| index.region_at(at).map(|region| region.span.start);
    let mut known: FxHashMap<(Option<usize>, Class, &str), NameId> = FxHashMap::default();
    for mention in &index.mentions {
        let name = index.name(mention.name);
        let is_global = matches!(name.class, Class::Item | Class::Pass | Class::Facts);
        let region = region_of(mention.span.start).filter(|_| !is_global);
        known
            .entry((region, name.class, &name.text))
            .or_insert(mention.name);
    }
    let mut found = Vec::new();
    let mut previous = "";
    let mut first = "";
    let mut end = 0;
    for lexeme in &index.lexemes {
        let span = lexeme.span;
        let written = &text[span.range()];
        if text[end..span.start].contains('\n') || matches!(previous, ";" | "{" | "") {
            first = written;
        }
        end = span.end;
        let before = std::mem::replace(&mut previous, written);
        if !lexeme.is_loose || !matches!(lexeme.sort, Sort::Word | Sort::Quoted) {
            continue;
        }
        let is_quoted = lexeme.sort == Sort::Quoted;
        let region = index.region_at(span.start);
        let (classes, is_local): (&[Class], bool) = match region.map(|it| it.keyword.as_str()) {
            Some("grammar" | "ebnf") if is_quoted => (&[Class::Terminal], true),
            Some("grammar" | "ebnf") => (
                &[Class::Nonterminal, Class::Terminal, Class::Fragment],
                true,
            ),
            Some("fa" | "pda" | "tm") if matches!(before, "(" | "->" | "→" | "|") => {
                (&[Class::State], true)
            }
            Some("fa" | "pda" | "tm") => (&[Class::Terminal, Class::StackSymbol], true),
            _ if is_quoted => continue,
            _ if matches!(first, "run" | "pipeline") => (&[Class::Pass], false),
            Some("pass" | "facts") => (&[Class::Fact, Class::Option, Class::BuiltIn], true),
            _ if first == "test" => (&[Class::Item, Class::Pass], false),
            _ => continue,
        };
        let region = region.map(|it| it.span.start).filter(|_| is_local);
        let name = unenclosed(written);
        let name = name.as_deref().unwrap_or(written);
        let meant = classes
            .iter()
            .find_map(|&class| known.get(&(region, class, name)).copied());
        found.extend(meant.map(|name| Mention { span, name }));
    }
    index.mentions.extend(found);
}
