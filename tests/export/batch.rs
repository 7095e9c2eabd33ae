//! Has Lean verify many exports in one run, against a library that is built once.

use std::collections::BTreeSet;
use std::fs;

use crate::common::folder::Folder;
use crate::common::lake;
use crate::coq::run;

const CHECKERS: [&str; 6] = ["Graph", "Expression", "Formula", "Refinement", "Loops", "Milner"];

/// Whether `#print axioms` lists none but the three that all of Lean uses.
pub fn has_standard_axioms(line: &str) -> bool {
    let listed =
        line.split_once("depends on axioms: [").map(|(_, rest)| rest.trim_end_matches(']'));
    let is_standard = |axiom| ["propext", "Classical.choice", "Quot.sound"].contains(&axiom);
    line.ends_with("does not depend on any axioms")
        || listed.is_some_and(|all| all.split(", ").all(is_standard))
}

/// Gives all that Lean prints of a text, which may import the library.
fn lean(folder: &Folder, text: &str) -> String {
    lake::build();
    let path = format!("LEAN_PATH={}/.lake/build/lib/lean", lake::PACKAGE);
    folder
        .write("All.lean", text)
        .write("lean-toolchain", include_str!("../../lean/lean-toolchain"));
    run(&folder.path(""), "env", &[&path, "lean", "All.lean"]).unwrap_or_else(|printed| printed)
}

/// A batch has every checker, so Lean would not miss one that an export fails to import.
fn assert_imports_suffice(text: &str) {
    let (mut visible, mut todo) = (String::new(), vec![text.to_owned()]);
    let mut seen = BTreeSet::new();
    while let Some(file) = todo.pop() {
        let imports = file.lines().filter_map(|line| line.strip_prefix("import Bisimcert."));
        for module in imports.filter(|&module| seen.insert(module.to_owned())) {
            let path = format!("{}/Bisimcert/{}.lean", lake::PACKAGE, module.replace('.', "/"));
            todo.push(fs::read_to_string(path).unwrap());
        }
        visible += &file;
    }
    for name in text.split([' ', '\n', '(']).filter_map(|word| word.strip_prefix("Check.")) {
        let is_there = |kind| visible.contains(&format!("\n{kind} {name} "));
        assert!(is_there("def") || is_there("theorem"), "`Check.{name}` is not imported");
    }
}

struct Case {
    name: String,
    text: String,
    is_true: bool,
}

/// Exports that wait for [`Batch::verify`].
pub struct Batch {
    pub folder: Folder,
    cases: Vec<Case>,
}

impl Batch {
    pub fn new() -> Self {
        Self { folder: Folder::new(), cases: Vec::new() }
    }

    /// Exports the answer to a command, and gives the statement on one line, or else the refusal.
    pub fn export(&mut self, command: &[&str]) -> Result<String, String> {
        let name = format!("Case{}", self.cases.len());
        let certificate = format!("{name}.cert");
        let answer = self.folder.run(&[command, &["--cert", &certificate]].concat());
        assert!(self.folder.path(&certificate).exists(), "{command:?}: {answer:?}");
        let export = self.folder.run(&[
            "export",
            &certificate,
            "--to",
            "lean",
            "-o",
            "out",
            "--name",
            &name,
        ]);
        if export.status != 0 {
            return Err(export.stderr);
        }
        let read =
            |part: &str| fs::read_to_string(self.folder.path(&format!("out/{name}{part}.lean")));
        let mut text = read("/Evidence").unwrap() + &format!("end Evidence\nend {name}\n");
        text.extend(
            [read("/Subjects"), read("")]
                .into_iter()
                .flatten()
                .map(|file| file + &format!("end {name}\n")),
        );
        assert_imports_suffice(&text);
        let (_, rest) = text.split_once("\ntheorem claim :").unwrap();
        let statement =
            Vec::from_iter(rest.split_once(":= by").unwrap().0.split_whitespace()).join(" ");
        let lines = text.lines().filter(|line| !line.starts_with("import "));
        self.cases.push(Case {
            name,
            text: lines.flat_map(|line| [line, "\n"]).collect(),
            is_true: true,
        });
        Ok(statement)
    }

    /// Lean must prove exactly this statement.
    #[track_caller]
    pub fn proves(&mut self, command: &[&str], statement: &str) -> &mut Self {
        assert_eq!(self.export(command).as_deref(), Ok(statement));
        self
    }

    /// The files of the last true export.
    pub fn text(&self) -> &str {
        &self.cases.iter().rfind(|case| case.is_true).unwrap().text
    }

    /// With each `old` in that changed to `new`, the kernel must find a check to be false.
    #[track_caller]
    pub fn refuses(&mut self, old: &str, new: &str) -> &mut Self {
        let (last, name) = (
            self.cases.iter().rfind(|case| case.is_true).unwrap(),
            format!("Case{}", self.cases.len()),
        );
        assert!(last.text.contains(old), "no `{old}` in:\n{}", last.text);
        let text = last.text.replace(old, new).replace(&last.name, &name);
        self.cases.push(Case { name, text, is_true: false });
        self
    }

    /// Adds a user's text, which must have no error.
    pub fn builds_on(&mut self, text: &str) -> &mut Self {
        let last = self.cases.last_mut().unwrap();
        last.text += &format!(
            "namespace {0}\nopen Bisimcert Bisimcert.Export\n{text}\nend {0}\n",
            last.name
        );
        self
    }

    #[track_caller]
    pub fn verify(&self) {
        let mut text =
            CHECKERS.map(|module| format!("import Bisimcert.Export.Check.{module}\n")).concat();
        self.cases.iter().for_each(|case| text += &format!("{}#print \"=====\"\n", case.text));
        let printed = lean(
            &self.folder,
            &text.replace("\n#print axioms", "\nset_option format.width 999 in #print axioms"),
        );
        let parts = Vec::from_iter(printed.split("=====\n"));
        assert_eq!(parts.len(), self.cases.len() + 1, "{printed}");
        let is_right = |case: &Case, printed: &str| match case.is_true {
            true => printed.lines().count() == 1 && has_standard_axioms(printed.trim_end()),
            false => printed.contains("proved that the proposition") && printed.contains("sorryAx"),
        };
        let wrong = self.cases.iter().zip(parts).filter(|(case, printed)| !is_right(case, printed));
        let report = String::from_iter(wrong.map(|(case, printed)| {
            let claim = case.text.split("-- The claim").nth(1).unwrap_or_default();
            format!("\n{}, true: {}\n{printed:.1200}\n{claim:.1500}", case.name, case.is_true)
        }));
        assert!(report.is_empty(), "{report}");
    }
}
