//! The files of one claim while they are written.

use std::fmt::Display;

use indexmap::IndexSet;

use super::library;
use super::script::{Script, quote};
use crate::error::{Error, Result};
use crate::export::project::{File, Name, Role};
use crate::export::{View, wrap};
use crate::syntax::label::TAU;

/// The proof of a computation.
pub const KERNEL: &str = "(by decide +kernel)";
pub const ALPHABET: &str = "Evidence.alphabet";

/// Subjects of more lines go to a file apart, so that the theorem is on the first screen.
const SUBJECT_LINES: usize = 24;
const OPTIONS: &str = "set_option maxRecDepth 100000\nset_option maxHeartbeats 0\n";

/// Declines a claim that has no theorem.
pub fn refuse<T>(what: &str) -> Result<T> {
    Err(Error::input(format!("{what} has no export to Lean; docs/export.md lists what has one")))
}

pub struct Package<'a> {
    pub view: &'a View<'a>,
    /// What the theorem speaks of.
    pub subjects: Script,
    /// Data for the checkers. It cannot see the subjects.
    pub evidence: Script,
    name: &'a Name,
    modules: IndexSet<&'static str>,
    visible: IndexSet<String>,
    lemmas: Vec<String>,
    /// The parts of the theorem, each with its proof.
    parts: Vec<[String; 2]>,
    formulas: usize,
}

impl<'a> Package<'a> {
    pub fn new(view: &'a View<'a>, name: &'a Name) -> Self {
        let (subjects, modules, visible, lemmas, parts) = Default::default();
        let evidence = Script::qualified("Evidence.");
        Self { view, subjects, evidence, name, modules, visible, lemmas, parts, formulas: 0 }
    }

    /// Imports a module of `Export/Check`.
    pub fn import(&mut self, module: &'static str) {
        self.modules.insert(module);
    }

    /// The number of an action in every net. 1 is that of acceptance.
    pub fn code(&mut self, label: &str) -> usize {
        if label == TAU { 0 } else { 2 + self.visible.insert_full(label.to_owned()).0 }
    }

    /// An action by its number, as a term that needs no brackets.
    pub fn action(&self, code: usize) -> String {
        match code {
            0 => ".tau".to_owned(),
            1 => ".accept".to_owned(),
            _ => format!("(.visible {})", quote(&self.visible[code - 2])),
        }
    }

    pub fn formula_name(&mut self) -> String {
        self.formulas += 1;
        if self.formulas == 1 {
            "difference".to_owned()
        } else {
            format!("difference{}", self.formulas)
        }
    }

    /// Adds a step to the proof, and returns its name.
    pub fn lemma(&mut self, name: &str, statement: impl Display, proof: impl Display) -> String {
        let (name, proof) = (format!("{name}{}", self.lemmas.len() + 1), proof.to_string());
        // A tactic must stay on one line.
        let joined = proof.replace(KERNEL, "\0");
        let proof = wrap(
            joined.split(' ').map(|word| if word == "\0" { KERNEL } else { word }),
            "",
            "      ",
        );
        self.lemmas.push(format!("  have {name} : {statement} :=\n    {proof}\n"));
        name
    }

    /// Adds a part to the theorem.
    pub fn state(&mut self, statement: impl Display, proof: impl Display) {
        self.parts.push([statement.to_string(), proof.to_string()]);
    }

    pub fn finish(mut self) -> Result<Vec<File>> {
        let (mut files, name, claim) = (Vec::new(), self.name, self.view.cx.claim);
        let mut imports = String::new();
        for module in &self.modules {
            library::gather(&format!("Export.Check.{module}"), &mut files)?;
            imports += &format!("import Bisimcert.Export.Check.{module}\n");
        }
        if files.iter().any(|file| file.name.ends_with("/Net.lean")) {
            let names = Vec::from_iter(self.visible.iter().map(|label| quote(label)));
            let table = self.evidence.items("names", "String", "\"\"", &names);
            self.evidence.define(
                "alphabet",
                "Alphabet",
                format!(".of {} {table} {KERNEL}", names.len()),
            );
        }
        // All keywords that a name could be are in lower case.
        let is_plain = name.to_string().starts_with(char::is_uppercase);
        let module = if is_plain { name.to_string() } else { format!("«{name}»") };
        let space = if name.is_default() { String::new() } else { format!("namespace {module}\n") };
        let head = format!("{space}open Bisimcert Bisimcert.Export\n{OPTIONS}");
        // Nothing here is run, and compiling it would take as long as reading it.
        let data = |script: &Script| script.text.replace("\ndef ", "\nnoncomputable def ");

        self.evidence.text.insert_str(0, "open Bisimcert.Export.Check\nnamespace Evidence\n\n");
        let about = "-- Data for the checkers. The meaning of the theorem does not rest on it.";
        let text = format!("{about}\n{imports}{head}{}", data(&self.evidence));
        files.push(File::new(format!("{name}/Evidence.lean"), text));

        let (mut own, mut subjects) =
            (format!("import {module}.Evidence\n"), self.subjects.text.clone());
        if subjects.lines().count() > SUBJECT_LINES {
            let about = format!("-- What the theorem of {name}.lean speaks of.");
            let text = format!("{about}\n{own}{head}{}", data(&self.subjects));
            files.push(File::new(format!("{name}/Subjects.lean"), text));
            own = format!("import {module}.Subjects\n");
            subjects = format!(
                "{}\n-- These are defined in {name}/Subjects.lean.\n",
                self.subjects.comments
            );
        }
        let [statements, proofs] =
            [0, 1].map(|side| self.parts.iter().map(move |part| part[side].as_str()));
        let (statement, mut proof) = (wrap(statements, " ∧", "    "), wrap(proofs, ",", "    "));
        if self.parts.len() > 1 {
            proof = format!("⟨{proof}⟩");
        }
        let mut text = Script::default();
        text.comment(&claim.with_whole_digests(&format!("The claim: {claim}.")));
        text.line(format_args!(
            "{own}{head}{subjects}\ntheorem claim : {statement} := by\n{}  exact {proof}\n\n#print axioms claim",
            self.lemmas.concat()
        ));
        files.push(File::new(format!("{name}.lean"), text.text.trim_start()));

        let lakefile = format!(
            "-- Written by `bisimcert export`, which keeps the lines that you add.\n\
             import Lake\nopen Lake DSL\npackage claims\nlean_lib Bisimcert\n@[default_target] lean_lib {module}\n"
        );
        files.push(File::new("lakefile.lean", lakefile).with_role(Role::Index));
        files.push(File::new("lean-toolchain", library::TOOLCHAIN).with_role(Role::Library));
        Ok(files)
    }
}
