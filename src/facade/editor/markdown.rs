//! Markdown in which the user's text stays text.

fn longest_run_of_backticks(text: &str) -> usize {
    text.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}

pub(super) fn code(text: &str) -> String {
    let text = text.replace(['\n', '\r'], " ");
    let run = longest_run_of_backticks(&text);
    let fence = "`".repeat(run + 1);
    let pad = if run > 0 { " " } else { "" };
    format!("{fence}{pad}{text}{pad}{fence}")
}

pub(super) fn block(text: &str) -> String {
    let fence = "`".repeat(longest_run_of_backticks(text).max(2) + 1);
    format!("{fence}auto\n{text}\n{fence}")
}

/// A doc comment keeps its paragraphs and what it has in backticks. Nothing else in it is markup.
pub(super) fn prose(doc: &str) -> String {
    let lines: Vec<String> = doc.lines().map(|it| line(it.trim())).collect();
    lines.join("\n")
}

fn line(mut rest: &str) -> String {
    let mut line = String::new();
    while let Some(c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        let quoted = (c == '`').then(|| rest.split_once('`')).flatten();
        match quoted {
            // Two spans with nothing between them would read as one longer fence.
            Some((inside, after)) if !inside.is_empty() && !line.ends_with('`') => {
                line += &code(inside);
                rest = after;
            }
            _ if "\\`*_[]<>#|~&".contains(c) || line.is_empty() && "-+=".contains(c) => {
                line.extend(['\\', c])
            }
            _ => line.push(c),
        }
    }
    line
}
