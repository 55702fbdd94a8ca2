//! Imports run one way, as docs/architecture.md lays them out.

use std::collections::BTreeSet;
use std::fs;

use tenprint_tests::repository;
use walkdir::WalkDir;

/// A module may use those before it.
#[rustfmt::skip]
const COMPILER: &[&str] = &[
    "error", "source", "diagnostic", "catalogue", "decode", "ir", "analysis", "optimise", "codegen",
    "link", "target", "syntax", "lexer", "parser", "dialects", "include", "lower", "lint", "driver",
    "listing", "lsp", "cli",
];

/// The rest of the runtime uses none of these.
const RUNTIME_TOP: &[&str] = &["evaluator", "mat", "typed_file", "dialects"];

/// Each module of a crate with each of the `known` ones that it names by a path from `crate`.
fn imports(folder: &str, known: &[&'static str]) -> BTreeSet<(String, &'static str)> {
    let (root, mut imports) = (repository().join(folder), BTreeSet::new());
    for path in WalkDir::new(&root)
        .into_iter()
        .map(|it| it.unwrap().into_path())
    {
        if path.extension().is_none_or(|it| it != "rs") || path.ends_with("tests.rs") {
            continue;
        }
        let inner = path.strip_prefix(&root).unwrap().with_extension("");
        let module = inner.iter().next().unwrap().to_str().unwrap();
        let text = fs::read_to_string(&path).unwrap();
        for after in text.split("crate::").skip(1) {
            let group = after
                .strip_prefix('{')
                .map(|it| it.split('}').next().unwrap());
            let is_break = |it: char| !it.is_alphanumeric() && it != '_';
            let names = group.unwrap_or(after).split(is_break);
            let names = names.take(if group.is_some() { usize::MAX } else { 1 });
            let used = names.filter_map(|name| known.iter().find(|it| **it == name));
            imports.extend(used.map(|used| (module.to_owned(), *used)));
        }
    }
    imports
}

fn upward(folder: &str, layers: &[&'static str]) -> Vec<(String, &'static str)> {
    let level = |name: &str| layers.iter().position(|layer| *layer == name);
    let imports = imports(folder, layers);
    assert!(!imports.is_empty());
    let is_upward = |(module, used): &(String, &str)| level(module) < level(used);
    imports.into_iter().filter(is_upward).collect()
}

#[test]
fn the_compilers_modules_use_only_those_below_them() {
    assert_eq!(upward("compiler/src", COMPILER), []);
}

#[test]
fn the_runtimes_services_know_no_dialect() {
    assert_eq!(upward("runtime/src", RUNTIME_TOP), []);
}
