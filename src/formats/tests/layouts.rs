//! Layouts that one course's program takes, and grammars of whole programming languages.

use super::{assert_reads, assert_refuses, read_with};
use crate::formats::{ReadOptions, Written, doubts_skipping, read, text};
use crate::limits::Budget;
use crate::testing::{self, oracle};

const ORDER: &str = "each move as";

#[test]
fn lists_get_the_keys_that_leave_the_least_unexplained() {
    let moves = "0 a 1\n1 b 2\n2 a 0";
    let fa = |header| format!("fa M {{ {header}; (0, a) -> 1; (1, b) -> 2; (2, a) -> 0 }}");
    for (text, header, told) in [
        ("0 1 2\nab\n0\nMOVES", "final: 0", "`F = {0}`"),
        ("3\nMOVES\n2", "final: 2", "`F = {2}`"),
        ("3\nMOVES\n2\n2\n1", "final: 2 1", "`F = {2, 1}`"),
    ] {
        let notes = [ORDER, told, "starts in"];
        assert_reads("", &text.replace("MOVES", moves), &fa(header), &notes);
    }
    for (text, header) in [
        ("0 1 2\na b\n1\n2\nMOVES", "start: 1; final: 2"),
        ("{a,b};{0,1,2};1;{2}\nMOVES", "start: 1; final: 2"),
        ("0\n2\nMOVES\n0 1 2 ", "final: 2"),
        ("[0,1,2]\n\"ab\"\n0\n[2]\nMOVES", "final: 2"),
        ("(\n{0,1,2},\n{\nMOVES\n},\n0,\n{2}\n)", "final: 2"),
        ("0 ->1 *2\nMOVES", "start: 1; final: 2"),
        ("3\n0\n1\n2\n2\na\nb\n0\n2\nMOVES", "final: 2"),
        ("3\n0 1 2\n2\nab\n3\nMOVES\n0\n1\n2", "final: 2"),
        ("0 # where it begins\n2 # where it stops\nMOVES", "final: 2"),
    ] {
        let notes = [ORDER, "no key"];
        assert_reads("", &text.replace("MOVES", moves), &fa(header), &notes);
    }
    let headed = format!("; Alphabet\nab\n; Transitions\n{moves}\n; Accept states\n2");
    assert_reads("", &headed, &fa("final: 2"), &[ORDER, "starts in"]);
    let ruled = format!("### Final states ###\n2\n### Transitions ###\n{moves}");
    assert_reads("", &ruled, &fa("final: 2"), &[ORDER, "starts in"]);
    let counted = format!("name: loop\nstates = 3\ninitial = 0\nfinal = 2\n;\n{moves}");
    assert_reads("", &counted, &fa("final: 2"), &[ORDER, "skipped"]);
}

#[test]
fn moves_may_share_a_line_or_have_no_separators() {
    let fa = "fa M { final: 1; (0, a) -> 1; (0, b) -> 1; (1, a) -> 0 }";
    for moves in [
        "0a1\n0b1\n1a0",
        "delta = {(0, a, 1), (0, b, 1), (1, a, 0)}",
        "0,a,1; 0,b,1; 1,a,0",
        "0 1 a b\n1 0 a",
        "0 a 1\n0 b 1\n1 a 0\n1 b -1",
    ] {
        assert_reads("", &format!("q0 = 0\nF = {{1}}\n{moves}"), fa, &[ORDER]);
    }
    let range = "q0 = p\nδ(p, 0-9) = q";
    assert_reads("", range, "fa M { (p, \"0-9\") -> q }", &["like a range"]);
}

#[test]
fn a_column_that_may_be_the_empty_word_is_told() {
    let table = "    a  E\n->p  q  q\n *q  -  -";
    let fa = "fa M { final: q; (p, a) -> q; (p, E) -> q }";
    assert_reads("", table, fa, &["`E` as a symbol"]);
}

#[test]
fn sets_may_be_states() {
    let text = "q0 = {p}\nF = {{p, q}}\nδ({p}, a) = {q, p}\nδ({p, q}, b) = {p}";
    assert_reads(
        "",
        text,
        "fa M { final: p_q; (p, a) -> p_q; (p_q, b) -> p }",
        &[],
    );
}

