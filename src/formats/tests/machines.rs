//! Machines in course notation: each order of fields, each kind of machine, and lines with no key.

use super::{assert_reads, assert_refuses, read_with};
use crate::lint;

const PDA_MOVES: &str = "(p, a, Z) -> (p, A Z); (p, b, A) -> (q, ε); (q, ε, Z) -> (qf, Z)";

#[test]
fn a_pda_is_read_in_each_order() {
    let pda = format!("pda M {{ stack: Z; final: qf; {PDA_MOVES} }}");
    for (text, order) in [
        (
            "p -> p a,Z/AZ\np -> q b,A/ε\nq -> qf ε,Z/Z",
            "state -> next read pop push",
        ),
        (
            "p -> p : a, Z -> A Z\np -> q : b, A -> ε\nq -> qf : ε, Z -> Z",
            "state -> next read",
        ),
        (
            "p, a, Z -> AZ, p\np, b, A -> ε, q\nq, ε, Z -> Z, qf",
            "-> push next",
        ),
        (
            "p a Z p AZ\np b A q ε\nq ε Z qf Z",
            "state read pop next push",
        ),
        (
            "p,a,Z,AZ,p\np,b,A,,q\nq,,Z,Z,qf",
            "state read pop push next",
        ),
        (
            "((p,a,Z),(p,AZ))\n((p,b,A),(q,ε))\n((q,ε,Z),(qf,Z))",
            "state read pop next push",
        ),
    ] {
        assert_reads(
            "",
            text,
            &pda,
            &[order, "starts in", "by its name", "by final state"],
        );
    }
}

#[test]
fn a_pda_on_an_empty_stack_accepts_where_it_halts() {
    let text = "s, eps, eps -> $, t\nt, 0, eps -> X, t\nt, 1, X -> eps, u\nu, eps, $ -> eps, v";
    let moves =
        "(s, ε, ε) -> (t, $); (t, 0, ε) -> (t, X); (t, 1, X) -> (u, ε); (u, ε, $) -> (v, ε)";
    let notes = [
        "push next",
        "nothing on the stack",
        "`v` as final, as it has no moves",
        "by final state",
    ];
    assert_reads(
        "",
        text,
        &format!("pda M {{ stack: ε; final: v; {moves} }}"),
        &notes,
    );
}

#[test]
fn a_pda_that_pushes_its_own_bottom_starts_on_an_empty_stack() {
    let moves = "(s, ε, ε) -> (t, $); (t, a, Y) -> (t, ε); (t, ε, $) -> (u, ε)";
    let notes = ["nothing on the stack", "`u` as final", "by final state"];
    assert_reads(
        "",
        moves,
        &format!("pda M {{ stack: ε; final: u; {moves} }}"),
        &notes,
    );
}

#[test]
fn lines_with_no_key_are_known_by_their_members() {
    let fa = "fa M { start: p; final: q r; (p, a) -> q; (q, b) -> r; (r, a) -> p }";
    for text in [
        "p q r\na b\np\nq r\np a q\nq b r\nr a p",
        "3\np,q,r\n2\na,b\n3\np,a,q\nq,b,r\nr,a,p\np\n2\nq,r",
        "p\np q a\nq r b\nr p a\nq r",
        "start p\naccept q r\np -a-> q\nq -b-> r\nr -a-> p",
    ] {
        assert_reads("", text, fa, &["each move as", "no key"]);
    }
    let starred = "p *q *r\np a q\nq b r\nr a p";
    assert_reads(
        "",
        starred,
        fa,
        &["each move as", "`F = {q, r}`", "starts in"],
    );
    let all_numbers = "2\n0 1\n0\n1\n0 0 0\n0 1 1\n1 0 0\n1 1 1";
    let ends_in_one = "fa M { final: 1; (0, 0) -> 0; (0, 1) -> 1; (1, 0) -> 0; (1, 1) -> 1 }";
    assert_reads("", all_numbers, ends_in_one, &["each move as", "`F = {1}`"]);
    let sections = "#initial\np\n#accepting\nq\nr\n#transitions\np:a>q\nq:b>r\nr:a>p";
    assert_reads("", sections, fa, &["each move as"]);
    let counted = "3\n2 a b\n0\n2 1 2\n0 1 a\n1 2 b\n2 0 a";
    let numbered = fa
        .replace(" q", " 1")
        .replace("(q", "(1")
        .replace(" r", " 2")
        .replace("(r", "(2")
        .replace('p', "0");
    assert_reads("", counted, &numbered, &["state next read", "`F = {1, 2}`"]);
    let pda = format!("pda M {{ stack: Z; final: qf; {PDA_MOVES} }}");
    let text = "p q qf\na b\nZ A\np\nZ\nqf\np a Z p AZ\np b A q e\nq e Z qf Z";
    let notes = [
        "each move as",
        "`Z0 = Z`",
        "`e` as the empty word",
        "by final state",
    ];
    assert_reads("", text, &pda, &notes);
    assert_refuses("", "p\nq\np a q\nq b p\nq a", 5, "not a move");
}

