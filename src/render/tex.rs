//! Any text as LaTeX that plain `pdflatex` sets, with only the Computer Modern and AMS fonts. Chinese
//! stays as it is, for `xelatex`.

use crate::ir::Symbols;

/// The maths for each character that has some, after the character itself.
const MATHS: &str = r"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ϑ\vartheta ι\iota
    κ\kappa λ\lambda μ\mu µ\mu ν\nu ξ\xi οo π\pi ρ\rho σ\sigma ς\varsigma τ\tau υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi
    ω\omega Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega Α\mathrm{A} Β\mathrm{B}
    Ε\mathrm{E} Ζ\mathrm{Z} Η\mathrm{H} Ι\mathrm{I} Κ\mathrm{K} Μ\mathrm{M} Ν\mathrm{N} Ο\mathrm{O} Ρ\mathrm{P}
    Τ\mathrm{T} Χ\mathrm{X} →\to ←\gets ↔\leftrightarrow ⇒\Rightarrow ⇔\Leftrightarrow ↑\uparrow ↓\downarrow …\ldots
    ·\cdot •\bullet ∘\circ ×\times ÷\div ±\pm −- ∗\ast ¬\neg ∧\wedge ∨\vee ∩\cap ∪\cup ∅\emptyset ∈\in ∀\forall
    ∃\exists ≤\leq ≥\geq ≠\neq ≡\equiv ⊂\subset ⊆\subseteq ⊢\vdash ⊣\dashv ⊤\top ⊥\bot ⊔\sqcup ␣\sqcup ⊕\oplus
    ⊗\otimes ∞\infty ⟨\langle ⟩\rangle ▷\triangleright ◁\triangleleft △\triangle ◇\diamond ♯\sharp †\dagger ′'
    □\square ₀_0 ₁_1 ₂_2 ₃_3 ₄_4 ₅_5 ₆_6 ₇_7 ₈_8 ₉_9 ⁰^0 ¹^1 ²^2 ³^3 ⁿ^n";

/// Each accent's command, the letters that carry it, and those letters bare.
const ACCENTS: [(&str, &str, &str); 7] = [
    ("'", "áéíóúýćńśźÁÉÍÓÚÝ", "aeiouycnszAEIOUY"),
    ("`", "àèìòùÀÈÌÒÙ", "aeiouAEIOU"),
    ("^", "âêîôûÂÊÎÔÛ", "aeiouAEIOU"),
    ("\"", "äëïöüÿÄËÏÖÜ", "aeiouyAEIOU"),
    ("~", "ãñõÃÑÕ", "anoANO"),
    ("v", "čěňřšžČŠŽ", "cenrszCSZ"),
    ("c", "çşÇŞ", "csCS"),
];
const LETTERS: [(char, &str); 7] = [
    ('ß', "ss"),
    ('æ', "ae"),
    ('Æ', "AE"),
    ('ø', "o"),
    ('Ø', "O"),
    ('å', "aa"),
    ('Å', "AA"),
];

/// A unified ideograph, or a common mark of punctuation.
pub(super) fn is_chinese(c: char) -> bool {
    ('\u{4e00}'..='\u{9fff}').contains(&c) || "，。、；：？！（）《》「」".contains(c)
}

/// The LaTeX for `c` in typewriter text, and how many cells it takes. What the fonts lack shows as
/// its code point.
fn character(c: char) -> (String, usize) {
    if c.is_ascii_alphanumeric() || " ()+,./:;=@<>|".contains(c) {
        return (c.to_string(), 1);
    }
    if is_chinese(c) {
        return (c.to_string(), 2);
    }
    if "#%&".contains(c) {
        return (format!("\\{c}"), 1);
    }
    if c.is_ascii_graphic() {
        // The braces keep ligatures from forming, and `\\` from taking `[` or `*` for its own.
        let safe = "*-[]!?'".contains(c);
        return (
            if safe {
                format!("{{{c}}}")
            } else {
                format!("\\symbol{{{}}}", u32::from(c))
            },
            1,
        );
    }
    if c == '–' {
        // Typewriter type has no dash.
        return ("\\textrm{--}".to_owned(), 1);
    }
    if let Some(maths) = MATHS
        .split_ascii_whitespace()
        .find_map(|entry| entry.strip_prefix(c))
    {
        return (format!("${maths}$"), 2);
    }
    for (accent, letters, bare) in ACCENTS {
        if let Some((_, letter)) = letters
            .chars()
            .zip(bare.chars())
            .find(|&(accented, _)| accented == c)
        {
            return (format!("\\{accent}{{{letter}}}"), 1);
        }
    }
    if let Some((_, command)) = LETTERS.iter().find(|&&(letter, _)| letter == c) {
        return (format!("\\{command}{{}}"), 1);
    }
    let code = format!("<U+{:04X}>", u32::from(c));
    let cells = code.len();
    (code, cells)
}

