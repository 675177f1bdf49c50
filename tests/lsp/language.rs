//! Hover, completion, the outline and highlighting.

use crate::cursor;
use autoc::Session;
use autoc::editor::{Buffer, Class};

fn hover(marked: &str) -> String {
    let (buffer, at) = cursor(marked);
    let found = buffer.hover(&Session::default(), at).unwrap();
    found.map(|(_, text)| text).unwrap_or_default()
}

#[test]
fn hover_tells_what_a_name_means() {
    let doubling: String = (0..70)
        .map(|n| format!("A{n} -> A{0} A{0}\n", n + 1))
        .collect();
    let doubling = format!("grammar G {{ ‸{doubling}A70 -> a }}");
    let cases = [
        (
            "grammar G { E -> ‸T + E | T; T -> ( E ) | - num }",
            "nonterminal `T`\n\n- nullable: no\n- FIRST: `(`, `-`\n- FOLLOW: `+`, `)`, the end\n- shortest word: `- num`",
        ),
        (
            "grammar G { S -> a | ‸U; U -> U b }",
            "FIRST: nothing\n- FOLLOW: `b`, the end\n- shortest word: none",
        ),
        (&doubling, "shortest word: one of more than 200 symbols"),
        (
            "grammar G { token N = /[0-9]+/; ‸S -> N N }",
            "shortest word: `\"N\" \"N\"`",
        ),
        (
            "grammar G { token N = /[0-9]+/; S -> ‸N N }",
            "```auto\nN = /[0-9]+/\n```\n\n- in 1 rule\n- can begin: `S`",
        ),
        (
            "grammar G {\n ‸S -> a b\n S =>",
            "shortest word: `a b`\n\nThe item has errors",
        ),
        (
            "test p { input grammar { ‸S -> a } gives grammar { S -> b } }",
            "shortest word: `a`",
        ),
        (
            "fa M { final: q; (p, a) -> q | p; (‸q, b) -> q }",
            "state `q`\n\n- final\n- 1 move from it, 2 to it",
        ),
        (
            "/// Mine.\ngrammar G { S -> a | b }; test ‸G { }",
            "grammar `G`: 1 nonterminal, 2 rules\n\nMine.",
        ),
        (
            "pipeline p = ‸cnf",
            "```auto\npass cnf: grammar\n  ensures: cnf\n```\n\nConverts to Chomsky normal form.",
        ),
        (
            "pipeline p = cnf:‸method=textbook",
            "option method = compact | textbook",
        ),
        (
            "/// Mine.\npass cnf: tm -> fa {\n option n = 2\n add ((( }\npipeline p = ‸cnf",
            "pass cnf: tm -> fa\n```\n\nMine.\n\n- `n = 2`",
        ),
        (
            "pass p: grammar { remove A -> X if ‸nullable(X) }",
            "```auto\nnullable(x)\n```\n\nHolds if x derives ε.",
        ),
        (
            "pass p: grammar { requires: ‸unit-free }",
            "No body is one nonterminal.",
        ),
        (
            "pass p: grammar { ‸map A -> B to A -> B B }",
            "map PATTERN to PATTERNS if CONDITIONS",
        ),
        (
            "pass p: grammar {\n/// Heads.\nfact f(A) if A -> _\nshow ‸f }",
            "```auto\nfact f(A) if A -> _\n```\n\nHeads.",
        ),
        (
            "pass p: grammar { use follow; show ‸first }",
            "```auto\nfact first(",
        ),
    ];
    for (marked, part) in cases {
        assert!(hover(marked).contains(part), "{marked}:\n{}", hover(marked));
    }
    assert_eq!(hover("grammar G { S -> a } // ‸S"), "");
}

#[test]
fn the_users_text_stays_text_in_a_hover() {
    assert!(
        hover("grammar G { ‸<`*> -> \"`\" }")
            .starts_with("nonterminal `` `* ``\n\n- nullable: no\n- FIRST: `` ` ``\n")
    );
    let said = hover("/// ![a](b) <img> `x_y` *z*\n/// # No title\npipeline ‸p = cnf");
    assert!(
        said.ends_with("!\\[a\\](b) \\<img\\> `x_y` \\*z\\*\n\\# No title"),
        "{said}"
    );
}

