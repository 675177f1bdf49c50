//! `autoc grade` on folders.

use crate::support::autoc;
use serde_json::Value;
use std::fs;

#[test]
fn a_folder_gives_its_plain_files_in_order_with_any_number_of_jobs() {
    let class = tempfile::tempdir().unwrap();
    let path = |name| class.path().join(name).to_str().unwrap().to_owned();
    fs::create_dir(path("late")).unwrap();
    for (name, text) in [
        ("model.auto", "grammar G { S -> a S | ε }"),
        (".hidden", "S -> b"),
        ("b.auto", "fa M { final: p; (p, a) -> p }"),
        ("a.txt", "S -> aS | a"),
        ("late/c.auto", "use \"../model.auto\""),
    ] {
        fs::write(path(name), text).unwrap();
    }
    let mut expected = vec!["different", "proved", "unreadable"];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(path("model.auto"), path("link.auto")).unwrap();
        expected.push("unreadable");
    }
    let (model, folder) = (path("model.auto"), path(""));
    for jobs in ["--jobs=1", "--jobs=3"] {
        let ran = autoc(&["grade", &model, &folder, "--emit=json", jobs], "");
        let status = |line| serde_json::from_str::<Value>(line).unwrap()["status"].clone();
        assert_eq!(Vec::from_iter(ran.out.lines().map(status)), expected);
        assert_eq!(ran.code, 1);
    }
    let answer = path("b.auto");
    assert!(
        autoc(&["grade", &model, &answer], "")
            .ok()
            .contains("1 proved")
    );
    let fault = autoc(&["grade", &model, &answer, "--require=cfn"], "").fails(2);
    assert!(fault.contains("no form is called `cfn`"), "{fault}");
}

#[test]
fn a_model_that_is_a_turing_machine_needs_its_alphabet_and_is_never_replaced() {
    let class = tempfile::tempdir().unwrap();
    let path = |name| class.path().join(name).to_str().unwrap().to_owned();
    let (model, answer) = (path("model.auto"), path("answer.txt"));
    let machine =
        "tm M { final: f; (p, a) -> (p, X, R); (p, X) -> (p, X, R); (p, _) -> (f, _, S) }";
    fs::write(&model, machine).unwrap();
    fs::write(&answer, "S -> aS | ε").unwrap();
    let fault = autoc(&["grade", &model, &answer], "").fails(2);
    assert!(fault.contains("give --alphabet") && fault.contains("`X`, `a`"));
    let grade = ["grade", &model, &answer, "--alphabet=a", "--max-length=4"];
    assert!(autoc(&grade, "").ok().contains("1 file"));
    for input in [&model, &answer] {
        let fault = autoc(&[&grade[..], &["-o", input]].concat(), "").fails(2);
        assert!(fault.contains("the report would replace"), "{fault}");
    }
    assert_eq!(fs::read_to_string(&model).unwrap(), machine);
}
