//! Evens out what word processors, input methods and LaTeX do to punctuation, and blanks comments.

use super::line;
use super::vocabulary::{ARROWS, LATEX};
use crate::diagnostics::Source;
use rustc_hash::FxHashSet;

/// The plain spelling of a look-alike.
pub(super) fn plain(c: char) -> Option<&'static str> {
    const ASCII: &str = r##"!"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\]^_`abcdefghijklmnopqrstuvwxyz{|}~"##;
    Some(match c {
        '！'..='～' => &ASCII[c as usize - '！' as usize..][..1],
        '₀'..='₉' => &"0123456789"[c as usize - '₀' as usize..][..1],
        // The last two are the arrows of Word's symbol fonts.
        '⟶' | '➔' | '➜' | '➝' | '➞' | '⇾' | '⭢' | '🡢' | '🡪' | '↦' | '￫' | '⇒' | '⟹'
        | '\u{f0ae}' | '\u{f0e0}' => "→",
        '‐' | '‑' | '‒' | '–' | '—' | '―' | '−' | '─' => "-",
        '∣' | '│' | '丨' | '¦' | 'ǀ' => "|",
        '⟨' | '〈' | '\u{2329}' | '‹' => "<",
        '⟩' | '〉' | '\u{232a}' | '›' => ">",
        '‘' | '’' | '′' | '´' | 'ʹ' => "'",
        '″' => "''",
        '“' | '”' => "\"",
        '∷' => "::",
        '≔' => ":=",
        '⩴' => "::=",
        '∗' => "*",
        '…' => "...",
        '、' => ",",
        'ϵ' | 'ɛ' | '∊' | '϶' | '\u{f065}' | '𝜀' | '𝜖' | '𝛆' => "ε",
        '𝜆' => "λ",
        '𝛿' => "δ",
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}' => "",
        '\u{85}' | '\u{2028}' | '\u{2029}' => "\n",
        _ if c.is_whitespace() && !c.is_ascii() => " ",
        _ => return None,
    })
}

/// The source with look-alikes spelt plainly, but for those that stand alone between plain quotes.
pub(super) fn folded(source: &Source) -> Source {
    let text = source.text();
    if text.is_ascii() {
        return source.clone();
    }
    let mut out = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        let after = &text[at + c.len_utf8()..];
        let is_quoted = |quote| text[..at].ends_with(quote) && after.starts_with(quote);
        match plain(c) {
            Some(spelling)
                if !(is_quoted('"') || is_quoted('\'')) || matches!(spelling, "'" | "|" | "→") =>
            {
                out += spelling
            }
            _ => out.push(c),
        }
    }
    Source::new(source.name(), out)
}

/// The name of the command that `text`, which follows a backslash, starts with.
pub(super) fn command(text: &str) -> &str {
    let letters = text.bytes().take_while(u8::is_ascii_alphabetic).count();
    let first = text.chars().next().filter(|&c| c != '\n');
    &text[..letters.max(first.map_or(0, char::len_utf8))]
}

/// The source without its markup, if its first arrow is LaTeX's. A command that is not known stays.
pub(super) fn without_latex(source: &Source) -> Option<Source> {
    let mut rest = source.text();
    let signs = LATEX.iter().take_while(|known| known.1 != "|");
    let is_sign = |name| signs.clone().any(|known| known.0 == name);
    let mut commands = rest.match_indices('\\');
    let first = commands
        .find(|(at, _)| is_sign(command(&rest[at + 1..])))?
        .0;
    if ARROWS.iter().any(|arrow| rest[..first].contains(arrow)) {
        return None;
    }
    let mut out = String::with_capacity(rest.len());
    while let Some(at) = rest.find(['\\', '$', '&', '{', '}', '^', '~', '%']) {
        out += &rest[..at];
        let mark = &rest[at..=at];
        rest = &rest[at + 1..];
        let name = if mark == "\\" { command(rest) } else { "" };
        rest = &rest[name.len()..];
        let skipped = match (mark, name) {
            ("%", _) | (_, "documentclass" | "usepackage") => rest.find('\n'),
            (_, "begin" | "end") => rest.find(['}', '\n']),
            _ => Some(0),
        };
        match LATEX.iter().find(|known| known.0 == name) {
            // A line of LaTeX may hold several of the page.
            Some(("\\", _))
                if rest
                    .trim_start_matches([' ', '\t'])
                    .starts_with(|c| !matches!(c, '\n' | '%')) =>
            {
                out.push(';')
            }
            Some((_, plain)) => out += plain,
            None if mark == "~" => out.push(' '),
            None if mark == "\\" && skipped == Some(0) => out.extend([mark, name]),
            None => rest = &rest[skipped.unwrap_or(rest.len())..],
        }
    }
    Some(Source::new(source.name(), out + rest))
}

