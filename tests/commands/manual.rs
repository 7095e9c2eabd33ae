//! What the docs, the help and the manual page show is what the program does.

use std::path::{Path, PathBuf};

use crate::common::folder::Folder;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let inside = |path: PathBuf| match path.is_dir() {
        true => files(&path, extension),
        false => Vec::from_iter(
            path.extension().is_some_and(|found| found == extension).then_some(path.clone()),
        ),
    };
    paths.flat_map(inside).collect()
}

fn pages() -> Vec<(PathBuf, String)> {
    let others = ["README.md", "schemas/README.md"].map(|name| Path::new(ROOT).join(name));
    let paths = files(&Path::new(ROOT).join("docs"), "md").into_iter().chain(others);
    paths.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect()
}

/// A line `...` stands for any lines.
fn matches(expected: &[&str], printed: &[&str]) -> bool {
    match expected.split_first() {
        None => printed.is_empty(),
        Some((line, rest)) if line.trim() == "..." => {
            (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..]))
        }
        Some((line, rest)) => {
            printed.first().is_some_and(|first| first.trim_end() == line.trim_end())
                && matches(rest, &printed[1..])
        }
    }
}

/// Each page has a folder with a copy of `certs`. `cat` of a file that is not there creates it.
#[test]
fn commands_in_the_docs_print_what_is_shown() {
    crate::common::lake::build();
    let mut wrong = String::new();
    for (path, text) in pages() {
        let folder = Folder::new();
        folder.program("cp", &["-r", &format!("{ROOT}/certs"), "."]).exits(0);
        let blocks = text
            .split("```console")
            .skip(1)
            .map(|rest| rest.split_once("```").unwrap().0.replace("\\\n", ""));
        for block in blocks {
            for example in block.split("\n$ ").skip(1) {
                let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
                if let Some(name) = command
                    .strip_prefix("cat ")
                    .filter(|name| !name.contains(' ') && !folder.path(name).exists())
                {
                    folder.write(name, format!("{}\n", shown.trim_end()));
                }
                let printed = folder.shell(&format!("exec 2>&1; {command}")).stdout;
                if !matches(
                    &Vec::from_iter(shown.trim_end().lines()),
                    &Vec::from_iter(printed.trim_end().lines()),
                ) {
                    wrong += &format!("{}:\n$ {command}\n{printed}\n", path.display());
                }
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn links_in_the_docs_lead_somewhere() {
    for (path, text) in pages() {
        let prose: String = text.split('`').step_by(2).collect();
        for target in prose.split("](").skip(1).map(|rest| rest.split([')', '#']).next().unwrap()) {
            assert!(
                target.contains("://") || path.parent().unwrap().join(target).exists(),
                "{target} in {}",
                path.display()
            );
        }
    }
}

#[test]
fn the_limits_are_documented_with_their_defaults() {
    let (help, page) = (
        Folder::new().shell("bisimcert-check --help").stdout,
        std::fs::read_to_string(format!("{ROOT}/docs/limits.md")).unwrap(),
    );
    for line in help.lines().filter(|line| line.contains("--max-")) {
        let (flag, default) =
            (line.split_whitespace().next().unwrap(), line.rsplit([' ', ']']).nth(1).unwrap());
        assert!(page.replace(',', "").contains(&format!("| `{flag}` | {default} ")), "{line}");
    }
}

#[test]
fn every_command_has_examples_that_run() {
    let folder = Folder::new();
    let dot = "digraph { __start0 -> p; p -> p [label=a, level=1] }";
    folder
        .write("graph.dot", dot)
        .write("levels.dot", dot)
        .write("model.fsm", "---\n---\n")
        .write("mine.mil", "a = a by refl");
    folder
        .write("stack.tsp", "X = 1 + a.(X.b) init X")
        .write("claims.toml", "[[claim]]\nname = 'n'\nkind = 'lee'\nsubjects = 'a'");
    let help = folder.run(&["--help"]).exits(0).stdout;
    let listed =
        help.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    let commands = listed
        .filter(|line| !line.starts_with("   "))
        .map(|line| line.split_whitespace().next().unwrap());
    let man = folder.shell("bisimcert man | groff -man -Tutf8 -ww -P-cbou").exits(0);
    assert_eq!(man.stderr, "");
    for command in commands.filter(|&command| command != "help") {
        for name in ["spec.aut", "impl.aut", "model.aut", "moved/model.aut"] {
            folder.write(name, "des (0,1,1)\n(0,a,0)\n");
        }
        let help = folder.run(&[command, "--help"]).exits(0).stdout;
        let examples: Vec<&str> =
            help.lines().filter(|line| line.starts_with("  bisimcert ")).collect();
        assert!(!examples.is_empty() || command == "completions", "{command} has no example");
        for example in examples.into_iter().filter(|example| !example.contains("| man")) {
            let run = folder.shell(example);
            assert!(run.status < 2, "{example}: {run:?}");
        }
        assert!(
            man.stdout.contains(&format!("Usage: bisimcert {command}")),
            "{command} in the manual page"
        );
    }
}

#[test]
fn completions_complete() {
    let line = "source <(bisimcert completions bash); COMP_WORDS=(bisimcert equiv -e dp); COMP_CWORD=3; _bisimcert bisimcert dp -e; echo $COMPREPLY";
    assert_eq!(Folder::new().shell(line).exits(0).stdout, "dp-branching\n");
}

/// A rule without a test that it rejects could be deleted unnoticed.
#[test]
fn every_rule_of_the_checker_is_named_in_a_test() {
    let text_of = |folder: &str| -> String {
        files(&Path::new(ROOT).join(folder), "rs")
            .iter()
            .map(|path| std::fs::read_to_string(path).unwrap())
            .collect()
    };
    let (trusted, tests) = (text_of("src/check") + &text_of("src/cert"), text_of("tests"));
    let uses = trusted.split("ensure!(").skip(1).chain(trusted.split("reject!(").skip(1));
    let untested: Vec<&str> = uses
        .filter_map(|rest| rest.split('"').nth(1))
        .filter(|rule| !tests.contains(&format!("\"{rule}\"")))
        .collect();
    assert!(untested.is_empty(), "{untested:?}");
}