#[test]
fn completion_offers_what_can_stand_there() {
    // The text, some of what is offered, and some of what is not.
    let cases = [
        ("‸", "grammar pass use", "add"),
        ("grammar G { S -> a }\ngra‸", "grammar", "S"),
        ("grammar G { S -> a }‸", "grammar", "S"),
        (
            "grammar G {\n Sum -> a \"B\"\n ‸",
            "Sum start: token",
            "a final:",
        ),
        (
            "grammar H { T -> b }\ngrammar G { Sum -> a \"B\" Su‸ }",
            "Sum a \"B\" ε",
            "Su T start:",
        ),
        ("grammar G { S -> a\n | ‸", "S a", "start:"),
        ("grammar G { start: ‸\n S -> a }", "S", "a"),
        ("grammar G { lexer: ‸ }", "longest none", "start:"),
        ("grammar G { S -> a // ‸\n }", "", "S a"),
        ("pda M { (p, a, Z) -> (q, Z)\n (‸ }", "p q", "a Z"),
        ("pda M { (p, a, Z) -> (q, Z)\n (p, ‸", "a ε", "p Z"),
        (
            "pda M { (p, a, Z) -> (q, Z)\n (p, a, Z) -> (q, ‸",
            "Z",
            "p a",
        ),
        ("pda M { accept: ‸ }", "empty-stack", "p"),
        ("fa M { (p, a) -> q\n (q, a) -> ‸", "p q", "a"),
        ("tm M { (p, a) -> (q, a, ‸", "L R S", "p"),
        ("grammar G { S -> a }\ntest ‸", "G cnf", "S"),
        ("test G { ‸ }", "accept random", "grammar"),
        ("pass p: ‸", "grammar tm", "cnf"),
        (
            "pass mine: tm { done }\npipeline p = cnf, remove-u‸",
            "remove-useless mine fixpoint",
            "first",
        ),
        ("pipeline p = cnf:‸", "method", "cnf"),
        ("pipeline p = cnf:method=‸", "textbook", "method"),
        ("fa M { }\npipeline p = union:with=‸", "M", "cnf"),
        (
            "pass p: grammar {\n ‸\n}",
            "add repeat requires",
            "nullable",
        ),
        ("pass p: grammar { run ‸ }", "cnf simplify", "minimize"),
        ("pass p: grammar { use ‸ }", "first corners", "cnf"),
        (
            "pass p: grammar { requires: ‸ }",
            "unit-free",
            "nullable single-tape",
        ),
        (
            "pass p: grammar {\n option most = 1\n use follow\n let N = 1\n fact f(Other) if Other -> _\n remove Head -> _ if f(Head),\n ‸",
            "f first follow most N Head nullable length not",
            "Other state corner add",
        ),
    ];
    for (marked, wanted, unwanted) in cases {
        let (buffer, at) = cursor(marked);
        let (_, all) = buffer.completions(&Session::default(), at);
        let offered: Vec<&str> = all.iter().map(|it| it.text.as_str()).collect();
        assert!(
            wanted.split_whitespace().all(|it| offered.contains(&it)),
            "{marked}: {offered:?}"
        );
        assert!(
            !unwanted.split_whitespace().any(|it| offered.contains(&it)),
            "{marked}: {offered:?}"
        );
    }
}

#[test]
fn the_outline_has_each_item_and_what_it_defines() {
    let text = "grammar G { token N = /a/; S -> N T; S -> x; T -> t }\nfa M { final: q; (p, a) -> q }\ntest G { }
        pass p: grammar { option o = 1; fact f(A) if A -> _; fact f(A) if A -> ε\npipeline q = p";
    let outline = Buffer::new("text.auto", text).outline();
    let lines = outline.iter().map(|item| {
        let children: Vec<&str> = item.children.iter().map(|it| it.name.as_str()).collect();
        format!("{} {}: {}", item.keyword, item.name, children.join(" "))
    });
    assert_eq!(
        Vec::from_iter(lines),
        [
            "grammar G: N S T",
            "fa M: q p",
            "test G: ",
            "pass p: o f",
            "pipeline q: "
        ]
    );
}

#[test]
fn a_word_is_a_keyword_only_where_it_is_one() {
    let text = "grammar test { start: token; token -> \"//\" if | ε } // c\npass p: grammar { remove add -> x.. if length(x..) > 2\n add f(";
    let buffer = Buffer::new("text.auto", text);
    let of = |class| {
        let all = buffer.highlights().into_iter().filter(|it| it.1 == class);
        Vec::from_iter(all.map(|it| &text[it.0])).join(" ")
    };
    assert_eq!(of(Class::Keyword), "grammar ε pass grammar remove if add");
    assert_eq!(of(Class::Nonterminal), "token token");
    assert_eq!(of(Class::Terminal), "\"//\" if");
    assert_eq!(of(Class::Variable), "add x x");
    assert_eq!(
        [Class::Header, Class::BuiltIn, Class::Number, Class::Comment].map(of),
        ["start", "length", "2", "// c"]
    );
}

#[test]
fn a_text_in_another_format_has_no_names() {
    let buffer = Buffer::new("G.g4", "grammar G;\ns : 'a' ;\n");
    assert!(buffer.highlights().is_empty() && buffer.outline().is_empty());
    assert!(buffer.completions(&Session::default(), 0).1.is_empty());
}

#[test]
fn every_beginning_of_a_text_can_be_asked_about() {
    let text = "/// É.\nebnf G { token N = /a/; S -> <a b>* \"😀\" }\ntm M { (p, a) -> (q, *, R) }\npass p: grammar { option o = a | b\n when o = a { add A -> x.. if f*(x..), N = fresh(\"{A}\") } }\ntest p { input fa { (p, a) -> p } gives fa { } }";
    let session = Session::default();
    for (end, _) in text.char_indices() {
        let buffer = Buffer::new("text.auto", &text[..end]);
        let spans: Vec<_> = buffer.highlights().into_iter().map(|it| it.0).collect();
        assert!(spans.windows(2).all(|pair| pair[0].end <= pair[1].start));
        for problem in buffer.problems(&session).unwrap() {
            assert!(buffer.text().get(problem.span.clone()).is_some());
            assert!(
                buffer
                    .fixes(&problem)
                    .iter()
                    .all(|fix| !fix.title.is_empty())
            );
        }
        for at in [end.saturating_sub(1), end, end + 1] {
            assert!(buffer.hover(&session, at).is_ok());
            assert!(
                buffer
                    .text()
                    .get(buffer.completions(&session, at).0)
                    .is_some()
            );
        }
    }
}
