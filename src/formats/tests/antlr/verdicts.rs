//! What each construct means.

use super::{check, open};
use crate::formats::tests::sample;

/// A grammar of one token.
#[track_caller]
fn check_token(rules: &str, accepted: &[&str], rejected: &[&str]) {
    let grammar = format!("grammar G; s : T EOF ; {rules}");
    check(&[&grammar], accepted, rejected);
}

#[test]
fn mutual_left_recursion_opens() {
    let grammar = sample("query.g4");
    check(
        &[grammar.split_once('\n').unwrap().1],
        &[
            "SELECT f(x)(), 'a' ^ 2 where λ /* /* */ */",
            "note ( select;note",
        ],
        &["select f(", "select where", "note ; x", "select a /* */ */"],
    );
}

#[test]
fn the_longest_match_wins_and_then_literals_and_then_the_earlier_rule() {
    check(
        &["grammar G; s : 'if' ID EOF ; DO : 'do' ; ID : [a-z]+ ; OD : 'od' ; WS : ' ' -> skip ;"],
        &["if x", "if iffy", "if od"],
        &["ifx", "if if", "if do"],
    );
}

#[test]
fn a_literal_is_the_token_whose_whole_rule_it_is() {
    let late = "grammar G; s : 'if' EOF ; ID : [a-z]+ ; IF : 'if' ;";
    check(&[late], &[], &["if"]);
    let both = "grammar G; s : 'if' IF EOF ; IF : 'if' ;";
    check(&[both], &["ifif"], &["if"]);
    for unlike in ["('if')", r"'i\u0066'", "'i' 'f'", "{}? 'if'"] {
        let grammar = format!("grammar G; s : ('if' | IF IF) EOF ; IF : {unlike} ;");
        check(&[&grammar], &["if"], &["ifif"]);
    }
    let lexer =
        "lexer grammar L; A : 'a' -> mode(M) ; mode M; B : 'a' -> channel(HIDDEN), mode(M) ;";
    let parser = "parser grammar P; options { tokenVocab = L; } s : 'a' EOF ;";
    check(&[parser, lexer], &["a", "aaa"], &[""]);
}

#[test]
fn a_terminal_is_named_as_the_parser_spells_it() {
    let grammar = "grammar G; s : 'if' ELSE 'else' EOF ; IF : 'if' ; ELSE : 'else' ;";
    let printed = open(&[grammar]).unwrap().to_string();
    assert!(printed.contains("s -> if ELSE ELSE EOF"), "{printed}");
}

#[test]
fn a_literal_may_be_spelt_like_a_name() {
    check(
        &["grammar G; s : 's' 'B' B 'EOF' 'C' C EOF ; S : 's' ; A : 'B' ; B : 'b' ; C : 'c' ;"],
        &["sBbEOFCc"],
        &["sbbEOFCc", "sBBEOFCc", "sBbCc", "sBbEOFcc"],
    );
}

#[test]
fn a_parsers_dot_and_tilde_take_tokens() {
    let tokens = "A : 'a' ; B : 'b'+ ; C : 'c' -> type(A) ; WS : ' ' -> skip ; fragment F : 'f' ;";
    let grammar = |rule| format!("grammar G; {rule} {tokens}");
    check(
        &[&grammar("s : . EOF ; t : 'x' ;")],
        &["bb", " c", "x"],
        &["", " ", "f", "aa"],
    );
    check(
        &[&grammar("s : ~(A | 'y') EOF ;")],
        &["b"],
        &["a", "c", "y", ""],
    );
    check(
        &[&grammar("s : ~'a'+ .*? B EOF ;")],
        &["b b", "bab"],
        &["ab"],
    );
    check(
        &["grammar G; s : ~'ab'* EOF ; L : [ab] ;"],
        &["ba"],
        &["ab"],
    );
}

