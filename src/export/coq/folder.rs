//! An exported folder that is being written.
//!
//! `Claim.v` imports definitions only. It names checkers and evidence in full, so neither can
//! change what a word in the theorem means.

use std::fmt::Display;

use super::library::{self, ROOT};
use super::script::{Script, wrap};
use crate::cert::claim::Claim;
use crate::error::{Error, Result};
use crate::export::File;

const SCOPES: &str =
    "Local Open Scope string_scope.\nLocal Open Scope list_scope.\nLocal Open Scope N_scope.\n";

/// Declines a claim that has no theorem.
pub fn refuse<T>(what: &str) -> Result<T> {
    Err(Error::input(format!("{what} has no export to Coq; docs/export.md lists what has one")))
}

pub struct Folder {
    /// What the theorem speaks of. It opens `Claim.v`.
    pub subjects: Script,
    /// `Evidence.v`: data for the checkers. It imports every module of the folder's claim, but
    /// cannot see the subjects.
    pub evidence: Script,
    lemmas: Script,
    corollaries: Script,
    imported: Vec<&'static str>,
    required: Vec<&'static str>,
}

impl Default for Folder {
    fn default() -> Self {
        Self {
            subjects: Script::default(),
            evidence: Script::qualified("Evidence."),
            lemmas: Script::default(),
            corollaries: Script::default(),
            imported: vec!["Process"],
            required: Vec::new(),
        }
    }
}

impl Folder {
    /// Lets `Claim.v` use a module of definitions.
    pub fn import(&mut self, module: &'static str) {
        if !self.imported.contains(&module) {
            self.imported.push(module);
        }
    }

    /// Lets `Claim.v` use a module of proofs, by qualified names.
    pub fn require(&mut self, module: &'static str) {
        if !self.required.contains(&module) {
            self.required.push(module);
        }
    }

    /// Requires the module of a name such as `Listing.lists`, and applies that to arguments.
    pub fn apply(&mut self, name: &'static str, arguments: &[&str]) -> String {
        if let Some((module, _)) = name.split_once('.') {
            self.require(module);
        }
        if arguments.is_empty() {
            name.to_owned()
        } else {
            format!("({name} {})", arguments.join(" "))
        }
    }

    /// Adds a lemma that is proved by computation, and returns its name. `theorem`, a qualified
    /// name, must have the type `check ... = true -> statement` once it is given `arguments`.
    pub fn checked(
        &mut self,
        name: &str,
        statement: impl Display,
        theorem: &'static str,
        arguments: &[&str],
    ) -> String {
        let proof = self.apply(theorem, &[arguments, &["_"]].concat());
        let proof = wrap(proof.split(' '), "", "    ");
        // The cast is checked at `Qed`, by the kernel, so the computation runs just once.
        self.lemma(name, statement, format!("refine {proof}.\n  vm_cast_no_check (eq_refl true)."))
    }

    /// The same, with the statement kept for the theorem.
    pub fn fact(
        &mut self,
        name: &str,
        statement: impl Display,
        theorem: &'static str,
        arguments: &[&str],
    ) -> Fact {
        Fact::new(statement.to_string(), self.checked(name, statement, theorem, arguments))
    }

    /// Adds a lemma with a proof by tactics, and returns its name.
    pub fn lemma(&mut self, name: &str, statement: impl Display, tactics: impl Display) -> String {
        self.lemmas.line(format_args!("\nLemma {name} : {statement}.\nProof.\n  {tactics}\nQed."));
        name.to_owned()
    }

    /// Adds a consequence of `claim`, with a proof term.
    pub fn corollary(&mut self, name: &str, statement: impl Display, proof: impl Display) {
        let proof = format!("Proof. exact {proof}. Qed.");
        self.corollaries.line(format_args!("\nCorollary {name} : {statement}.\n{proof}"));
    }

    /// The files of the folder, with `theorem` as `claim`.
    pub fn finish(self, claim: &Claim, theorem: &Fact) -> Result<Vec<File>> {
        let mut sources = Vec::new();
        for module in self.imported.iter().chain(&self.required) {
            library::gather(module, &mut sources)?;
        }
        let mut files: Vec<File> =
            sources.iter().map(|s| File::new(format!("{}.v", s.module()), s.text)).collect();
        let imported = self.imported.join(" ");
        let required: String = self.required.iter().map(|module| format!(" {module}")).collect();
        let evidence = format!(
            "(** Data for the checkers. The meaning of the theorem does not rest on it. *)\n\n\
             From {ROOT} Require Import {imported}{required}.\n{SCOPES}\n{}",
            self.evidence.text()
        );
        files.push(File::new("Evidence.v", evidence));

        let mut text = Script::default();
        text.comment(&format!("The claim: {claim}."));
        text.line(format_args!(
            "\nFrom {ROOT} Require Import {imported}.\nFrom {ROOT} Require{required} Evidence.\n\
             {SCOPES}{}{}\nTheorem claim : {}.\nProof.\n  exact {}.\nQed.\n{}\n\
             Print Assumptions claim.",
            self.subjects.text(),
            self.lemmas.text(),
            theorem.statement,
            wrap(theorem.proof.split(' '), "", "    "),
            self.corollaries.text(),
        ));
        files.push(File::new("Claim.v", text.text().trim_start()));
        let names: String = files.iter().map(|file| format!("{}\n", file.name)).collect();
        files.push(File::new("_CoqProject", format!("-Q . {ROOT}\n{names}")));
        Ok(files)
    }
}

/// A proposition, and a term that proves it. The term is a name, or in brackets.
pub struct Fact {
    pub statement: String,
    pub proof: String,
}

impl Fact {
    pub fn new(statement: impl Into<String>, proof: impl Into<String>) -> Self {
        Self { statement: statement.into(), proof: proof.into() }
    }

    /// The conjunction of several. Only the last may be one itself.
    pub fn all(facts: impl IntoIterator<Item = Self, IntoIter: DoubleEndedIterator>) -> Self {
        let all = facts.into_iter().rev().reduce(|rest, fact| fact.and(rest));
        all.unwrap_or_else(|| Self::new("True", "I"))
    }

    /// The conjunction. `self` must not be one itself.
    pub fn and(self, other: Self) -> Self {
        let gap = if self.statement.len() + other.statement.len() > 70 { "\n  " } else { " " };
        Self {
            statement: format!("{} /\\{gap}{}", self.statement, other.statement),
            proof: format!("(conj {} {})", self.proof, other.proof),
        }
    }
}
