//! The files of an exported folder, which may hold the theorems of many claims.

use std::fmt;
use std::str::FromStr;

use indexmap::IndexMap;

use super::coq;
use crate::error::{Error, Result};

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// It belongs to one claim.
    Own,
    /// It is the same for every claim.
    Library,
    /// It tells the build tool what there is. Each claim adds its lines.
    Index,
}

/// One file of an exported folder.
pub struct File {
    pub name: String,
    pub text: String,
    pub role: Role,
}

impl File {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into(), role: Role::Own }
    }

    pub fn with_role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    /// Takes in an earlier file of this name. False if something of that would be lost.
    pub fn absorb(&mut self, earlier: &str) -> bool {
        let lines = Vec::from_iter(earlier.lines());
        if self.role == Role::Index && self.text.lines().take(1).all(|head| lines.contains(&head)) {
            let added = self.text.lines().filter(|line| !lines.contains(line));
            self.text = earlier.lines().chain(added).flat_map(|line| [line, "\n"]).collect();
            return true;
        }
        self.text == earlier
    }
}

/// The files of several exports, with one copy of what they share.
#[derive(Default)]
pub struct Project(IndexMap<String, File>);

impl Project {
    pub fn add(&mut self, files: Vec<File>) -> Result<()> {
        for mut file in files {
            if self.0.get(&file.name).is_some_and(|earlier| !file.absorb(&earlier.text)) {
                return Err(Error::input(format!("two claims would both write {}", file.name)));
            }
            self.0.insert(file.name.clone(), file);
        }
        Ok(())
    }

    pub fn into_files(self) -> Vec<File> {
        self.0.into_values().collect()
    }
}

/// Words that Coq or Lean does not take for a module, or that an export has another use for.
const RESERVED: &str = "as at cofix else end exists exists2 fix for forall fun if in let match mod \
    return then using where with by is of axiom cofixpoint definition fixpoint hypothesis \
    parameter theorem variable prop sprop set type sort coq init std lean lake lakefile makefile \
    bisimcert evidence subjects";

/// What the module of a theorem is called, and so its file.
#[derive(Clone, PartialEq)]
pub struct Name(String);

impl Default for Name {
    fn default() -> Self {
        Self("Claim".to_owned())
    }
}

impl Name {
    pub fn is_default(&self) -> bool {
        *self == Self::default()
    }

    /// For an entry of a claims file: `slides-pair` is `SlidesPair`. It is none of the `taken`.
    pub fn of_entry(prefix: Option<&Self>, entry: &str, taken: &[Self]) -> Self {
        let words = entry.split(|c: char| !c.is_ascii_alphanumeric()).filter(|w| !w.is_empty());
        let mut base = prefix.map_or(String::new(), Self::to_string);
        base.extend(words.map(|word| word[..1].to_ascii_uppercase() + &word[1..]));
        base.truncate(MAX_NAME - 20);
        if base.parse::<Self>().is_err() {
            base.insert_str(0, "Claim");
        }
        let (mut name, mut number) = (base.clone(), 1);
        // Some file systems ignore case.
        while taken.iter().any(|other| other.0.eq_ignore_ascii_case(&name)) {
            number += 1;
            name = format!("{base}_{number}");
        }
        Self(name)
    }
}

/// Leaves room in a file's name for what the tools append.
const MAX_NAME: usize = 120;

impl FromStr for Name {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let is_identifier = text.starts_with(|c: char| c.is_ascii_alphabetic())
            && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        let mut reserved = RESERVED.split(' ').chain(coq::modules());
        if !is_identifier || text.len() > MAX_NAME {
            Err(format!("a name is a letter, and then letters, digits and `_`: {MAX_NAME} at most"))
        } else if reserved.any(|word| word.eq_ignore_ascii_case(text)) {
            Err("that is a keyword, or a module of the library".to_owned())
        } else {
            Ok(Self(text.to_owned()))
        }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
