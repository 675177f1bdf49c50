//! How text becomes an item's terminals. Passes do not see it, and it outlives them whole.

use super::Expr;
use rustc_hash::FxHashSet;

/// The tokens of an item whose words are texts. A terminal that no token names is a *literal*, and
/// stands for its own name.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Lexicon {
    pub(crate) lexing: Lexing,
    /// In order of precedence.
    pub(crate) tokens: Vec<Token>,
}

/// How a text is cut into terminals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Lexing {
    /// In one way, whatever the rules are: the longest match, literals before tokens, then in order.
    #[default]
    Longest,
    /// Into any terminals that parse, but each takes the match that a backtracking matcher finds first.
    Greedy,
    /// In any way that parses.
    None,
}

impl Lexing {
    pub(crate) const ALL: [Lexing; 3] = [Lexing::Longest, Lexing::Greedy, Lexing::None];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Lexing::Longest => "longest",
            Lexing::Greedy => "greedy",
            Lexing::None => "none",
        }
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|one| one.name() == name)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    /// Only a skip may have an empty one.
    pub(crate) name: String,
    pub(crate) role: Role,
    /// Its names are those of other tokens, whose patterns they stand for. It may be recursive, but not
    /// on the left. A match of the empty text counts only as the end of the text, or to change the mode.
    pub(crate) pattern: Expr,
    /// The lexer tries it only in this mode.
    pub(crate) mode: String,
    pub(crate) commands: Vec<Command>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// A match is a terminal.
    Token,
    /// A match may stand between terminals.
    Skip,
    /// It is only a part of other patterns.
    Fragment,
}

impl Role {
    pub(crate) const ALL: [Role; 3] = [Role::Token, Role::Skip, Role::Fragment];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Role::Token => "token",
            Role::Skip => "skip",
            Role::Fragment => "fragment",
        }
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|one| one.name() == name)
    }
}

/// What a match does besides. Those about modes, and `More`, need `Lexing::Longest`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Command {
    /// It is the terminal of this name, and not of the token's own.
    Type(String),
    /// It is the beginning of whatever matches next.
    More,
    /// Where ANTLR sends a skip. This changes no verdict.
    Channel(String),
    Mode(String),
    Push(String),
    Pop,
}

impl Command {
    pub(crate) const NAMES: [&str; 6] = ["type", "more", "channel", "mode", "push", "pop"];

    pub(crate) fn new(name: &str, argument: Option<&str>) -> Option<Self> {
        Some(match (name, argument.map(str::to_owned)) {
            ("type", Some(name)) => Command::Type(name),
            ("more", None) => Command::More,
            ("channel", Some(name)) => Command::Channel(name),
            ("mode", Some(name)) => Command::Mode(name),
            ("push", Some(name)) => Command::Push(name),
            ("pop", None) => Command::Pop,
            _ => return None,
        })
    }

    /// The inverse of `new`.
    pub(crate) fn parts(&self) -> (&'static str, Option<&str>) {
        match self {
            Command::Type(name) => ("type", Some(name)),
            Command::More => ("more", None),
            Command::Channel(name) => ("channel", Some(name)),
            Command::Mode(name) => ("mode", Some(name)),
            Command::Push(name) => ("push", Some(name)),
            Command::Pop => ("pop", None),
        }
    }

    pub(crate) fn changes_mode(&self) -> bool {
        matches!(self, Command::Mode(_) | Command::Push(_) | Command::Pop)
    }
}

impl Token {
    /// The mode in which a text begins, and the only one that has literals.
    pub(crate) const FIRST_MODE: &str = "DEFAULT_MODE";

    pub(crate) fn new(name: impl Into<String>, role: Role, pattern: Expr) -> Self {
        Token {
            name: name.into(),
            role,
            pattern,
            mode: Self::FIRST_MODE.to_owned(),
            commands: Vec::new(),
        }
    }

    /// The name of the terminal that a match is, if it is one.
    pub(crate) fn terminal(&self) -> Option<&str> {
        let other = self.commands.iter().rev().find_map(|it| match it {
            Command::Type(name) => Some(name),
            _ => None,
        });
        let is_one = self.role == Role::Token && !self.commands.contains(&Command::More);
        is_one.then_some(other.unwrap_or(&self.name))
    }

    /// Whether it is the end of the text, as ANTLR's `EOF` is. That is there as often as rules ask for it.
    pub(crate) fn is_end(&self) -> bool {
        self.role == Role::Token
            && matches!(self.pattern, Expr::Look(_))
            && self.pattern == Expr::edge(false)
    }
}

impl Lexicon {
    pub(crate) fn new(lexing: Lexing) -> Self {
        Lexicon {
            lexing,
            tokens: Vec::new(),
        }
    }

    /// The names that, as terminals, are no literals.
    pub(crate) fn defined(&self) -> FxHashSet<&str> {
        let whole = self.tokens.iter().filter(|it| it.role != Role::Fragment);
        let names = whole.flat_map(|it| [Some(it.name.as_str()), it.terminal()]);
        names.flatten().filter(|name| !name.is_empty()).collect()
    }
}
