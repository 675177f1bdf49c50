//! The shapes of a line's parts: names, heads, arrows, labels and prose.

use super::vocabulary::{ARROWS, BRACKETS, COMMENTS};

pub(super) fn is_name_character(c: char) -> bool {
    // Some systems save an accent as a character of its own.
    c.is_alphanumeric() || matches!(c, '_' | '\u{300}'..='\u{36f}')
}

pub(super) fn is_prime(c: char) -> bool {
    matches!(c, '\'' | '`')
}

/// The name that `text` starts with, primes included. It may be empty.
pub(super) fn name(text: &str, with_hyphens: bool) -> &str {
    let ends = |&(at, c): &(usize, char)| {
        let joins = with_hyphens && c == '-' && text[at + 1..].starts_with(is_name_character);
        !(is_name_character(c) || at > 0 && (is_prime(c) || joins))
    };
    let end = text.char_indices().find(ends);
    &text[..end.map_or(text.len(), |(at, _)| at)]
}

pub(super) fn is_name(text: &str) -> bool {
    !text.is_empty() && name(text, true) == text
}

/// Whether a name is one letter with digits or primes after it, as in `S`, `A1`, `X_2` and `E'`.
pub(super) fn is_short(name: &str) -> bool {
    let mut letters = name.chars();
    letters.next().is_some_and(char::is_alphabetic)
        && letters.all(|c| c.is_numeric() || c == '_' || is_prime(c))
}

pub(super) fn is_capital(name: &str) -> bool {
    is_short(name) && name.starts_with(char::is_uppercase)
}

/// Whether `word` is language, like `grammar`, and not a run of symbols, like `abba` or `aSbc`.
pub(super) fn is_prose(word: &str) -> bool {
    let mut letters: Vec<char> = word.chars().filter(|c| c.is_alphabetic()).collect();
    letters.sort_unstable();
    letters.dedup();
    letters.len() > 3 && !word.chars().skip(1).any(|c| c.is_uppercase() || c == '|')
}

/// Whether `text` is like `S => aSb => ab`.
pub(super) fn is_derivation(text: &str) -> bool {
    text.matches(" => ").count() > 1 && !text.contains('|')
}

/// The words of a sentence or of a list.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> + Clone {
    let words = text.split(|c: char| c.is_whitespace() || ",;{}".contains(c));
    words.filter(|word| !word.is_empty())
}

/// `line` without a comment such as `# the start`, whose mark could also be a symbol.
pub(super) fn without_remark(line: &str) -> &str {
    let is_remark = |&at: &usize| {
        let (before, rest) = line.split_at(at);
        let Some(words) = arrow(rest, COMMENTS).map(|mark| &rest[mark.len()..]) else {
            return false;
        };
        let words = words.split_whitespace().take(8);
        let is_word = |word: &&str| word.len() > 1 && word.chars().all(char::is_alphabetic);
        let count = words.clone().filter(is_word).count();
        before.ends_with([' ', '\t'])
            && 2 * count > words.clone().count()
            && words.clone().any(is_prose)
    };
    let mut marks = line
        .match_indices(['#', '-', '%', ';'])
        .map(|it| it.0)
        .take(20);
    marks
        .find(is_remark)
        .map_or(line, |at| line[..at].trim_end())
}

/// Whether `written` is like `[ x ]`, as some programs write every symbol.
pub(super) fn is_boxed(written: &str) -> bool {
    written.len() > 4 && written.starts_with("[ ") && written.ends_with(" ]")
}

/// The `<name>`, `[q0,A,q1]`, `(pZq)` or `[ x ]` that `text` starts with, brackets included.
pub(super) fn bracketed(text: &str) -> Option<&str> {
    let &(open, close) = BRACKETS.iter().find(|pair| text.starts_with(pair.0))?;
    let end = 1 + text[1..].find([open, close, '|', '"'])?;
    let inside = text[1..end].trim();
    let written = &text[..=end];
    let is_name = inside.starts_with(is_name_character) && (open == '<' || inside.len() == end - 1);
    (written.ends_with(close) && (is_name || is_boxed(written) && !inside.is_empty()))
        .then_some(written)
}

