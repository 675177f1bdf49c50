//! Kinds of file that people save, and that a reader could take for something else.

use super::{assert_reads, assert_refuses, read_with};
use crate::formats::{ReadOptions, read};
use crate::limits::Budget;
use crate::lint;

#[test]
fn a_bar_may_be_layout_or_a_terminal() {
    let lined_up = "args:\n  | arg\n  | arg args\narg:\n  | p\n  | q";
    let rules = "args -> arg | arg args; arg -> p | q";
    assert_reads("", lined_up, rules, &["Yacc would mean"]);
    let recursive = "args:\n  | args arg";
    assert_reads("", recursive, "args -> ε | args arg", &[]);
    assert_reads("", "opt: /* empty */\n  | x", "opt -> ε | x", &[]);
    let unlike_the_rest = "S ->\n | a A\nA -> b | c";
    let rules = "S -> ε | a A; A -> b | c";
    assert_reads("", unlike_the_rest, rules, &["nothing in it"]);

    let logic = "<b> -> v <r>\n<r> -> <o> v <r> | $\n<o> -> && | ||";
    let rules = r#"b -> v r; r -> o v r | ε; o -> "&&" | "||""#;
    assert_reads("", logic, rules, &["`||`", "`$` as the empty word"]);
    let rules = r#"S -> x B; B -> & | "|" | @"#;
    assert_reads(
        "",
        "S->xB\nB->&\nB->|\nB->@",
        rules,
        &["`|` as a terminal", "`@`"],
    );
    assert_reads("", "O -> + | | | -", "O -> + | ε | -", &["nothing in it"]);
}

#[test]
fn what_other_programs_mean_by_quotes_is_told() {
    let empty = "S ::= 'a' R\nR ::= 'b' R | '\\L'";
    assert_reads("", empty, "S -> a R; R -> b R | ε", &["as the empty word"]);
    let rules = r#"S -> a R; R -> b R | "\\epsilon""#;
    assert_reads(
        "",
        &empty.replace('L', "epsilon"),
        rules,
        &["as it is quoted"],
    );
    let pattern = "Line = \"x\" End\nEnd = #\"y\" | eps";
    assert_reads(
        "",
        pattern,
        r##"Line -> x End; End -> "#" y | ε"##,
        &["two terminals"],
    );
    // Its one line that is no comment is no regular expression.
    let bulleted = "# S = 'a' S\n| 'b'";
    assert!(
        read(
            "g",
            bulleted.into(),
            &ReadOptions::default(),
            &Budget::default()
        )
        .is_err()
    );
}

#[test]
fn rules_that_merge_are_told() {
    assert_reads(
        "",
        "A->k\nA->\"k\"\nA->'k'",
        "A -> k",
        &["only in their quotes"],
    );
}

#[test]
fn marks_that_may_be_no_terminals_are_told() {
    assert_reads(
        "",
        "v -> \"a\".v | \"b\"",
        "v -> a v | b",
        &["only joining"],
    );
    assert_reads(
        "",
        "v -> \"a\".v v | \"b\"",
        "v -> a . v v | b",
        &["others have quotes"],
    );
    assert_reads(
        "",
        "<s> -> go #emit",
        "s -> go # emit",
        &["`#` and the words", "each word"],
    );
    let numbered = "T -> [ INT10 ] item\nitem -> x";
    let rules = "T -> [ \"INT10\" ] item; item -> x";
    assert_reads("", numbered, rules, &["in capitals", "brackets"]);
}

#[test]
fn a_mark_may_end_the_rules() {
    assert_reads("", "S -> aSb | ab.", "S -> a S b | a b", &["end of a rule"]);
    let rules = "S -> a A; A -> b .";
    assert_reads("", "S->aA\nA->b.", rules, &["does not end every rule"]);
    let starred = "sum -> n more *\nmore -> plus n more | *\n#";
    let rules = "sum -> n more; more -> plus n more | ε";
    assert_reads("", starred, rules, &["`*` as the end of a rule"]);
}

#[test]
fn a_word_among_letters_is_in_doubt() {
    assert_reads(
        "",
        "S -> 0S1 | vide",
        "S -> 0 S 1 | ε",
        &["`vide` as the empty word"],
    );
    let rules = "S -> 0 S 1 | t o m t";
    assert_reads("", "S -> 0S1 | tomt", rules, &["looks like a word"]);
    assert_reads("", "S -> 0S1 | abc", "S -> 0 S 1 | a b c", &[]);
    assert_refuses("", "S -> 0S1 | epsilon 2", 1, "beside other symbols");
    let sums = "E->E+F|F\nF->(E)|id\nF->FE";
    let rules = "E -> E + F | F; F -> ( E ) | id | F E";
    assert_reads("", sums, rules, &["`id` as one terminal"]);
    assert_reads("--notation=compact", sums, &rules.replace("id", "i d"), &[]);
}