#[test]
fn sets_have_ranges_escapes_and_plain_dashes() {
    check_token(
        r"T : [a-c\]\\\n^[] ;",
        &["b", "]", "\\", "\n", "^", "["],
        &["d", "n"],
    );
    check_token(
        "T : [-a] [a-] [a-c-e] [---] ;",
        &["----", "aae-"],
        &["aad-"],
    );
    check_token(r"T : [a\-c] [+--] ;", &["-,"], &["b,"]);
    check_token(
        "T : ~('a' | 'c'..'e' | [x]) ;",
        &["b", "😀"],
        &["a", "d", "x"],
    );
    check_token(
        r"T : '\'\b\f\t\r' . ;",
        &["'\u{8}\u{C}\t\r\n"],
        &["'bftr\n"],
    );
}

#[test]
fn a_character_is_a_code_point() {
    check_token(
        r"T : '\u{1F600}' '\uD83D\uDE00' [\u00E9] ;",
        &["😀😀é"],
        &["😀é"],
    );
    check_token(r"T : [\u0000-\uFFFF] ;", &["\u{FFFF}"], &["😀"]);
    check_token(
        r"T : 'a' | [\uD800-\uDBFF] [\uDC00-\uDFFF] | '\uD83D' ;",
        &["a"],
        &["😀"],
    );
}

#[test]
fn unicode_properties_include_blocks_and_antlrs_own() {
    for (property, inside, outside) in [
        ("Lu", "É", "é"),
        ("General_Category=Other_Letter", "字", "a"),
        ("white-space", "\u{2003}", "_"),
        ("Script=Greek", "λ", "l"),
        ("InLatin_1_Supplement", "é", "e"),
        ("Block=Arrows", "→", "-"),
        ("Alnum", "٣", "_"),
        ("Blank", "\t", "\n"),
        ("Graph", "~", " "),
        ("Print", " ", "\t"),
        ("XDigit", "f", "g"),
        ("EmojiPresentation=EmojiDefault", "😀", "©"),
        ("EmojiPresentation=TextDefault", "©", "😀"),
        ("EmojiPresentation=Text", "a", "©"),
        ("EmojiRK", "#", "😀"),
        ("EmojiNRK", "😀", "#"),
    ] {
        check_token(&format!(r"T : [\p{{{property}}}] ;"), &[inside], &[outside]);
        check_token(&format!(r"T : [\P{{{property}}}] ;"), &[outside], &[inside]);
    }
}

