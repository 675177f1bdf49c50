//! Writes a grammar for ANTLR 4: a combined one, or if it has modes, one for the lexer and one for the parser.

use crate::diagnostics::{Diagnostic, Result, listed};
use crate::formats::Written;
use crate::formats::extended::write::{
    LeftRecursion, Lines, Naming, Outline, Style, Target, any_case, ascii_name, is_legible,
    outline, paragraphs, ranges, snake_case, suffix, word,
};
use crate::ir::{Class, ClassPart, Command, Expr, Grammar, Lexing, Role, Token, cases};
use crate::limits::Budget;
use indexmap::IndexSet;

const TARGET: Target = Target {
    title: "ANTLR",
    lexing: Lexing::Longest,
    left_recursion: LeftRecursion::Direct,
    greatest_count: 1,
    start: None,
    naming: Naming {
        rule: rule_name,
        token: token_name,
        joint: '_',
        key: str::to_owned,
    },
};

const RESERVED: &str = "catch finally fragment grammar import lexer locals mode parser private protected public \
    returns throws channels options tokens \
    DEFAULT_MODE DEFAULT_TOKEN_CHANNEL EOF HIDDEN MAX_CHAR_VALUE MIN_CHAR_VALUE MORE SKIP";

/// The sets that ANTLR knows by a name, as a regular expression spells them and as it does.
const NAMED_SETS: [(&str, &str); 3] = [
    (r"\d", r"\p{Nd}"),
    (r"\s", r"\p{White_Space}"),
    (r"\w", r"\p{Alphabetic}\p{M}\p{Nd}\p{Pc}\p{Join_Control}"),
];
const PROPERTIES: &str =
    "Alphabetic Emoji ID_Continue ID_Start Letter White_Space XID_Continue XID_Start";

/// Where there is no file to put a lexer grammar in, it follows the parser's.
pub(crate) fn write(grammar: &Grammar, budget: &Budget) -> Result<Written> {
    let (mut written, lexer) = write_files(grammar, &grammar_name(grammar.name()), budget)?;
    if let Some((name, text)) = lexer {
        written.text.extend(["\n", &text]);
        let message =
            "ANTLR takes modes only from a file of their own, so this text holds two grammars";
        let mend =
            format!("write both files with -o NAME.g4, or move the second grammar to {name}");
        written.notes.push(Diagnostic::warning(message).help(mend));
    }
    Ok(written)
}

/// The grammar for a file called `stem` and `.g4`, and if it needs one, the name and the text of its lexer's.
pub(crate) fn write_files(
    grammar: &Grammar,
    stem: &str,
    budget: &Budget,
) -> Result<(Written, Option<(String, String)>)> {
    let (outline, mut notes) = outline(grammar, &TARGET, budget)?;
    let name = grammar_name(stem);
    if name != stem {
        let message =
            format!("ANTLR needs a file to have its grammar's name, which cannot be `{stem}`");
        notes.push(Diagnostic::warning(message).help(format!("rename the file to {name}.g4")));
    }
    let file = File::new(&outline);
    if file.modes.len() > 1 {
        let lexer_name = format!("{}Lexer", name.strip_suffix("Parser").unwrap_or(&name));
        let header =
            format!("parser grammar {name};\n\noptions {{ tokenVocab = {lexer_name}; }}\n");
        let text = joined([header, file.parser_rules()]);
        let lexer = joined([
            format!("lexer grammar {lexer_name};\n"),
            file.declarations(),
            file.lexer_rules(),
        ]);
        return Ok((Written { text, notes }, Some((lexer_name + ".g4", lexer))));
    }
    if !file.channels.is_empty() {
        notes.push(Diagnostic::note(format!(
            "a combined grammar cannot name channels, so these are numbered from 2: {}",
            listed(&file.channels)
        )));
    }
    let header = format!("grammar {name};\n");
    let text = joined([
        header,
        file.declarations(),
        file.parser_rules(),
        file.lexer_rules(),
    ]);
    Ok((Written { text, notes }, None))
}

fn grammar_name(name: &str) -> String {
    unreserved(ascii_name(name, '_'))
}

fn joined(sections: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter(sections.into_iter().filter(|it| !it.is_empty())).join("\n")
}

fn unreserved(name: String) -> String {
    let is_reserved = RESERVED.split_whitespace().any(|word| word == name);
    name + if is_reserved { "_" } else { "" }
}

fn is_identifier(name: &str) -> bool {
    let is_letter = |c: char| {
        c.is_alphabetic()
            && matches!(c, 'A'..='z' | 'À'..='˿' | 'Ͱ'..='\u{1fff}' | '\u{3001}'..='\u{d7ff}')
    };
    name.starts_with(is_letter)
        && name
            .chars()
            .all(|c| is_letter(c) || c.is_ascii_digit() || c == '_')
}

