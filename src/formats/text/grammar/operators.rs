//! Which bare marks are operators of EBNF, in a file where the same marks may be terminals.

pub(super) const ALL: &str = "()[]{}*+?";

/// Whether the mark that `rest` starts with is placed as an operator.
/// `groups` says that of each open parenthesis.
pub(super) fn is_placed(before: &str, rest: &str, groups: &mut Vec<bool>) -> bool {
    let is_postfix = |text: &str| {
        let after = text.strip_prefix(['*', '+', '?']);
        after.is_some_and(|it| it.is_empty() || it.starts_with([' ', '\t', ')', '|']))
    };
    if rest.starts_with('(') {
        let mut depth = 0;
        let end = rest.char_indices().take(300).find(|&(_, c)| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            depth == 0 || depth == 1 && c == '|'
        });
        groups.push(end.is_some_and(|(at, c)| c == '|' || is_postfix(&rest[at + 1..])));
        groups.ends_with(&[true])
    } else if rest.starts_with(')') {
        groups.pop() == Some(true)
    } else {
        rest.starts_with(['[', ']', '{', '}'])
            || is_postfix(rest)
                && before.ends_with(|c: char| c.is_alphanumeric() || ")>".contains(c))
    }
}
