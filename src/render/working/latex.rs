//! A pass's working as LaTeX.

use crate::context::{Change, ChangeKind, Explanation, Left, Part, left_out};
use crate::diagnostics::{Result, counted};
use crate::ir::{Item, Sym};
use crate::limits::Budget;
use crate::pipeline::Stage;
use crate::render::latex::{figure, whole_document};
use crate::render::sheet::grid_latex;
use crate::render::tex;
use crate::render::text::{printable, put};
use crate::report::grid::Grid;
use rustc_hash::FxHashSet;

const LONGEST_FORMULA: usize = 2000;

pub(super) fn whole(title: &str, body: &str) -> String {
    let settings = "\\raggedright\\setlength{\\parskip}{3pt}";
    whole_document(&format!(
        "{settings}\n{{\\LARGE {}}}\\par\n{body}",
        tex::prose(title)
    ))
}

pub(super) fn section(title: &str, body: &str) -> String {
    format!("\n\\section*{{{}}}\n{body}", tex::prose(title))
}

pub(super) fn note(text: &str) -> String {
    format!("{}\\par\n", tex::prose(text))
}

pub(super) fn item(item: &Item, budget: &Budget) -> Result<String> {
    let start = match item {
        Item::Grammar(grammar) => {
            let name = item.symbols().name(grammar.start());
            format!(
                "The start symbol is ${}$.\n",
                tex::variable_among(name, item.symbols())
            )
        }
        Item::Pda(_) | Item::Tm(_) => crate::render::latex::title(item) + "\n",
    };
    Ok(format!("{start}{}\\par\n", figure(item, budget)?))
}

pub(super) fn left(size: &str, shown: Option<&Item>, budget: &Budget) -> Result<String> {
    let shown = shown.map(|shown| item(shown, budget)).transpose()?;
    Ok(format!(
        "\\medskip This leaves {size}. {}\\par\n",
        shown.unwrap_or_default()
    ))
}

pub(super) fn working(stage: &Stage, budget: &Budget) -> Result<String> {
    let mut out = note(&stage.summary());
    let Some(explanation) = &stage.explanation else {
        return Ok(out);
    };
    let names = Names::new(stage, explanation);
    let mut phases = 0;
    for part in &explanation.parts {
        budget.check_clock()?;
        match part {
            Part::Phase(title) => {
                phases += 1;
                put!(
                    out,
                    "\n\\subsection*{{Phase {phases}. {}}}",
                    tex::prose(title)
                );
            }
            Part::Left(Left { size, item }) => out += &left(size, item.as_deref(), budget)?,
            Part::Remark(text) => out += &note(text),
            Part::Set(set) => {
                let members = names.formula(&set.listed());
                put!(out, "{} $=\\{{${members}$\\}}$\\par", tex::prose(&set.name));
                for (round, members) in set.round_lines() {
                    out += &indented(&format!("{round} {}", names.formula(&members)));
                }
            }
            Part::Table { rows, more } => {
                out += &grid_latex(&Grid::matrix(rows.clone()));
                let rest = || note(&format!("… and {}", counted(*more, "more row")));
                out.extend((*more > 0).then(rest));
            }
            Part::Step {
                reason,
                changes,
                more_added,
                more_removed,
            } => {
                for (place, piece) in reason.split(Explanation::QUOTE).enumerate() {
                    out += &if place % 2 == 0 {
                        tex::prose(piece)
                    } else {
                        names.formula(piece)
                    };
                }
                out += "\\par\\nopagebreak\n";
                out.extend(changes.iter().map(|it| indented(&names.change(it))));
                out.extend(
                    left_out(*more_added, *more_removed).map(|rest| indented(&tex::prose(&rest))),
                );
            }
        }
    }
    out.extend((!explanation.has_steps()).then(|| note("Nothing changes.")));
    Ok(out)
}

fn indented(line: &str) -> String {
    format!("{{\\leftskip=2em\\parskip=0pt {line}\\par}}\n")
}

/// Tells the nonterminals and states in a stage's rules from its terminals.
struct Names<'a> {
    after: &'a Item,
    variables: FxHashSet<&'a str>,
}

impl<'a> Names<'a> {
    fn new(stage: &Stage<'a>, explanation: &'a Explanation) -> Self {
        let between = explanation.parts.iter().filter_map(|part| match part {
            Part::Left(left) => left.item.as_deref(),
            _ => None,
        });
        let mut variables = FxHashSet::default();
        for item in between.chain([stage.before, stage.after]) {
            let symbols = item.symbols();
            let all = (0..symbols.len()).map(|index| symbols.at(index));
            let states = item.states();
            let own = all.filter(|&sym: &Sym| sym.is_nonterminal() || states.contains(sym));
            variables.extend(own.map(|sym| symbols.name(sym)));
        }
        Names {
            after: stage.after,
            variables,
        }
    }

    fn change(&self, Change { kind, text, from }: &Change) -> String {
        let sign = if *kind == ChangeKind::Added { '+' } else { '-' };
        let mut line = format!("\\makebox[1.5em][l]{{${sign}$}}{}", self.formula(text));
        if !from.is_empty() {
            let sources =
                Vec::from_iter(from.iter().map(|it| self.formula(it))).join(" \\ and \\ ");
            line += &format!(" \\qquad {{\\small {} {sources}}}", kind.link());
        }
        line
    }

    /// Rules, tuples or symbols as `.auto` spells them. A line may break between any two.
    fn formula(&self, text: &str) -> String {
        let text = printable(text, LONGEST_FORMULA);
        let mut rest = text.as_str();
        let mut out = String::new();
        while let Some(first) = rest.chars().next() {
            let is_mark = |c| " (),{}".contains(c);
            let length = match first {
                '"' => quoted_length(rest),
                '<' => rest
                    .find('>')
                    .map(|at| at + 1)
                    .filter(|&end| self.variables.contains(&rest[1..end - 1])),
                _ if is_mark(first) => Some(1),
                _ => None,
            };
            let (word, after) = rest.split_at(length.or(rest.find(is_mark)).unwrap_or(rest.len()));
            let name = word
                .strip_prefix('<')
                .and_then(|it| it.strip_suffix('>'))
                .unwrap_or(word);
            out += &match word {
                " " | "," => word.to_owned(),
                "->" => "$\\to$".to_owned(),
                "ε" => "$\\varepsilon$".to_owned(),
                _ if self.variables.contains(name) => {
                    format!("${}$", tex::variable_among(name, self.after.symbols()))
                }
                _ => tex::literal(word),
            };
            rest = after;
        }
        out
    }
}

/// The length of the string that `text` starts with, with its quotes.
fn quoted_length(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    let mut ends = text.char_indices().skip(1).filter(|&(_, c)| {
        let is_end = c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        is_end
    });
    ends.next().map(|(at, _)| at + 1)
}
