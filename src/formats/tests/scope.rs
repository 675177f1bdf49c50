//! An option applies, or says that it does not.

use super::{read_with, sample};

fn said(flags: &str, input: &str) -> Vec<String> {
    let document = read_with(flags, input).unwrap();
    let messages = document.warnings.iter().map(|remark| remark.message());
    messages
        .filter(|message| message.starts_with("--"))
        .map(str::to_owned)
        .collect()
}

#[test]
fn an_option_never_overrides_what_the_file_states() {
    let pda = "pda P { stack: Z; accept: final-state; final: q; (p, a, Z) -> (q, Z) }";
    let tm = "tm T { final: q; (p, B) -> (q, B, R) }";
    for (flag, input, fact) in [
        ("--accept=empty-stack", pda, "`P` accepts by final-state"),
        ("--blank=B", tm, "`T` has the blank `_`"),
        ("--blank=B", &sample("tmio.yaml"), "`M` has the blank `_`"),
    ] {
        let plain = read_with("", input).unwrap();
        for input in [input, &plain.to_json()] {
            assert_eq!(
                read_with(flag, input).unwrap().to_string(),
                plain.to_string()
            );
            assert!(
                matches!(&said(flag, input)[..], [only] if only.ends_with(fact)),
                "{input}"
            );
        }
    }
    assert!(said("--accept=final-state", pda).is_empty());
    assert!(said("--blank=_", tm).is_empty());
}

#[test]
fn an_option_for_another_kind_of_file_says_so() {
    let flags = [
        "--notation=spaced",
        "--epsilon=@",
        "--accept=both",
        "--blank=B",
    ];
    for (file, obeyed) in [
        ("sums.y", ""),
        ("tmio.yaml", ""),
        ("spaced.txt", "notation epsilon"),
        ("pda.jff", "epsilon accept"),
        ("tapes.jff", "epsilon blank"),
        ("table.txt", "epsilon"),
        ("morphett.txt", "blank"),
        ("tmsim.txt", "blank"),
    ] {
        for flag in flags {
            let name = &flag[2..flag.find('=').unwrap()];
            let remarks = said(flag, &sample(file));
            assert_eq!(
                remarks.len(),
                usize::from(!obeyed.contains(name)),
                "{file} {flag}"
            );
        }
    }
}
