//! From a regular expression to an [`Expr`].
//!
//! It goes by `regex-syntax`'s syntax tree and not its normal form, so that what was written is
//! kept. That parser knows a look-around only to refuse it, so each is first made a named group.

use crate::diagnostics::{Diagnostic, Limit, Result};
use crate::ir::{Class, ClassPart, Expr, Look, Repetition};
use crate::limits::Budget;
use regex_syntax::ast::{self, Ast, parse::ParserBuilder};
use regex_syntax::hir::{self, HirKind, translate::TranslatorBuilder};

const LOOKS: [&str; 4] = ["(?=", "(?!", "(?<=", "(?<!"];
/// How the name of a group that stands for a look-around begins. Its place in `LOOKS` follows.
const LOOK_GROUP: &str = "__look";

/// The flags that hold where a regular expression begins.
#[derive(Clone, Copy, Default)]
pub(crate) struct Flags {
    is_caseless: bool,
    is_multiline: bool,
    dot_is_any: bool,
    is_spaced: bool,
    is_lazy: bool,
}

impl Flags {
    pub(crate) const LETTERS: &str = "imsx";

    /// Gives nothing unless each of `letters` is one of `LETTERS`.
    pub(crate) fn of(letters: &str) -> Option<Self> {
        let are_known = letters.chars().all(|c| Self::LETTERS.contains(c));
        are_known.then_some(Flags {
            is_caseless: letters.contains('i'),
            is_multiline: letters.contains('m'),
            dot_is_any: letters.contains('s'),
            is_spaced: letters.contains('x'),
            is_lazy: false,
        })
    }

    fn apply(&mut self, written: &ast::Flags) {
        for (flag, own) in [
            (ast::Flag::CaseInsensitive, &mut self.is_caseless),
            (ast::Flag::MultiLine, &mut self.is_multiline),
            (ast::Flag::DotMatchesNewLine, &mut self.dot_is_any),
            (ast::Flag::SwapGreed, &mut self.is_lazy),
        ] {
            *own = written.flag_state(flag).unwrap_or(*own);
        }
    }
}

pub(crate) struct Regex {
    pub(crate) expr: Expr,
    /// Each look-around that tests more than one character, as it was written. It is left out.
    pub(crate) left_out: Vec<String>,
}

/// An error has no place, which the caller adds.
pub(crate) fn read_regex(text: &str, flags: Flags, budget: &Budget) -> Result<Regex> {
    let mut parser = ParserBuilder::new();
    // A group, its choice, a sequence in that and a repetition round it count one each.
    parser.nest_limit(budget.limits().max_depth.saturating_mul(4) as u32);
    parser.ignore_whitespace(flags.is_spaced);
    let mut text = text.to_owned();
    let tree = loop {
        budget.charge(text.len())?;
        let error = match parser.build().parse(&text) {
            Ok(tree) => break tree,
            Err(error) => error,
        };
        let at = error.span().start.offset;
        let look = LOOKS.iter().position(|look| text[at..].starts_with(look));
        match (error.kind(), look) {
            (ast::ErrorKind::UnsupportedLookAround, Some(look)) => {
                let group = format!("(?P<{LOOK_GROUP}{look}_{at}>");
                text.replace_range(at..at + LOOKS[look].len(), &group);
            }
            (ast::ErrorKind::NestLimitExceeded(_), _) => return Err(budget.exceeded(Limit::Depth)),
            (kind, _) => return Err(fault(kind, &text, error.span()).into()),
        }
    };
    let mut reader = Reader {
        text: &text,
        flags,
        left_out: Vec::new(),
        budget,
    };
    let expr = reader.expr(&tree)?;
    Ok(Regex {
        expr,
        left_out: reader.left_out,
    })
}

fn fault(what: impl std::fmt::Display, text: &str, span: &ast::Span) -> Diagnostic {
    let part = crate::diagnostics::shortened(&text[span.start.offset..span.end.offset]);
    let place = if part.is_empty() || part.contains(LOOK_GROUP) {
        String::new()
    } else {
        format!(", at `{part}`")
    };
    Diagnostic::error(format!(
        "this regular expression cannot be read{place}: {what}"
    ))
}

struct Reader<'a> {
    text: &'a str,
    flags: Flags,
    left_out: Vec<String>,
    budget: &'a Budget,
}