#[test]
fn a_push_may_have_several_columns() {
    let pda = "pda M { stack: Z; final: q; (p, a, Z) -> (p, A Z); (p, b, A) -> (q, ε) }";
    let notes = [ORDER, "no key", "as the empty word", "by final state"];
    for moves in ["p a Z p A Z\np b A q .", "p a Z p A,Z\np b A q \\"] {
        assert_reads("", &format!("p q\na b\nZ A\np\nZ\nq\n{moves}"), pda, &notes);
    }
    let kept = "pda M { stack: Z; final: q; (p, a, Z) -> (q, Z) }";
    let notes = ["starts in", "`q` as final", "by final state"];
    assert_reads("", "δ(p, a, Z) = (q, Z)", kept, &notes);
    let by_stack = "p\nZ\nq\nE\np a Z p AZ\np b A q ε";
    let pda = pda.replace("final:", "accept: empty-stack; final:");
    assert_reads("", by_stack, &pda, &[ORDER, "`accept = empty-stack`"]);
}

#[test]
fn a_turing_machine_has_its_blank_told() {
    let tm = "tm M { blank: \"!\"; final: h; (s, a) -> (s, a, R); (s, \"!\") -> (h, a, S) }";
    let notes = [ORDER, "starts in", "`!` as the blank", "`h` as final"];
    assert_reads("", "s a -- a d s\ns ! -- a n h", tm, &notes);
    let tm = "tm M { final: h; (s, _) -> (t, a, L); (t, _) -> (h, a, S) }";
    let notes = [ORDER, "starts in", "`_` as the blank", "`h` as final"];
    assert_reads("", "s,_,t,a,E\nt,_,h,a,I", tm, &notes);
    let tm = "tm M { final: h; (s, a _) -> (s, a a, R R); (s, _ _) -> (h, _ _, S L) }";
    assert_reads("", "s,a,_>s,a,a,R,R\ns,_,_>h,_,_,N,L", tm, &notes);
}

#[test]
fn prose_that_a_gap_sets_off_is_skipped() {
    let rules = "list -> item list | item; item -> x";
    let text = "list -> item list | item\n\nSingle things:\nitem -> x";
    assert_reads("", text, rules, &["like a heading"]);
    let text = "list -> item list | item\nitem -> x\n\nStill to do:\nloops, calls (later)";
    assert_reads("", text, rules, &["the text below"]);
    assert_refuses(
        "",
        "list -> item list\n\nitem some words\nlist -> item",
        3,
        "not a rule",
    );
    let ruled = "list -> item list | item\n---- Items ----\nitem -> x";
    assert_reads("", ruled, rules, &[]);
    let derived = "S -> aSb | ab\nS => aSb => aabb";
    assert_reads("", derived, "S -> a S b | a b", &["the text below"]);
    let remarked = "S -> aSb | ab (the shortest word)";
    assert_reads("", remarked, "S -> a S b | a b", &["as a comment"]);
}

#[test]
fn prose_about_a_final_state_is_in_doubt() {
    let options = ReadOptions {
        skip_prose: true,
        ..ReadOptions::default()
    };
    let text = "δ(q0, a) = q1\nOnly q1 is final here.";
    let document = read("input", text.into(), &options, &Budget::default()).unwrap();
    assert!(document.warnings.iter().any(doubts_skipping));
}