/// The source with `p_q` for `{p, q}`, if moves start from such sets, as those of the subset construction do.
pub(super) fn without_sets(source: &Source) -> Option<Source> {
    let text = source.text();
    let set = |at: usize| {
        let inside = &text[at + 1..];
        let inside = &inside[..inside.find(['{', '}', '\n'])?];
        let mut members: Vec<&str> = line::words(inside).collect();
        members.sort_unstable();
        let rest = text[at + 1 + inside.len()..].strip_prefix('}')?;
        let are_names = !members.is_empty() && members.iter().all(|it| line::is_name(it));
        are_names.then(|| (at, members.join("_"), rest))
    };
    let sets = || text.match_indices('{').filter_map(|(at, _)| set(at));
    let starts_move = |(at, _, rest): &(usize, String, &str)| {
        let after = rest.trim_start_matches([' ', '\t']);
        match text[..*at].trim_end_matches(' ').chars().next_back() {
            Some('(') => after.starts_with(',') && !after[1..].trim_start().starts_with('{'),
            Some('\n') | None => after
                .trim_start_matches([',', ' '])
                .starts_with(line::is_name_character),
            _ => false,
        }
    };
    let states: FxHashSet<String> = sets().filter(starts_move).map(|it| it.1).collect();
    (states.len() > 1).then_some(())?;
    let mut out = String::with_capacity(text.len());
    let mut done = 0;
    for (at, name, rest) in sets().filter(|it| states.contains(&it.1)) {
        out.extend([&text[done..at], &name]);
        done = text.len() - rest.len();
    }
    Some(Source::new(source.name(), out + &text[done..]))
}

/// The text with spaces for its `//` and `/* */` comments, so that places stay the same.
pub(super) fn without_comments(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    let mut in_block = false;
    for line in text.split('\n') {
        let mut rest = line;
        while !rest.is_empty() {
            let (kept, comment) = if in_block {
                (0, rest)
            } else {
                next_comment(rest, rest.len() == line.len())
            };
            let closed = comment
                .match_indices(if comment.starts_with("(*") && !in_block {
                    "*)"
                } else {
                    "*/"
                })
                .map(|(at, _)| at + 2)
                .find(|&end| in_block || end >= 4);
            let is_block = in_block || comment.starts_with("/*") || comment.starts_with("(*");
            let length = closed.filter(|_| is_block).unwrap_or(comment.len());
            in_block = is_block && closed.is_none();
            out += &rest[..kept];
            out.extend(std::iter::repeat_n(' ', length));
            rest = &comment[length..];
        }
        out.push('\n');
    }
    out.pop();
    out
}

/// The length of `line` before its first comment, and the rest.
fn next_comment(line: &str, is_whole: bool) -> (usize, &str) {
    if is_whole && line.trim_start().starts_with('#') {
        return (line.len(), "");
    } else if is_whole
        && ["//", "/*", "```"]
            .iter()
            .any(|mark| line.trim_start().starts_with(mark))
    {
        let indent = line.len() - line.trim_start().len();
        return (indent, &line[indent..]);
    }
    let (mut in_quotes, mut escaped, mut may_close) = (false, false, true);
    for (at, byte) in line.bytes().enumerate() {
        in_quotes ^= byte == b'"'
            && !escaped
            && (in_quotes || !(line[..at].ends_with('\'') && line[at + 1..].starts_with('\'')));
        escaped = byte == b'\\' && !escaped;
        if !matches!(byte, b'/' | b'(') || in_quotes {
            continue;
        }
        let (before, rest) = line.split_at(at);
        let is_comment = if let Some(after) = rest.strip_prefix("//") {
            // In `Op -> / | //` the slashes are an alternative.
            let opens_alternative = before.trim_end().ends_with(['|', '>', '→', '=']);
            let is_alternative =
                opens_alternative && after.trim_start().chars().next().is_none_or(|c| c == '|');
            let is_quoted = before.ends_with('\'') && after.starts_with('\'');
            !(is_alternative || is_quoted)
        } else if rest.starts_with("/*") && may_close && !before.ends_with('\'') {
            may_close = rest[2..].contains("*/");
            may_close
        } else if let Some(after) = rest.strip_prefix("(* ").filter(|_| may_close) {
            let words = after.split_once("*)").map(|it| it.0);
            may_close = words.is_some_and(|it| it.split(' ').any(line::is_prose));
            may_close
        } else {
            false
        };
        if is_comment {
            return (at, rest);
        }
    }
    (line.len(), &line[line.len()..])
}
