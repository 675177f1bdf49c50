//! A Lark file as it is written.

use crate::diagnostics::{Diagnostic, Error, Source, Span, shortened};
use crate::ir::{Expr, Repetition};

#[derive(Clone)]
pub(super) struct Place {
    pub(super) source: Source,
    pub(super) span: Span,
}

impl Place {
    pub(super) fn of(&self, diagnostic: Diagnostic, label: &str) -> Diagnostic {
        diagnostic.at(self.span, label).within(&self.source)
    }
}

#[derive(Clone)]
pub(super) struct Name {
    pub(super) text: String,
    pub(super) place: Place,
}

impl Name {
    /// An error that says `what` of it.
    pub(super) fn fault(&self, what: &str, mend: &str) -> Error {
        let fault = Diagnostic::error(format!("`{}` {what}", shortened(&self.text)));
        self.place.of(fault.help(mend), "here").into()
    }
}

/// Lark pastes a terminal's parts into one regular expression, and that text decides some matches.
#[derive(Clone)]
pub(super) struct Pattern {
    /// More than one only if the text has a `|` outside all brackets.
    pub(super) ways: Vec<Expr>,
    /// The length of the text as it is pasted.
    pub(super) length: usize,
    /// The length by which alternatives are ordered, which leaves out flags and escapes.
    pub(super) own_length: usize,
    pub(super) flags: usize,
}

impl Pattern {
    /// Each flag is pasted as `(?i:…)`.
    pub(super) fn new(ways: Vec<Expr>, own_length: usize, flags: usize) -> Self {
        Pattern {
            ways,
            length: own_length.saturating_add(5 * flags),
            own_length,
            flags,
        }
    }

    pub(super) fn into_expr(self) -> Expr {
        Expr::choice(self.ways)
    }
}

/// A string, a range or a regular expression.
pub(super) struct Literal {
    pub(super) pattern: Pattern,
    pub(super) place: Place,
    /// They are given only if the grammar keeps the literal.
    pub(super) warnings: Vec<Diagnostic>,
}

/// Groups are kept, since Lark orders the alternatives of each by themselves.
pub(super) enum Node {
    Name(Name),
    Literal(Literal),
    Template(Name, Vec<Node>),
    Sequence(Vec<Node>),
    Choice(Vec<Node>),
    Repeat(Box<Node>, Repetition),
}

impl Node {
    /// Where its first value stands.
    pub(super) fn place(&self) -> Option<&Place> {
        match self {
            Node::Name(name) | Node::Template(name, _) => Some(&name.place),
            Node::Literal(literal) => Some(&literal.place),
            Node::Sequence(parts) | Node::Choice(parts) => parts.first()?.place(),
            Node::Repeat(body, _) => body.place(),
        }
    }

    fn visit_names(&mut self, visit: &mut impl FnMut(&mut Name)) {
        match self {
            Node::Name(name) => visit(name),
            Node::Literal(_) => {}
            Node::Template(name, arguments) => {
                visit(name);
                arguments.iter_mut().for_each(|it| it.visit_names(visit));
            }
            Node::Sequence(parts) | Node::Choice(parts) => {
                parts.iter_mut().for_each(|it| it.visit_names(visit));
            }
            Node::Repeat(body, _) => body.visit_names(visit),
        }
    }
}

/// A rule, a template or a terminal.
pub(super) struct Definition {
    pub(super) name: Name,
    pub(super) is_terminal: bool,
    pub(super) parameters: Vec<String>,
    pub(super) priority: i64,
    /// `%declare` gives none.
    pub(super) ways: Vec<Node>,
    pub(super) is_imported: bool,
    /// Its name in `common` or `unicode`, if it is from there and unchanged.
    pub(super) library_name: Option<&'static str>,
}

impl Definition {
    pub(super) fn new(name: Name, ways: Vec<Node>) -> Self {
        Definition {
            is_terminal: !name.text.contains(char::is_lowercase),
            name,
            parameters: Vec::new(),
            priority: 0,
            ways,
            is_imported: false,
            library_name: None,
        }
    }

    /// Each name in it, parameters too.
    pub(super) fn uses(&self) -> impl Iterator<Item = &Name> {
        let mut pending = Vec::from_iter(&self.ways);
        std::iter::from_fn(move || {
            loop {
                match pending.pop()? {
                    Node::Name(name) => return Some(name),
                    Node::Literal(_) => {}
                    Node::Template(name, arguments) => {
                        pending.extend(arguments);
                        return Some(name);
                    }
                    Node::Sequence(parts) | Node::Choice(parts) => pending.extend(parts),
                    Node::Repeat(body, _) => pending.push(body),
                }
            }
        })
    }

    /// Lets `visit` change each name in it that is no parameter.
    pub(super) fn visit_uses(&mut self, mut visit: impl FnMut(&mut Name)) {
        for way in &mut self.ways {
            way.visit_names(&mut |name| {
                if !self.parameters.contains(&name.text) {
                    visit(name);
                }
            });
        }
    }
}

pub(super) struct Import {
    /// `a.b` is the file `a/b.lark`.
    pub(super) path: Vec<String>,
    pub(super) is_relative: bool,
    pub(super) span: Span,
    /// Each name there, and what it is called here.
    pub(super) names: Vec<(Name, String)>,
}

pub(super) enum Statement {
    Define(Definition),
    Override(Definition),
    Extend(Definition),
    Import(Import),
    Ignore(Place, Vec<Node>),
}