#[test]
fn long_grammars_have_habits_of_their_own() {
    let rules = "list -> item list | item; item -> x";
    for (text, notes) in [
        (
            "list : item list\n     : item\nitem : x",
            &["each line below"][..],
        ),
        ("list -> item\n    list | item\nitem -> x", &["joined"]),
        ("list -> item list |\nitem\nitem -> x", &["joined"]),
        (
            "! the rules\nG[list]:\nlist -> item list | item\nitem -> x",
            &[],
        ),
        (
            "Terminal: x, y, z\n%%\nlist: item list\nlist: item\nitem: x",
            &[],
        ),
    ] {
        assert_reads("", text, rules, notes);
    }
    assert_reads(
        "",
        "G[<l>]:\n<i> -> x\n<l> -> <i>",
        "start: l; i -> x; l -> i",
        &[],
    );
    let bulleted = "# LIST = 'x' LIST\n| END\n# END = 'y'\n'z'";
    assert_reads(
        "",
        bulleted,
        "LIST -> x LIST | END; END -> y z",
        &["marks before", "joined"],
    );
    let counted = "list 2 item list\nlist 1 item\nitem 3 x + list\nitem 1 x";
    let rules = "list -> item list | item; item -> x + list | x";
    assert_reads("", counted, rules, &["no arrows", "lengths"]);
    let doubled = "list -> item list || item\nitem -> x + list || x";
    assert_reads("", doubled, rules, &["dividing"]);
    let tokens = "CALL -> NAME LP ARGS RP\nARGS -> NAME";
    let rules = r#"CALL -> "NAME" "LP" ARGS "RP"; ARGS -> "NAME""#;
    assert_reads("", tokens, rules, &["in capitals"]);
    let accented = read_with("", "list -> cafe\u{301} list | x").unwrap();
    assert_eq!(accented.items[0].alphabet().len(), 2);
    assert_reads("", "NS -> aNA\nNA -> b", "NS -> a NA; NA -> b", &[]);
}

#[test]
fn generated_grammars_are_read_or_told() {
    let joined = "one = x,two\ntwo = x,three\nthree = x,four\nfour = x,one\nfour = y";
    let rules = "one -> x two; two -> x three; three -> x four; four -> x one | y";
    assert_reads("", joined, rules, &["only joining"]);
    let document = read_with("", "10 ::= 1 11\n11 ::= 2 10\n11 ::= 3").unwrap();
    assert_eq!(document.items[0].alphabet().len(), 3);
    let rules = "S -> b A; A -> a; a -> c";
    assert_reads("", "S->bA\nA->a\na->c", rules, &["others are capitals"]);
    let goal = "<program> -> x\n<main goal> -> <program> y";
    let rules = "start: <main goal>; program -> x; <main goal> -> program y";
    assert_reads("", goal, rules, &["for the start symbol"]);
    let rules = "S -> [ a - z ] S | _ S | ε";
    assert_reads("", "S->[a-z]S|_S|ε", rules, &["like a range"]);
    let declared = "T = {'x', '(', 'y', 'z'}\n<s> -> '(' ('y' | 'z') | 'x'";
    let document = read_with("--from=text", declared).unwrap();
    assert_eq!(oracle::words(&document.items[0], 3).len(), 3);
}

#[test]
fn ebnf_needs_no_quotes_where_no_language_would_look_so() {
    for (text, model) in [
        (
            "list -> item+ ;\nitem -> ( list? ) | x",
            r#"list -> item+ ";"; item -> "(" list? ")" | x"#,
        ),
        (
            "<l> ::= <i> { , <i> }\n<i> ::= x | ( <l> )",
            r#"l -> i ("," i)*; i -> x | "(" l ")""#,
        ),
        (
            "<l> ::= x { (+ | -) x } [ y ]",
            r#"l -> x (("+" | "-") x)* y?"#,
        ),
        (
            "list : item (comma item)*\nitem : x (y x)?",
            "list -> item (comma item)*; item -> x (y x)?",
        ),
    ] {
        let document = read_with("", text).unwrap();
        let model = read_with("", format!("ebnf G {{ {model} }}")).unwrap();
        let words = |item| oracle::words(item, 5);
        assert_eq!(words(&document.items[0]), words(&model.items[0]), "{text}");
        assert!(document.warnings[0].message().contains("EBNF"), "{text}");
    }
}

#[test]
fn a_start_symbol_that_does_not_reach_s_is_written_out() {
    let rules = "A -> \"a b\"; S -> A";
    let item = testing::grammar(rules).into();
    let Written { text, .. } = text::write(&item, &Budget::default()).unwrap();
    assert_reads("", &text, rules, &[]);
}