#[test]
fn sections_may_hold_the_parts_of_a_machine() {
    let fa = "fa M { start: q1; final: q0; (q0, a) -> q0 | q1; (q1, b) -> q0 }";
    for text in [
        "[States]\nq0, q1\n[Starting State]\nq1\n[Ending States]\nq0\n[End]\n[Rules]\nq0 a q0 q1\nq1 b q0",
        "States:\nq0, F\nq1, S\nEnd\nTransitions:\nq0 -> a -> q0\nq0 -> a -> q1\nq1 -> b -> q0\nEnd",
        "% Q0\nq1\n% F\nq0\n% Delta\nq0 a q0\nq0 a q1\nq1 b q0",
        "Initial state\nq1\nFinal states\nq0\nq0 a q0\nq0 a q1\nq1 b q0",
        "start = q1\nfinal = q0\nq0: a:q0, a:q1\nq1: b:q0",
    ] {
        assert_reads("", text, fa, &["each move as"]);
    }
    let numbered = "States:\n1\n2, S, F\nEnd\nTransitions:\n1, a, 2\n2, b, 1";
    let fa = "fa M { start: 2; final: 2; (1, a) -> 2; (2, b) -> 1 }";
    assert_reads("", numbered, fa, &["each move as"]);
    let declared = "stack = Z, A\nstart = p\n(\"p\", 'a', 'Z') = (\"p\", 'A')";
    let pda = "pda M { stack: Z; (p, a, Z) -> (p, A) }";
    assert_reads("", declared, pda, &["starts in", "empty stack"]);
    let signed = "start: p\nδ(p, -1) = q";
    assert_reads(
        "",
        signed,
        "fa M { (p, \"-1\") -> q }",
        &["`-1` as a terminal"],
    );
    let marked = "start: p\nδ(p, 0) = p\nδ(p, e) = q";
    assert_reads(
        "",
        marked,
        "fa M { (p, 0) -> p; (p, ε) -> q }",
        &["`e` as the empty word"],
    );
}

const SWAP: &str = "(s, a) -> (s, b, R); (s, b) -> (s, a, R); (s, B) -> (h, B, L)";

#[test]
fn a_turing_machine_is_read_from_lines_or_a_table() {
    let tm = format!("tm M {{ blank: B; final: h; {SWAP} }}");
    let guesses = ["starts in `s`", "`B` as the blank", "`h` as final"];
    let lines = "δ(s, a) = (s, b, R)\nδ(s, b) = (s, a, R)\nδ(s, B) = (h, B, L)";
    assert_reads("", lines, &tm, &guesses);
    assert_reads("", &lines.replace('\n', ", "), &tm, &guesses);
    for header in [
        "M = ({s, h}, {a, b}, {a, b, B}, δ, s, B, {h})",
        "start: s\nblank: B\naccept: h\ninput: a b",
    ] {
        let declared = tm.replace("blank:", "input: a b; blank:");
        assert_reads("", &format!("{header}\n{lines}"), &declared, &[]);
    }
    for text in [
        "s,a -> b,R,s\ns,b -> a,R,s\ns,B -> B,L,h",
        "s -> s : a/b, R\ns -> s : b/a, R\ns -> h : B/B, L",
        "s a s b >\ns b s a >\ns B h B <",
        "(s, a, b, right, s)\n(s, b, a, right, s)\n(s, B, B, left, h)",
        "   a    b    B\ns  bRs  aRs  BLh",
    ] {
        assert_reads("", text, &tm, &[&guesses[..], &["each move as"]].concat());
    }
    for table in [
        "State a b B\n->s (s, b, R) (s, a, R) (h, B, L)\n*h - - -",
        "| δ | a | b | B |\n|---|---|---|---|\n| → s | s b R | s a R | h B L |\n| * h | | | |",
    ] {
        assert_reads("", table, &tm, &["`B` as the blank"]);
    }
}

