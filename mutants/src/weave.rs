//! Makes a copy of the project whose trusted code has every mutant that compiles.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, bail};
use serde_json::Value;

use crate::sites::{self, Listed, Mutant, ON};
use crate::source::{self, Placed, Wrap};
use crate::{output_of, switch};

const TRUSTED: [&str; 5] =
    ["src/syntax/", "src/cert/", "src/check/", "src/error.rs", "src/limits.rs"];

pub struct Project {
    /// The text of each trusted file with its macros written out, and its scaffolding.
    trusted: BTreeMap<String, (String, Vec<Wrap>)>,
    /// A mutant's place here is the number of its switch.
    pub mutants: Vec<Mutant>,
    /// The mutants of constants, which no switch can serve.
    pub constants: Vec<String>,
}

/// Leaves an unchanged file alone, so that Cargo does not compile it again.
fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    if fs::read(path).ok().as_deref() != Some(bytes) {
        fs::create_dir_all(path.parent().context("a file lies in a folder")?)?;
        fs::write(path, bytes)?;
    }
    Ok(())
}

impl Project {
    /// Lists the mutants in `listing`, and copies all but the trusted code to `tree`.
    pub fn read(root: &Path, listing: &Path, tree: &Path) -> Result<Self> {
        let files = output_of(
            Command::new("git").args(["ls-files", "-co", "--exclude-standard"]).current_dir(root),
        )?;
        let mut texts = BTreeMap::new();
        for file in files.lines().filter(|file| root.join(file).exists()) {
            let mut bytes = fs::read(root.join(file))?;
            if TRUSTED.iter().any(|part| file.starts_with(part)) {
                let text =
                    source::expand_macros(String::from_utf8(bytes)?).context(file.to_owned())?;
                write(&listing.join(file), text.as_bytes())?;
                texts.insert(file.to_owned(), text);
                continue;
            }
            write(&listing.join(file), &bytes)?;
            if file == "src/lib.rs" {
                let (head, switch) = ("#![allow(warnings)]\n", include_str!("switch.rs"));
                bytes =
                    format!("{head}{}\nmod switch {{\n{switch}}}", str::from_utf8(&bytes)?).into();
            }
            write(&tree.join(file), &bytes)?;
        }
        let list = output_of(
            Command::new("cargo")
                .args(["mutants", "--list", "--json"])
                .args(texts.keys().flat_map(|file| ["--file", file]))
                .current_dir(listing),
        )?;
        let (listed, constants): (Vec<Listed>, Vec<Listed>) =
            serde_json::from_str::<Vec<Listed>>(&list)?
                .into_iter()
                .partition(|listed| listed.function.is_some());
        let (mut trusted, mut mutants) = (BTreeMap::new(), Vec::new());
        for (file, text) in texts {
            let listed: Vec<&Listed> = listed.iter().filter(|listed| listed.file == file).collect();
            let (found, scaffolding) = sites::mutants(&file, &text, &listed)?;
            mutants.extend(found);
            trusted.insert(file, (text, scaffolding));
        }
        anyhow::ensure!(mutants.len() <= switch::MAX_MUTANTS, "there are too many mutants");
        for (id, Mutant { wrap, .. }) in mutants.iter_mut().enumerate() {
            for part in [&mut wrap.before, &mut wrap.after] {
                *part = part.replace(ON, &format!("crate::switch::on({id})"));
            }
        }
        Ok(Self {
            trusted,
            mutants,
            constants: constants.into_iter().map(|listed| listed.name).collect(),
        })
    }

    /// Writes the trusted code with the chosen mutants, and adds to `unviable` those that the
    /// compiler refuses.
    pub fn weave(
        &self,
        tree: &Path,
        is_chosen: &dyn Fn(&str) -> bool,
        unviable: &mut BTreeSet<String>,
    ) -> Result<()> {
        loop {
            let mut placed: Vec<(&Mutant, Placed)> = Vec::new();
            for (file, (text, scaffolding)) in &self.trusted {
                let is_here = |mutant: &&Mutant| {
                    mutant.file == *file
                        && is_chosen(&mutant.name)
                        && !unviable.contains(&mutant.name)
                };
                let mutants: Vec<&Mutant> = self.mutants.iter().filter(is_here).collect();
                let wraps: Vec<&Wrap> =
                    mutants.iter().map(|mutant| &mutant.wrap).chain(scaffolding).collect();
                let (woven, places) = source::apply(text, &wraps);
                write(&tree.join(file), woven.as_bytes())?;
                placed.extend(mutants.into_iter().zip(places));
            }
            let check = Command::new("cargo")
                .args(["check", "--lib", "--message-format=json"])
                .current_dir(tree)
                .output()?;
            if check.status.success() {
                return Ok(());
            }
            let (before, mut unexplained) = (unviable.len(), String::from_utf8(check.stderr)?);
            for line in str::from_utf8(&check.stdout)?.lines() {
                let error = serde_json::from_str::<Value>(line)?["message"].take();
                match culprit(&error, &placed) {
                    _ if error["level"] != "error" => {}
                    Some(mutant) => _ = unviable.insert(mutant.name.clone()),
                    None => unexplained += error["rendered"].as_str().unwrap_or_default(),
                }
            }
            if unviable.len() == before {
                bail!(
                    "the mutated library does not compile, and no mutant is to blame:\n{unexplained}"
                );
            }
            eprintln!("{} mutants do not compile", unviable.len());
        }
    }
}

/// The mutant into whose own text an error points.
fn culprit<'a>(error: &Value, placed: &[(&'a Mutant, Placed)]) -> Option<&'a Mutant> {
    let mut spans: Vec<&Value> = error["spans"].as_array()?.iter().collect();
    spans.sort_by_key(|span| span["is_primary"] != true);
    spans.into_iter().find_map(|mut span| {
        while span["expansion"].is_object() {
            span = &span["expansion"]["span"];
        }
        let offset = usize::try_from(span["byte_start"].as_u64()?).ok()?;
        let is_hit = |(mutant, place): &&(&Mutant, Placed)| {
            span["file_name"] == mutant.file
                && (place.before.contains(&offset) || place.after.contains(&offset))
        };
        Some(placed.iter().find(is_hit)?.0)
    })
}
