//! The text in which Wang and Basu publish their certificates.

use crate::run::{Folder, check, files, piped, polycheck, read, replayed_status};

const MAX3: &str = "2 MAX_3 =\n    1/3 * T[aa | bc]\n";

#[test]
fn every_command_reads_it() {
    let folder = Folder::new();
    let text = folder.path("identity.txt");
    let written = polycheck(&["convert", "certificates/max7.yaml", "-o", &text]).exits(0).says("109 terms");
    assert!(!written.out.contains("cancelling"));
    assert!(
        read(&text).starts_with("2 MAX_7 =\n    13/42 * T[aa aa aa | aa aa aa]\n    31/840 * T[aa aa aa | aa aa bc]\n")
    );
    assert_eq!(replayed_status(read(&text)), 0);
    polycheck(&["audit", &text]).exits(0).says("true under injections");
    polycheck(&["eval", &text, "--at", "3,1,0,0,0,0,0"]).exits(0).says("are equal");
    polycheck(&[&text, "--sum-over", "distinct"]).exits(1);
    polycheck(&[&text, "--multiple", "1"]).exits(1).says("holds with multiple 2");
    let terms = |file: &str| polycheck(&["convert", file, "-o", "-"]).out.split_once("\nn: ").unwrap().1.to_owned();
    assert_eq!(terms(&text), terms("certificates/max7.yaml"));
    piped(&["solve", "--from", "-", "-o", &text], MAX3).exits(0);
    assert!(read(&text).contains("MAX_3 =\n"));
    polycheck(&[&text]).exits(0);
}

#[test]
fn it_may_be_typed_freely() {
    for text in [
        "# MAX3\n\n2*MAX_{3} =\r\n\t+ 1/3 T[aa|bc]  # the only term\n\n",
        "MAX3 = 1/6 * T[11 | 23]",
        "6 max_3 =\n T[aa | bc]\n + T[aa | bc]\n - T[bb | ac]",
        "\u{2212}2 MAX_3 =\n + -1/6 * T[aa | bc]\n - 1/6 \u{b7} T[aa | bc]",
    ] {
        check(text).exits(0);
    }
    check(MAX3.replace("1/3", "0.3333333")).exits(1).says("look rounded");
}

#[test]
fn what_is_unclear_is_refused_with_its_line() {
    for (from, to, line, cause) in [
        ("MAX_3", "MAX_17", 1, "from 1 to 16"),
        ("MAX_3", "MAX_2", 2, "3 letters"),
        (" =", "", 1, "2 MAX_7 ="),
        ("2 MAX_3 =\n", "", 1, "2 MAX_7 ="),
        ("    1/3 * T[aa | bc]\n", "", 1, "no term"),
        ("bc]", "b", 2, "not a term"),
        ("bc]", "bc] + T[aa | bb]", 2, "not a term"),
        ("bc]", "bc] -\n T[aa | bb]", 2, "not a term"),
        ("bc]\n", "bc]\n2 MAX_4 =", 3, "not a term"),
        ("1/3", "1,3", 2, "not an exact number"),
        ("aa |", "aa aa |", 2, "unequal degree"),
    ] {
        assert_eq!(piped(&["-", "--json"], MAX3.replace(from, to)).exits(2).says(cause).json()["line"], line, "{to}");
    }
}

#[test]
fn it_is_written_in_one_degree_with_the_same_values() {
    let folder = Folder::new();
    let text = folder.path("c.txt");
    let terms = "[{coefficient: 3, atom: ab|cd}, {coefficient: -1/2, atom: aa ab|bc cc}, {coefficient: 5, atom: aa ab bb|ac bc cc}]";
    for sum_over in ["injections", "permutations", "distinct"] {
        let mixed = format!("{{n: 4, sum_over: {sum_over}, terms: {terms}}}");
        piped(&["convert", "-", "-o", &text], &mixed).exits(0).says("raised to degree 3");
        assert!(read(&text).lines().skip(1).all(|line| line.split_once("T[").unwrap().1.len() == 20));
        for point in ["1,0,0,0", "7,-3,2,11", "1/2,5,4,-9"] {
            let value = |claim: &str| piped(&["eval", "-", "--at", point], claim).exits(0).out;
            assert_eq!(value(&read(&text)), value(&mixed));
        }
    }
}

#[test]
fn raising_the_degree_keeps_the_cancelling_condition() {
    let folder = Folder::new();
    let text = folder.path("c.txt");
    let mixed = read("certificates/max5.yaml")
        + "  - {coefficient: 1, atom: aa aa aa|aa aa aa}\n  - {coefficient: -3, atom: aa|aa}\n";
    assert!(!piped(&["convert", "-", "-o", &text], mixed).exits(0).says("degree 3").out.contains("cancelling"));
    assert_eq!(polycheck(&["audit", &text, "--json"]).exits(0).json()["paper_condition"], true);
}

#[test]
fn convert_says_what_their_checker_will_reject() {
    let folder = Folder::new();
    let text = folder.path("c.txt");
    let cases = ["tests/cases/orbit/true/parallel-edges-cancel.yaml", "certificates/max6-alt-as-printed.yaml"];
    let shortened = files("certificates").into_iter().filter(|file| file.ends_with("-short.yaml"));
    let mut said = Vec::new();
    for file in shortened.chain(cases.map(str::to_owned)) {
        let ran = polycheck(&["convert", &file, "-o", &text]);
        if ran.status == 2 {
            ran.says("other than 0");
            continue;
        }
        let is_met = !ran.exits(0).out.contains("does not meet");
        assert_eq!(polycheck(&["audit", &text, "--json"]).json()["paper_condition"], is_met, "{file}");
        said.push(is_met);
    }
    assert!(said.contains(&true) && said.contains(&false));
    polycheck(&["convert", "certificates/function.yaml", "-o", &text]).exits(2).says("needs an orbit certificate");
    piped(&["convert", "-", "-o", &text, "--restate", "distinct"], MAX3).exits(2).says("always summed");
    piped(&["convert", "-", "-o", &text, "--multiple", "0"], MAX3).exits(2).says("other than 0");
}