#[test]
fn a_turing_machine_may_have_several_tapes_and_a_state_that_rejects() {
    let tm = "tm M { final: yes; (s, a _) -> (yes, a a, R S); (s, _ _) -> (q_reject, _ _, S S) }";
    let notes = ["starts in", "`_` as the blank", "`yes` as final"];
    for text in [
        "δ(s, a, _) = (yes, a, a, R, S)\nδ(s, _, _) = (q_reject, _, _, S, S)",
        "δ(s, [a, _]) = (yes, [a, a], [R, S])\nδ(s, (_, _)) = (q_reject, (_, _), (S, S))",
    ] {
        assert_reads("", text, tm, &notes);
    }
    let both_ends = "0,2\n0,a,1,a,R\n1,b,0,b,L\n1,a,2,a,R";
    let tm = "tm M { final: 2; (0, a) -> (1, a, R); (1, b) -> (0, b, L); (1, a) -> (2, a, R) }";
    assert_reads(
        "",
        both_ends,
        tm,
        &["each move as", "`q0 = 0`, `F = {2}`", "no move reads it"],
    );
    let mixed = "δ(s, a) = (s, a, R)\nδ(s, a, b) = (s, a, b, R, R)";
    assert_refuses("", mixed, 2, "each of 1 tape");
}

#[test]
fn a_busy_beaver_is_read_from_its_one_line_or_its_table() {
    let moves =
        "(A, 0) -> (B, 1, R); (A, 1) -> (B, 1, L); (B, 0) -> (A, 1, L); (B, 1) -> (Z, 1, R)";
    let tm = format!("tm M {{ blank: 0; final: Z; {moves} }}");
    assert_reads("", "1RB1LB_1LA1RZ", &tm, &["`Z` as final"]);
    let transposed = "   A    B\n0  1RB  1LA\n1  1LB  1RZ";
    let by_symbol =
        "(A, 0) -> (B, 1, R); (B, 0) -> (A, 1, L); (A, 1) -> (B, 1, L); (B, 1) -> (Z, 1, R)";
    let notes = ["each move as", "starts in", "`Z` as final"];
    assert_reads(
        "--blank=0",
        transposed,
        &tm.replace(moves, by_symbol),
        &notes,
    );
    assert_reads("", "1RB1LB_1LA---", &tm, &["`Z` as final", "`---`"]);
    assert_refuses("", "1RB1LB_1LA1R", 1, "Turing machine");
}

#[test]
fn a_machine_that_reads_b_and_never_its_blank_gets_a_warning() {
    let warnings = |flags, text: &str| {
        let lints = lint::empty_languages(&read_with(flags, text).unwrap());
        let of_blank = lints
            .iter()
            .filter(|it| it.message().contains("never its blank"));
        of_blank.count()
    };
    assert_eq!(warnings("", &format!("tm M {{ final: h; {SWAP} }}")), 1);
    assert_eq!(
        warnings("", &format!("tm M {{ blank: B; final: h; {SWAP} }}")),
        0
    );
    assert_eq!(
        warnings("", &format!("tm M {{ input: a b B; final: h; {SWAP} }}")),
        0
    );
    assert_eq!(warnings("--blank=none", "δ(s, B) = (h, B, L)"), 1);
}

#[test]
fn a_refusal_names_what_the_file_seems_to_be() {
    for (text, what) in [
        (
            "δ(s, a) = (s, b, R)\nδ(s, b) = (s, a)",
            "move of the Turing machine",
        ),
        ("s a s b R\ns b s a L\ns _ h", "move of the Turing machine"),
        (
            "name: swap\ntape: ab\ns: a b R s; b a L s\n0 1",
            "a Turing machine",
        ),
        (
            "In state s, on a: write b, R\nIn state s, on b: write a, L",
            "a Turing machine",
        ),
        (
            "# tape\nq0 : a > b, r : q0\nq0 : . > r : yes",
            "a Turing machine",
        ),
        ("q0 q0 q1\nq1 q2 q2\nq2 - -", "an automaton"),
        ("Q:q1,q2\nT:q1,0,q2,x,R\nT:q2,x,q1,x,L", "a Turing machine"),
        (
            "States: p\nFrom p:\n a -> p\nAccepting: p\nTransitions end",
            "an automaton",
        ),
        ("A PDA\npush on a\npop on b, then accept", "a PDA"),
        (
            "states: p q\nstart: p\nfinal: q\nmoves: p goes to q",
            "an automaton",
        ),
    ] {
        let error = read_with("", text).map(|it| it.to_string()).unwrap_err();
        let error = error.to_string();
        assert!(
            error.contains(what) && !error.contains("S -> a"),
            "{text}\n{error}"
        );
    }
}
