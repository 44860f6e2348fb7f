//! The replayer can be read, and built, by itself.

use crate::run::{files, read};
use itertools::Itertools;

const SOURCES: &str = "src/bin/polycheck-replay";

/// So no two files import each other, and the tree also works as a module of another crate.
#[test]
fn each_file_uses_only_those_before_it_in_the_reading_order() {
    let main = read(&format!("{SOURCES}/main.rs"));
    let order = main.lines().filter(|line| line.starts_with("//!")).flat_map(|line| line.split('`')).collect_vec();
    assert!(!main.contains("crate::") && !main.contains("super::"));
    for path in files(SOURCES).iter().filter(|path| path.ends_with(".rs") && !path.ends_with("main.rs")) {
        let name = path[SOURCES.len() + 1..].trim_end_matches(".rs");
        let place = order.iter().position(|word| *word == name).unwrap_or_else(|| panic!("{name} is not listed"));
        let text = read(path);
        assert!(!text.contains("crate::"), "{name}");
        for import in text.split("super::").skip(1) {
            let used = import.split([':', ';']).next().unwrap();
            assert!(order[..place].contains(&used), "{name} uses {used}");
        }
    }
}

#[test]
fn its_own_package_locks_only_num_and_in_the_same_versions() {
    let (own, main) = (read(".replayer/Cargo.lock"), read("Cargo.lock"));
    let mut names = Vec::new();
    for package in own.split("\nname = ").skip(1) {
        let name_and_version = package.lines().take(2).join("\n").replace("polycheck-replay", "polycheck");
        assert!(main.lines().join("\n").contains(&format!("name = {name_and_version}")), "{name_and_version}");
        names.push(package.split('"').nth(1).unwrap());
    }
    assert_eq!(names, ["autocfg", "num-bigint", "num-integer", "num-traits", "polycheck-replay"]);
}