/// What a head or a bracketed symbol is called: `<S>` and `[ S ]` are `S`, and a triple keeps its brackets.
pub(super) fn unbracketed(written: &str) -> &str {
    match is_boxed(written) || written.starts_with('<') && written.ends_with('>') {
        true => written[1..written.len() - 1].trim(),
        false => written,
    }
}

pub(super) fn arrow<'a>(text: &'a str, arrows: &[&str]) -> Option<&'a str> {
    let arrow = arrows.iter().find(|arrow| text.starts_with(**arrow))?;
    Some(&text[..arrow.len()])
}

/// Where `text` first has one of `arrows` with no quote mark before it.
pub(super) fn find_arrow(text: &str, arrows: &[&str]) -> Option<usize> {
    let is_arrow = |&at: &usize| {
        arrow(&text[at..], arrows).is_some()
            && !text[..at].ends_with(['"', '`'])
            && !text[..at].ends_with(" '")
    };
    text.char_indices().map(|(at, _)| at).find(is_arrow)
}

pub(super) fn head<'a>(text: &'a str, arrows: &[&str]) -> Option<&'a str> {
    let bare = name(text, arrows != ["-"]);
    // A number is likelier a state or a label, but not before BNF's arrow.
    let is_defined = !bare.is_empty() && text[bare.len()..].trim_start().starts_with("::=");
    bracketed(text).or((bare.contains(char::is_alphabetic) || is_defined).then_some(bare))
}

/// A head, its arrow, and the rest of the line.
#[derive(Clone, Copy)]
pub(super) struct RuleStart<'a> {
    pub(super) head: &'a str,
    pub(super) arrow: &'a str,
    pub(super) body: &'a str,
}

pub(super) fn rule_start<'a>(text: &'a str, arrows: &[&str]) -> Option<RuleStart<'a>> {
    let head = head(text, arrows)?;
    let rest = text[head.len()..].trim_start();
    let arrow = arrow(rest, arrows)?;
    let body = rest[arrow.len()..].trim();
    Some(RuleStart { head, arrow, body })
}

/// What `read` makes of the line, or else of what follows its `1.`, `(2)`, `P3:` or bullet.
pub(super) fn numbered<'a, T>(line: &'a str, read: impl Fn(&'a str) -> Option<T>) -> Option<T> {
    if let Some(found) = read(line) {
        return Some(found);
    } else if let Some(rest) = line.strip_prefix(['*', '+', '-', '•', '·']) {
        return read(rest.trim_start());
    }
    let number = line.strip_prefix(['(', '[', 'P', 'R', 'p', 'r']);
    let number = number.unwrap_or(line);
    let rest = number.trim_start_matches(char::is_numeric);
    let after = rest.trim_start_matches([')', ']', '.', ':', ',']);
    let is_set_off = after.len() < rest.len()
        || line.starts_with(char::is_numeric) && rest.starts_with([' ', '\t', '<']);
    (rest.len() < number.len() && is_set_off).then(|| read(after.trim_start()))?
}

/// The `G:`, `Q1)` or `(a)` before a rule with a usual arrow, and that rule.
pub(super) fn labelled_rule(line: &str) -> Option<(&str, &str)> {
    let text = line.strip_prefix('(').unwrap_or(line);
    let label = Some(name(text, false)).filter(|label| !label.is_empty())?;
    let rest = text[label.len()..].trim_start();
    let rest = rest.strip_prefix([':', ')', '.'])?.trim_start();
    let is_plain = |word: &str| {
        is_short(word) || word.starts_with('<') || word.eq_ignore_ascii_case("grammar")
    };
    (is_plain(rule_start(rest, ARROWS)?.head) || is_plain(label)).then_some((label, rest))
}

/// The `S` of a title such as `G[S]:`, and what follows on its line.
pub(super) fn titled_start(line: &str) -> Option<(&str, &str)> {
    let line = line.strip_prefix("文法").unwrap_or(line).trim_start();
    let numbered = line.strip_prefix('G')?;
    let inside = numbered.trim_start_matches(|c: char| c.is_ascii_digit());
    let inside = inside.strip_prefix(['[', '('])?;
    let start = head(inside, ARROWS)?;
    let rest = inside[start.len()..].strip_prefix([']', ')'])?.trim_start();
    let rest = rest.strip_prefix([':', '=']).unwrap_or(rest);
    Some((unbracketed(start), rest.trim_start()))
}