/// ANTLR tells a rule from a token by its first letter.
fn rule_name(name: &str) -> String {
    if is_identifier(name) && !name.starts_with(char::is_uppercase) {
        return unreserved(name.to_owned());
    }
    let mut name = ascii_name(name, '_');
    if name.contains(|c: char| c.is_ascii_lowercase()) {
        name[..1].make_ascii_lowercase();
    } else {
        name.make_ascii_lowercase();
    }
    unreserved(name)
}

fn token_name(name: &str) -> String {
    if is_identifier(name) && name.starts_with(char::is_uppercase) {
        return unreserved(name.to_owned());
    }
    let name = ascii_name(name, '_');
    match name.starts_with(|c: char| c.is_ascii_uppercase()) {
        true => unreserved(name),
        false => unreserved(snake_case(&name).to_ascii_uppercase()),
    }
}

struct File<'a> {
    outline: &'a Outline,
    modes: IndexSet<&'a str>,
    /// Those of the author's own.
    channels: IndexSet<&'a str>,
    /// Whether `caseInsensitive` can say for the whole grammar what its patterns say.
    is_caseless: bool,
}

impl<'a> File<'a> {
    fn new(outline: &'a Outline) -> Self {
        let tokens = outline.tokens.iter();
        let modes = tokens.clone().filter(|it| it.role != Role::Fragment);
        let modes = modes.map(|token| token.mode.as_str());
        let channels = tokens.clone().flat_map(|token| &token.commands);
        let channels = channels.filter_map(|command| match command {
            Command::Channel(name) if name != "HIDDEN" && name.parse::<u32>().is_err() => {
                Some(&**name)
            }
            _ => None,
        });
        let bodies = outline.rules.iter().map(|rule| &rule.body);
        let parts = Vec::from_iter(
            bodies
                .chain(tokens.map(|it| &it.pattern))
                .flat_map(Expr::walk),
        );
        let ignores_case = |part: &&Expr| match part {
            Expr::Text(text) => text.chars().all(|c| cases(c).len() == 1),
            Expr::Class(class) => class.caseless().set() == class.set(),
            _ => true,
        };
        File {
            outline,
            modes: [Token::FIRST_MODE].into_iter().chain(modes).collect(),
            channels: channels.collect(),
            is_caseless: parts.iter().any(|it| matches!(it, Expr::Caseless(_)))
                && parts.iter().all(ignores_case),
        }
    }

    fn rule(&self, head: &str, body: &Expr) -> String {
        let style = Style {
            spell: &|expr| self.spell(expr),
            repeat: suffix,
            or: "|",
            lines: Lines::ToSemicolon,
        };
        style.rule(head, " :", body)
    }

    fn declarations(&self) -> String {
        let mut text = String::new();
        if self.is_caseless {
            text += "options { caseInsensitive = true; }\n";
        }
        let unspelt = self
            .outline
            .tokens
            .iter()
            .filter(|it| it.pattern == Expr::NOTHING);
        let channels = self.channels.iter().filter(|_| self.modes.len() > 1);
        for (keyword, names) in [
            (
                "tokens",
                Vec::from_iter(unspelt.map(|token| token.name.clone())),
            ),
            (
                "channels",
                channels.map(|name| ascii_name(name, '_')).collect(),
            ),
        ] {
            if !names.is_empty() {
                text += &format!("{keyword} {{ {} }}\n", names.join(", "));
            }
        }
        text
    }

    fn parser_rules(&self) -> String {
        let rules = self.outline.rules.iter();
        paragraphs(rules.map(|rule| self.rule(&rule.name, &rule.body)))
    }

    fn lexer_rules(&self) -> String {
        let section = |(number, &mode): (usize, &&str)| {
            let tokens = self
                .outline
                .tokens
                .iter()
                .filter(|it| it.pattern != Expr::NOTHING);
            let tokens =
                tokens.filter(|it| self.modes.get_index_of(&*it.mode).unwrap_or(0) == number);
            let heading = (number > 0).then(|| format!("mode {};\n", self.mode_name(mode)));
            joined(
                heading
                    .into_iter()
                    .chain([paragraphs(tokens.map(|it| self.token(it)))]),
            )
        };
        joined(self.modes.iter().enumerate().map(section))
    }

    /// A mode may not have a token's name.
    fn mode_name(&self, mode: &str) -> String {
        if mode == Token::FIRST_MODE {
            return mode.to_owned();
        }
        let name = unreserved(ascii_name(mode, '_'));
        let is_taken = self.outline.tokens.iter().any(|token| token.name == name);
        match self.modes.get_index_of(mode) {
            Some(number) if is_taken || name != mode => format!("{name}_MODE{number}"),
            _ => name,
        }
    }

