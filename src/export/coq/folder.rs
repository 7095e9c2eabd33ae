//! An exported folder that is being written.
//!
//! `Claim.v` imports definitions only. It names checkers and evidence in full, so neither can
//! change what a word in the theorem means.

use std::fmt::Display;

use super::library::{self, ROOT};
use super::script::{Script, wrap};
use crate::cert::claim::Claim;
use crate::error::{Error, Result};
use crate::export::View;
use crate::export::original::Original;
use crate::export::project::{File, Name, Role};
use crate::syntax::graph_file::Input;

const SCOPES: &str =
    "Local Open Scope string_scope.\nLocal Open Scope list_scope.\nLocal Open Scope N_scope.\n";

/// Subjects of more lines go to a file apart, so that the theorem is on the first screen.
const SUBJECT_LINES: usize = 24;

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
    /// For each subject that is a graph file, until the theorem has it.
    pub originals: Vec<Option<Original>>,
    name: Name,
    lemmas: Script,
    corollaries: Script,
    imported: Vec<&'static str>,
    required: Vec<&'static str>,
}

/// The module of one of a claim's other files.
fn part(name: &Name, part: &str) -> String {
    if name.is_default() { part.to_owned() } else { format!("{name}_{part}") }
}

impl Folder {
    pub fn new(view: &View, name: &Name) -> Result<Self> {
        let original = |(index, input): (usize, &Input)| {
            matches!(input, Input::Graph(_)).then(|| Original::read(view, index)).transpose()
        };
        Ok(Self {
            subjects: Script::default(),
            evidence: Script::qualified(part(name, "Evidence") + "."),
            originals: view.cx.inputs.iter().enumerate().map(original).collect::<Result<_>>()?,
            name: name.clone(),
            lemmas: Script::default(),
            corollaries: Script::default(),
            imported: vec!["Process"],
            required: Vec::new(),
        })
    }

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
        let proof = wrap(proof.split(' '), "", "      ");
        // The cast is checked at `Qed`, by the kernel, so the computation runs just once.
        self.lemma(
            name,
            statement,
            format!("refine {proof}.\n    vm_cast_no_check (eq_refl true)."),
        )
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

    /// Adds a lemma with a proof by tactics, and returns its name. It is a step in the proof of
    /// `claim`, so that the theorem comes first.
    pub fn lemma(&mut self, name: &str, statement: impl Display, tactics: impl Display) -> String {
        self.lemmas.line(format_args!("  assert ({name} : {statement}).\n  {{ {tactics} }}"));
        name.to_owned()
    }

    /// Adds a consequence of `claim`, with a proof term that names no lemma.
    pub fn corollary(&mut self, name: &str, statement: impl Display, proof: impl Display) {
        let proof = format!("Proof. exact {proof}. Qed.");
        self.corollaries.line(format_args!("\nCorollary {name} : {statement}.\n{proof}"));
    }

    /// The files of the folder, with `theorem` as `claim`.
    pub fn finish(self, claim: &Claim, theorem: &Fact) -> Result<Vec<File>> {
        let (mut sources, name) = (Vec::new(), &self.name);
        let laws = self.imported.iter().filter_map(|module| library::laws(module));
        for module in self.imported.iter().chain(&self.required).copied().chain(laws) {
            library::gather(module, &mut sources)?;
        }
        let file = |module: &str, text: &str| File::new(format!("{module}.v"), text);
        let mut files: Vec<File> =
            sources.iter().map(|s| file(s.module(), s.text).with_role(Role::Library)).collect();
        let imports = format!("From {ROOT} Require Import {}", self.imported.join(" "));
        let required: String = self.required.iter().map(|module| format!(" {module}")).collect();
        let (evidence, data) = (part(name, "Evidence"), self.evidence.text());
        let head = "(** Data for the checkers. The meaning of the theorem does not rest on it. *)";
        files.push(file(&evidence, &format!("{head}\n\n{imports}{required}.\n{SCOPES}\n{data}")));

        let (mut own, mut subjects) = (evidence, self.subjects.text().to_owned());
        if subjects.lines().count() > SUBJECT_LINES {
            let module = part(name, "Subjects");
            let head = format!("(** What the theorem of {name}.v speaks of. *)");
            files.push(file(&module, &format!("{head}\n\n{imports}.\n{SCOPES}{subjects}")));
            subjects = format!("{}\nInclude {module}.\n", self.subjects.comments());
            own = format!("{module} {own}");
        }
        let mut text = Script::default();
        text.comment(&claim.with_whole_digests(&format!("The claim: {claim}.")));
        text.line(format_args!(
            "\n{imports}.\nFrom {ROOT} Require{required} {own}.\n{SCOPES}{subjects}\n\
             Theorem claim : {}.\nProof.\n{}  exact {}.\nQed.\n{}\nPrint Assumptions claim.",
            theorem.statement,
            self.lemmas.text(),
            wrap(theorem.proof.split(' '), "", "    "),
            self.corollaries.text(),
        ));
        files.push(file(&name.to_string(), text.text().trim_start()));
        let names: String = files.iter().map(|file| format!("{}\n", file.name)).collect();
        let project = File::new("_CoqProject", format!("-Q . {ROOT}\n{names}"));
        files.push(project.with_role(Role::Index));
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
