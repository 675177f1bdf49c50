//! What NLTK takes for a name.

/// NLTK 3.10's `\w`, which is Unicode's: it has combining marks, and no digits such as `²`.
pub(super) fn is_word_character(c: char) -> bool {
    regex_syntax::is_word_character(c)
}

/// Earlier versions of NLTK take every kind of digit.
pub(super) fn starts_name(c: char) -> bool {
    is_word_character(c) || c.is_alphanumeric() || c == '/'
}

pub(super) fn continues_name(c: char) -> bool {
    starts_name(c) || matches!(c, '^' | '<' | '>' | '-')
}