    fn token(&self, token: &Token) -> String {
        if token.role == Role::Fragment {
            return self.rule(&format!("fragment {}", token.name), &token.pattern);
        }
        let mut commands = Vec::from_iter(token.commands.iter().map(|command| match command {
            Command::Type(name) => format!("type({name})"),
            Command::More => "more".to_owned(),
            Command::Channel(name) => match self.channels.get_index_of(&**name) {
                Some(number) if self.modes.len() == 1 => format!("channel({})", number + 2),
                Some(_) => format!("channel({})", ascii_name(name, '_')),
                None => format!("channel({name})"),
            },
            Command::Mode(mode) => format!("mode({})", self.mode_name(mode)),
            Command::Push(mode) => format!("pushMode({})", self.mode_name(mode)),
            Command::Pop => "popMode".to_owned(),
        }));
        let has_channel = (token.commands.iter()).any(|it| matches!(it, Command::Channel(_)));
        if token.role == Role::Skip && !has_channel {
            commands.insert(0, "skip".to_owned());
        }
        let commands = (!commands.is_empty()).then(|| word(format!("-> {}", commands.join(", "))));
        let body = Expr::sequence([token.pattern.clone()].into_iter().chain(commands));
        self.rule(&token.name, &body)
    }

    fn spell(&self, expr: &Expr) -> Option<Expr> {
        Some(match expr {
            Expr::Caseless(text) if !self.is_caseless => any_case(text),
            Expr::Text(text) | Expr::Caseless(text) => {
                let escaped = |c| match c {
                    '\'' | '\\' => format!("\\{c}"),
                    _ if is_legible(c) => c.to_string(),
                    _ => escape(c),
                };
                word(format!(
                    "'{}'",
                    String::from_iter(text.chars().map(escaped))
                ))
            }
            Expr::Class(class) if self.is_caseless => word(bracketed(&in_one_case(class))),
            Expr::Class(class) => word(bracketed(class)),
            Expr::Look(_) => word("EOF"),
            _ => return None,
        })
    }
}

/// `class` without the parts that `caseInsensitive` adds to the earlier ones. ANTLR warns of those.
fn in_one_case(class: &Class) -> Class {
    let mut kept: Vec<ClassPart> = Vec::new();
    let mut covered = Class::new(Vec::new(), false).set().clone();
    for part in class.parts() {
        let alone = Class::new(vec![part.clone()], false);
        let mut new = alone.set().clone();
        new.difference(&covered);
        if !new.ranges().is_empty() {
            covered.union(alone.caseless().set());
            kept.push(part.clone());
        }
    }
    Class::new(kept, class.is_negated())
}

fn bracketed(class: &Class) -> String {
    let spelled = |c| match c {
        ']' | '\\' | '-' => format!("\\{c}"),
        ' '..='~' => c.to_string(),
        _ => escape(c),
    };
    let range = |(first, last)| match first == last {
        true => spelled(first),
        false => format!("{}-{}", spelled(first), spelled(last)),
    };
    let part = |part: &ClassPart| match set_name(part) {
        Some(name) => name.to_owned(),
        None => ranges(part).into_iter().map(range).collect(),
    };
    match (
        String::from_iter(class.parts().iter().map(part)),
        class.is_negated(),
    ) {
        (listed, _) if listed.is_empty() => ".".to_owned(),
        (listed, true) => format!("~[{listed}]"),
        (listed, false) => format!("[{listed}]"),
    }
}

fn set_name(part: &ClassPart) -> Option<&str> {
    let ClassPart::Named(spelling, _) = part else {
        return None;
    };
    if let Some(&(_, own)) = NAMED_SETS.iter().find(|it| it.0 == spelling) {
        return (ClassPart::named(spelling).as_ref() == Some(part)).then_some(own);
    }
    let name = spelling.get(2..)?.strip_prefix('{')?.strip_suffix('}')?;
    let is_category = name.len() <= 2 && name.starts_with(['C', 'L', 'M', 'N', 'P', 'S', 'Z']);
    let is_known = name.starts_with("Script=") || PROPERTIES.split(' ').any(|it| it == name);
    (is_category || is_known).then_some(spelling)
}

fn escape(c: char) -> String {
    match u32::from(c) {
        _ if matches!(c, '\n' | '\r' | '\t') => c.escape_default().to_string(),
        0x08 => r"\b".to_owned(),
        0x0c => r"\f".to_owned(),
        code @ ..=0xffff => format!("\\u{code:04X}"),
        code => format!("\\u{{{code:X}}}"),
    }
}