impl Reader<'_> {
    fn expr(&mut self, tree: &Ast) -> Result<Expr> {
        self.budget.charge(1)?;
        Ok(match tree {
            Ast::Empty(_) => Expr::EMPTY,
            Ast::Flags(set) => {
                self.flags.apply(&set.flags);
                Expr::EMPTY
            }
            Ast::Literal(literal) => Expr::text(literal.c, self.flags.is_caseless),
            Ast::Dot(_) if self.flags.dot_is_any => Expr::Class(Class::any()),
            Ast::Dot(_) => Expr::Class(Class::of_chars(['\n'], true)),
            Ast::Assertion(assertion) => self.assertion(assertion)?,
            Ast::ClassUnicode(_) | Ast::ClassPerl(_) => {
                Expr::Class(Class::new(vec![self.named(tree.span())?], false))
            }
            Ast::ClassBracketed(class) => Expr::Class(self.bracketed(tree, class)?),
            Ast::Repetition(repetition) => self.repetition(repetition)?,
            Ast::Group(group) => self.group(group)?,
            Ast::Alternation(ways) => {
                let ways = ways.asts.iter().map(|way| self.expr(way));
                Expr::choice(ways.collect::<Result<Vec<_>>>()?)
            }
            Ast::Concat(concat) => self.concat(&concat.asts)?,
        })
    }

    fn concat(&mut self, trees: &[Ast]) -> Result<Expr> {
        let character = |tree: &Ast| match tree {
            Ast::Literal(literal) => Some(literal.c),
            _ => None,
        };
        let mut parts = Vec::new();
        for run in trees.chunk_by(|a, b| character(a).and(character(b)).is_some()) {
            parts.push(
                match run.iter().map(character).collect::<Option<String>>() {
                    Some(text) => Expr::text(text, self.flags.is_caseless),
                    None => self.expr(&run[0])?,
                },
            );
        }
        Ok(Expr::sequence(parts))
    }

    fn assertion(&self, assertion: &ast::Assertion) -> Result<Expr> {
        use ast::AssertionKind::*;
        let is_behind = matches!(assertion.kind, StartLine | StartText);
        Ok(match assertion.kind {
            StartLine | EndLine if self.flags.is_multiline => Expr::Look(Look {
                is_behind,
                is_negated: true,
                class: Class::of_chars(['\n'], true),
            }),
            StartLine | EndLine | StartText | EndText => Expr::edge(is_behind),
            WordBoundary => Expr::word_boundary(false),
            NotWordBoundary => Expr::word_boundary(true),
            _ => {
                let fault = fault("only `\\b` marks a word's edge", self.text, &assertion.span);
                return Err(fault.help("`<` and `>` need no backslash").into());
            }
        })
    }

    fn repetition(&mut self, written: &ast::Repetition) -> Result<Expr> {
        use ast::RepetitionKind::*;
        use ast::RepetitionRange::*;
        let mut times = match written.op.kind {
            ZeroOrOne => Repetition::OPTIONAL,
            ZeroOrMore => Repetition::STAR,
            OneOrMore => Repetition::PLUS,
            Range(Exactly(count)) => Repetition::new(count, Some(count)),
            Range(AtLeast(min)) => Repetition::new(min, None),
            Range(Bounded(min, max)) => Repetition::new(min, Some(max)),
        };
        times.check(self.budget)?;
        times.is_lazy = written.greedy == self.flags.is_lazy;
        Ok(self.expr(&written.ast)?.repeated(times))
    }

    fn group(&mut self, group: &ast::Group) -> Result<Expr> {
        let outer = self.flags;
        group.flags().inspect(|flags| self.flags.apply(flags));
        let inner = self.expr(&group.ast)?;
        self.flags = outer;
        let look = match &group.kind {
            ast::GroupKind::CaptureName { name, .. } => name.name.strip_prefix(LOOK_GROUP),
            _ => None,
        };
        let Some(look) = look.and_then(|rest| LOOKS.get(rest.get(..1)?.parse::<usize>().ok()?))
        else {
            return Ok(inner);
        };
        let Some(class) = inner.as_class() else {
            let span = group.ast.span();
            let inside = &self.text[span.start.offset..span.end.offset];
            let inside = if inside.contains(LOOK_GROUP) {
                "…"
            } else {
                inside
            };
            self.left_out.push(format!("{look}{inside})"));
            return Ok(Expr::EMPTY);
        };
        Ok(Expr::Look(Look {
            is_behind: look.contains('<'),
            is_negated: look.contains('!'),
            class,
        }))
    }

    fn named(&self, span: &ast::Span) -> Result<ClassPart> {
        let spelling = &self.text[span.start.offset..span.end.offset];
        let part = ClassPart::named(spelling);
        Ok(part.ok_or_else(|| fault("no set of characters has this name", self.text, span))?)
    }

    fn bracketed(&self, tree: &Ast, written: &ast::ClassBracketed) -> Result<Class> {
        use ast::ClassSetItem as Item;
        let items = match &written.kind {
            ast::ClassSet::Item(Item::Union(union)) => &union.items,
            ast::ClassSet::Item(only) => std::slice::from_ref(only),
            ast::ClassSet::BinaryOp(_) => return self.computed(tree),
        };
        let mut parts = Vec::new();
        for item in items {
            parts.push(match item {
                Item::Literal(literal) => ClassPart::Range(literal.c, literal.c),
                Item::Range(range) => ClassPart::Range(range.start.c, range.end.c),
                Item::Unicode(_) | Item::Perl(_) => self.named(item.span())?,
                _ => return self.computed(tree),
            });
        }
        let class = Class::new(parts, written.negated);
        Ok(if self.flags.is_caseless {
            class.caseless()
        } else {
            class
        })
    }

    /// A class that is more than a list, such as `[\w--\d]`, keeps only its characters.
    fn computed(&self, tree: &Ast) -> Result<Class> {
        let mut translator = TranslatorBuilder::new();
        translator.case_insensitive(self.flags.is_caseless);
        let translated = translator.build().translate(self.text, tree);
        let translated =
            translated.map_err(|error| fault(error.kind(), self.text, error.span()))?;
        Ok(match translated.kind() {
            HirKind::Class(hir::Class::Unicode(set)) => Class::of_set(set),
            HirKind::Literal(only) => {
                Class::of_chars(String::from_utf8_lossy(&only.0).chars(), false)
            }
            _ => Class::new(Vec::new(), false),
        })
    }
}
