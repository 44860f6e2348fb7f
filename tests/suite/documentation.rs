//! The manual says what the product does.

use crate::run::{Folder, check, files, polycheck, read};

fn blocks(page: &str, language: &str) -> Vec<String> {
    read(page)
        .split(&format!("```{language}\n"))
        .skip(1)
        .map(|rest| rest.split("```").next().unwrap().to_owned())
        .collect()
}

#[test]
fn the_readme_shows_the_real_reports() {
    for name in ["max7", "max6-alt-as-printed"] {
        assert!(
            blocks("README.md", "text").contains(&polycheck(&[&format!("certificates/{name}.yaml")]).out),
            "{name}"
        );
    }
}

#[test]
fn every_example_of_a_format_is_a_true_claim() {
    itertools::iproduct!(["README.md", "docs/file-formats.md"], ["yaml", "json", "txt"])
        .flat_map(|(page, language)| blocks(page, language))
        .for_each(|claim| _ = check(claim).exits(0));
}

#[cfg(unix)]
#[test]
fn every_command_runs_as_printed() {
    let binaries = std::path::Path::new(env!("CARGO_BIN_EXE_polycheck")).parent().unwrap().display();
    for page in files("docs").into_iter().filter(|page| page.ends_with(".md")).chain(["README.md".to_owned()]) {
        let folder = Folder::new();
        for name in ["certificates", "tests"] {
            std::os::unix::fs::symlink(std::fs::canonicalize(name).unwrap(), folder.path(name)).unwrap();
        }
        for line in blocks(&page, "sh").concat().lines().filter(|line| line.starts_with("polycheck")) {
            let script = format!("cd '{}' && PATH='{binaries}' && {line}", folder.path(""));
            crate::run::run("sh", &["-c", &script], "").exits(line.ends_with("# exits 1").into());
        }
    }
}