#[test]
fn a_doubtful_mark_under_several_heads_is_the_empty_word() {
    let rules = "S -> a A | ε; A -> b S | ε";
    assert_reads("", "S->aA|!\nA->bS|!", rules, &["`!` as the empty word"]);
    assert_reads("", "S->aA|e\nA->bS|e", rules, &["`e` as the empty word"]);
    let words = "one -> x two | null\ntwo -> x six | null\nsix -> x one | null";
    let meant = words.replace('\n', "; ").replace("null", "ε");
    assert_reads("", words, &meant, &["`null` as the empty word"]);
    assert_reads("", "S->aS|-1", "S -> a S | - 1", &[]);
    assert_reads(
        "",
        "S->dA|e\nA->e",
        "S -> d A | e; A -> e",
        &["`e` as a terminal"],
    );
}

#[test]
fn a_range_may_be_in_any_script() {
    let document = read_with("", "<буква> ::= 'а' | ... | 'я'").unwrap();
    assert_eq!(document.items[0].len(), 32);
    assert_reads("", "<d> ::= 1 | ...", "d -> 1 | \"...\"", &["range"]);
}

#[test]
fn bnf_has_comments_and_quotes_of_its_own() {
    let rules = "n -> 1 n | 0";
    assert_reads(
        "",
        "<n> ::= \"1\" <n> | \"0\" ; ones, then zero",
        rules,
        &["as a comment"],
    );
    assert_reads(
        "",
        "<n> ::= \"1\" <n>\n; the end\n<n> ::= \"0\"",
        rules,
        &[],
    );
    assert_reads("", "<n> ::= `1' <n> | ``0''", rules, &[]);
    assert_reads("", "<n> ::= 1 <n> (* another *) | 0", rules, &[]);
    let of_itself = "<def> ::= <id>\n   <id> \"::=\" <id>\n<id> ::= \"x\"";
    assert_reads(
        "",
        of_itself,
        r#"def -> id id "::=" id; id -> x"#,
        &["joined"],
    );
}