pub(super) fn cells(text: &str) -> usize {
    text.chars()
        .map(|c| if c.is_ascii() { 1 } else { character(c).1 })
        .sum()
}

/// `text` for a place where the font is already `\ttfamily`.
pub(super) fn escaped(text: &str) -> String {
    text.chars().map(|c| character(c).0).collect()
}

/// A terminal, for maths mode.
pub(super) fn literal(text: &str) -> String {
    format!("\\texttt{{{}}}", escaped(text))
}

/// Sentences, with their `quoted` parts in typewriter type.
pub(super) fn prose(text: &str) -> String {
    let roman = |c: char| match c {
        '\n' => " ".to_owned(),
        '-' | '\'' => c.to_string(),
        // Roman type has other signs in these places.
        '<' | '>' | '|' | '\\' | '{' | '}' | '_' | '^' | '~' | '"' | '`' | '$' => {
            literal(&c.to_string())
        }
        _ if character(c).0.starts_with('<') => literal(&c.to_string()),
        _ => character(c).0,
    };
    let part = |(place, part): (usize, &str)| match place % 2 {
        1 => literal(part),
        _ => {
            let pieces = part
                .split("->")
                .map(|it| String::from_iter(it.chars().map(roman)));
            Vec::from_iter(pieces).join("$\\to$").replace("--", "-{}-")
        }
    };
    text.split('`').enumerate().map(part).collect()
}

/// Like `variable`, but `S_1` keeps its mark if there is an `S1` too.
pub(super) fn variable_among(name: &str, symbols: &Symbols) -> String {
    match symbols.find(&name.replacen('_', "", 1), true) {
        Some(_) if name.contains('_') && name.ends_with(|c: char| c.is_ascii_digit()) => {
            in_one_line(name)
        }
        _ => variable(name),
    }
}

/// A nonterminal or a state, for maths mode: `q0` is q₀, `T_a` is Tₐ and `A'` is A′.
pub(super) fn variable(name: &str) -> String {
    let triple = name.strip_prefix('[').and_then(|it| it.strip_suffix(']'));
    if let Some(parts) = triple.filter(|parts| parts.contains(' ') && !parts.contains('[')) {
        let parts = Vec::from_iter(parts.split(' ').map(variable));
        return format!("{{[{}]}}", parts.join("\\;"));
    }
    let unprimed = name.trim_end_matches('\'');
    let is_word = |it: &str| !it.is_empty() && it.chars().all(|c| c.is_alphanumeric());
    match unprimed.split_once('_') {
        // `left_side` is two words.
        Some((stem, index))
            if is_word(stem)
                && is_word(index)
                && (stem.len() == 1 || index.len() <= 2 || stem.ends_with(is_chinese)) =>
        {
            let is_plain = index.len() == 1 || index.bytes().all(|it| it.is_ascii_digit());
            let index = if is_plain {
                index.to_owned()
            } else {
                in_one_line(index)
            };
            format!(
                "{{{}}}_{{{index}}}{}",
                in_one_line(stem),
                &name[unprimed.len()..]
            )
        }
        _ => in_one_line(name),
    }
}

/// Only digits after a single letter, or after Chinese, are lowered.
fn in_one_line(name: &str) -> String {
    let unprimed = name.trim_end_matches('\'');
    let stem = unprimed.trim_end_matches(|c: char| c.is_ascii_digit());
    let index = &unprimed[stem.len()..];
    let primes = &name[unprimed.len()..];
    let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-';
    match stem.as_bytes() {
        [letter] if letter.is_ascii_alphabetic() && index.is_empty() => name.to_owned(),
        [letter] if letter.is_ascii_alphabetic() => format!("{stem}_{{{index}}}{primes}"),
        // xeCJK puts a space after Chinese, and one name would look like two.
        _ if stem.ends_with(is_chinese) && stem != name => {
            format!("{{{}}}_{{{index}}}{primes}", in_one_line(stem))
        }
        [_, ..] if stem.chars().all(is_plain) => {
            format!(
                "\\textit{{{}}}{primes}",
                unprimed.replace('_', "\\_").replace('-', "{-}")
            )
        }
        _ => format!("\\texttt{{\\slshape {}}}", escaped(name)),
    }
}