#[test]
fn a_lazy_loop_stops_as_soon_as_its_token_can_end() {
    check_token("T : '<' .*? '>' ;", &["<a>", "<<>"], &["<a>>"]);
    check_token("T : 'a' 'b'?? ;", &["a"], &["ab"]);
    check_token("T : .+? ';' ;", &[";;"], &[";", "a;;"]);
    check_token(
        r#"T : '"' ('\\"' | .)*? '"' ;"#,
        &[r#""a\"b""#],
        &[r#""a"b""#],
    );
}

#[test]
fn a_lexer_rule_may_be_recursive_and_may_see_the_end() {
    check_token(
        "T : '{' (T | ~[{}])* '}' ;",
        &["{a{}{{b}}}"],
        &["{{}", "{}}"],
    );
    let grammar = r"grammar G; s : T* EOF EOF ; T : '#' 'a'* ('\n' | EOF) ;";
    check(&[grammar], &["#a\n#a", ""], &["#a#a"]);
}

#[test]
fn only_the_outermost_rules_commands_run() {
    check_token(
        "T : 'a' WS F ; WS : ' ' -> skip ; fragment F : 'f' -> skip ;",
        &[" a f"],
        &["af"],
    );
}

#[test]
fn case_can_be_ignored_in_a_grammar_or_in_a_rule() {
    check(
        &["grammar G; options { caseInsensitive = true; }
           s : 'go' (W | N | X) EOF ;
           N options { caseInsensitive = false; } : 'n' ;
           X : '!' ~[a-c] | '?' [!-Z] | '=' [\\p{Lu}] ;
           W : 'é' 'x'..'z' ;"],
        &["GOÉY", "gOn", "go!d", "go?A", "go=A"],
        &["goN", "go!B", "go?a", "go=a"],
    );
    check_token(
        "T options { caseInsensitive = true; } : 'a' F ; fragment F : 'b' ;",
        &["Ab"],
        &["AB"],
    );
}

#[test]
fn modes_channels_and_commands_steer_the_lexer() {
    let lexer = r#"lexer grammar L;
        tokens { TEXT }
        channels { NOTES }
        OPEN  : '(' -> pushMode(DEFAULT_MODE) ;
        CLOSE : ')' -> popMode ;
        QUOTE : '"' -> more, mode(1) ;
        NOTE  : '#' -> channel(NOTES) ;
        SEEN  : '!' -> channel(DEFAULT_TOKEN_CHANNEL) ;
        mode INSIDE;
        END   : '"' -> type(TEXT), mode(DEFAULT_MODE) ;
        PIECE : . -> more ;"#;
    let parser =
        "parser grammar P; options { tokenVocab = L; } s : ('(' | ')' | TEXT | SEEN SEEN)+ EOF ;";
    check(&[parser, lexer], &[r#"(")#!")#"#, "!!"], &["())", "#", "!"]);
}

#[test]
fn a_lexer_alone_accepts_what_it_can_split() {
    check(
        &["lexer grammar L; A : 'ab' ; WS : ' ' -> skip ;"],
        &["", "ab abab"],
        &["a b"],
    );
}

#[test]
fn imports_are_searched_depth_first_and_the_first_rule_wins() {
    check(
        &[
            "grammar G; import A, Other = B; s : r t EOF ; t : KEY ; KEY : 'key' ;",
            "grammar A; import C; t : 'overridden' ;",
            "grammar B; r : 'b' ;",
            "grammar C; import A, G; r : ID ' ' ; ID : [a-z]+ ;",
        ],
        &["x key", "b key", "overridden key"],
        &["key key", "x overridden"],
    );
    check(
        &[
            "parser grammar P; options { tokenVocab = L; } s : IN (X | Y)+ EOF ;",
            "lexer grammar L; options { caseInsensitive = true; } import K; IN : '<' -> mode(M) ; mode M; X : 'x' ;",
            "lexer grammar K; Z : 'z' ; mode M; X : 'w' ; Y : 'y' ;",
        ],
        &["<xY"],
        &["<w", "y"],
    );
}

#[test]
fn what_shapes_only_generated_code_changes_no_verdict() {
    let grammar = r#"grammar G;
        options { language = Java; TokenLabelType = a.b.C; }
        @header { import a.b; /* } */ }
        @parser::members { String s = "}\""; char c = '}'; // it's }
        }
        s returns [int[] n] throws a.B, C locals [String t = "]"]
            options { k = 1; } @init { if (x) { y(); } }
            : first = e[1] rest += (',' | ';')* {done();} EOF ;
            catch [Exception e] { } finally { z(); }
        e[int p] : <assoc = right> base '^' ( options { k = 2; } : base<x> ) # Power
            | {ok()}?<fail = {"no"}> other # Plain ;
        base : 'x' ;
        other : 'y' ;"#;
    check(&[grammar], &["x^x,;", "y"], &["x", "y^y"]);
}

#[test]
fn the_start_is_the_unused_rule_that_ends_in_eof() {
    let several = "grammar G; a : ('a' | '!' b) EOF ; b : a ; x : 'x' EOF ; y : 'y' EOF ;";
    check(&[several], &["a", "!a"], &["x"]);
    check(
        &["grammar G; a : 'a' ; b : a EOF ; c : b | 'c' EOF ;"],
        &["a", "c"],
        &[""],
    );
    check(
        &["grammar G; a : 'a' b ; b : 'b' ;"],
        &["ab"],
        &["b", "abb"],
    );
}