#[test]
fn bare_brackets_beside_quoted_marks_are_ebnf() {
    let sums = "<s> ::= <t> {'*' <t>}\n<t> ::= ['~'] ('0' | '1')+";
    let document = read_with("--from=text", sums).unwrap();
    let model = read_with("", r#"ebnf G { s -> t ("*" t)*; t -> "~"? (0 | 1)+ }"#).unwrap();
    let words = |item| crate::testing::oracle::words(item, 4);
    assert_eq!(words(&document.items[0]), words(&model.items[0]));
    let detected = read_with("", sums).unwrap();
    assert_eq!(words(&detected.items[0]), words(&model.items[0]));
    assert!(document.warnings[0].message().contains("EBNF"));
    assert_refuses("", "<n> ::= '-' [0-9]", 1, "class of characters");
}

#[test]
fn a_symbol_with_no_rules_gets_no_advice_about_recursion() {
    let advice = |text| {
        let document = read_with("", text).unwrap();
        let lints = lint::all(&document, &Budget::default());
        lints
            .iter()
            .flat_map(|it| it.help_lines())
            .cloned()
            .collect::<String>()
    };
    for text in [
        "% start S\nS -> N V\nN -> cats\nV -> purr",
        "S->aA|c\nA->bB",
    ] {
        let advice = advice(text);
        assert!(
            advice.contains("in quotes") && !advice.contains("recursion"),
            "{advice}"
        );
    }
    assert!(advice("S->aS|BS").contains("recursion"));
}

#[test]
fn two_rules_on_a_line_are_not_one() {
    assert_reads("", "A > xA - A>y", "A -> x A | y", &[]);
    assert_refuses("", "A > xA A>y", 1, "arrow inside a body");
}

#[test]
fn latex_is_read_without_its_markup() {
    let rules = "S -> 0 S 1 | A_1; A_1 -> # | ε";
    for text in [
        r"$S \to 0S1 \mid A_1$ \\ $A_1 \to \# \mid \varepsilon$",
        "\\begin{align*}\nS &\\rightarrow 0S1 \\,|\\, A_{1} \\\\ % first\nA_{1} &\\to \\texttt{\\#} \\mid \\epsilon\n\\end{align*}",
    ] {
        assert_reads("--notation=compact", text, rules, &[]);
    }
    let moves = r"$\delta(p, a) = \{p, q\}$";
    assert_reads("", moves, "fa M { (p, a) -> p | q }", &["starts in"]);
}

#[test]
fn brackets_may_enclose_names() {
    let rules = "S -> <(pXq)>; <(pXq)> -> 0 <(pXq)> 1 | 2";
    assert_reads("", "S -> (pXq)\n(pXq) -> 0(pXq)1 | 2", rules, &[]);
    let boxed = "#Terminais\n[ x ]\n#Variaveis\n[ B ]\n[ A ]\n#Inicial\n[ A ]\n#Regras\n[ B ] > [ x ]\n[ A ] > [ x ] [ B ]";
    assert_reads(
        "",
        boxed,
        "start: A; B -> x; A -> x B",
        &["skipped", "start symbol"],
    );
}

#[test]
fn rules_need_no_arrow() {
    let rules = "L -> L & M | M; M -> v";
    assert_reads("", "L L&M\nL M\nM v", rules, &["no arrows"]);
    assert_reads(
        "",
        "L L&M\n# The other rules:\nL M\nM v",
        rules,
        &["no arrows"],
    );
    let weighted = "1 Root go Dir\n1 Root stop\n1 Dir up";
    assert_reads(
        "",
        weighted,
        "Root -> go Dir | stop; Dir -> up",
        &["no arrows"],
    );
    let spaced = "a b\nS A B\nS AB b\nA a  SA\nB b";
    let notes = ["no arrows", "skipped", "dividing"];
    assert_reads("", spaced, "S -> A B | b; A -> a | S A; B -> b", &notes);
    let counted = "2\nS A\n2\na b\nS\n3\nS aA\nA bS\nA e";
    let notes = [
        "no arrows",
        "skipped",
        "start symbol",
        "`e` as the empty word",
    ];
    assert_reads("", counted, "S -> a A; A -> b S | ε", &notes);
}

#[test]
fn spaces_divide_alternatives_only_where_the_rules_could_never_end() {
    let rules = "L -> L & M | M; M -> ( L ) | v";
    assert_reads("", "L -> L&M M\nM -> (L) v", rules, &["dividing"]);
    assert_reads("", "L -> L & M\nM -> v", "L -> L & M; M -> v", &[]);
    assert_reads("", "L -> (M) M\nM -> v", "L -> ( M ) M; M -> v", &[]);
}

#[test]
fn words_to_test_may_follow_the_rules() {
    assert_reads(
        "",
        "S->aSb|c\n2\naacbb\nab",
        "S -> a S b | c",
        &["words to test"],
    );
    assert_reads(
        "",
        "S->aSb|c\nstring: acb",
        "S -> a S b | c",
        &["words to test"],
    );
    assert_refuses("", "S->aSb|c\naSc", 2, "not a rule");
}

#[test]
fn prose_is_skipped_only_if_asked_and_then_told_line_by_line() {
    let answer = "Here is exercise 4:\n\nS -> 0S1 | A\nThe middle comes next.\nA -> 2\n\nWith each use of S -> 0S1 both sides grow.";
    assert_refuses("", answer, 4, "not a rule");
    let options = ReadOptions {
        skip_prose: true,
        ..ReadOptions::default()
    };
    let skipping = |text: &str| read("input", text.into(), &options, &Budget::default());
    let document = skipping(answer).unwrap();
    assert_eq!(document.items[0].len(), 3);
    let skipped = document
        .warnings
        .iter()
        .map(|note| note.labels()[0].start.line);
    assert_eq!(Vec::from_iter(skipped), [1, 4, 7]);
    assert!(
        document.warnings[1]
            .message()
            .contains("The middle comes next.")
    );
    let machine = skipping("δ(p, a) = q\nThen we are done.\nF = {q}").unwrap();
    assert_eq!(machine.items[0].len(), 1);
    for broken in ["A  b | c", "aB -> ab", "<item> one", "A bcde"] {
        assert!(
            skipping(&format!("S -> aA\n{broken}\nA -> c")).is_err(),
            "{broken}"
        );
    }
}

#[test]
fn json_that_starts_with_a_comment_is_told_so() {
    for comment in ["// saved", "/* two\nlines */", "# saved"] {
        let text = format!("{comment}\n{{\n  \"version\": 1, \"items\": []\n}}");
        assert_refuses("", text, 1, "starts with a comment");
    }
}
