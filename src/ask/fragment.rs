//! The fragment of `howe`, from its options.

use std::path::Path;

use super::question::{FragmentOptions, Question};
use crate::cert::passivation::{Construct, Fragment, Grammar, Members};
use crate::error::{Error, Result};
use crate::syntax::passivation::{Calculus, Role, Terms, is_name, is_variable, parse};
use crate::syntax::source::{Source, open};

pub fn choose(question: &Question) -> Result<Fragment> {
    let options = &question.fragment;
    let calculus = options.calculus.unwrap_or(Calculus::Hop);
    let read = |path, role, width| rows(question, path, calculus, role, width);
    let pairs = options.relation.as_deref().map(|path| read(path, Role::Process, 2)).transpose()?;
    let members = match (options.size, &options.terms, &pairs) {
        (Some(_), Some(_), _) => return Err(Error::input("give --size or --terms, but not both")),
        (Some(size), ..) => Members::All(grammar(size, options)?),
        (None, None, None) => {
            return Err(Error::input("`howe` needs a fragment: give --size, or --terms"));
        }
        (None, terms, _) => {
            let FragmentOptions { channels, names, variables, without, .. } = options;
            if channels.len() + names.len() + variables.len() + without.len() > 0 {
                return Err(Error::input(
                    "--channels, --names, --variables and --without need --size",
                ));
            }
            let listed = terms.as_deref().map(|path| read(path, Role::Open, 1)).transpose()?;
            Members::Subterms(listed.iter().chain(&pairs).flatten().cloned().collect())
        }
    };
    let relation = pairs.map(|texts| texts.as_chunks().0.to_vec());
    Ok(Fragment { calculus, members, relation })
}

fn grammar(size: u32, options: &FragmentOptions) -> Result<Grammar> {
    if size == 0 {
        return Err(Error::input("--size must be at least 1"));
    }
    let words = |flag: &str, given: &[String], fits: fn(&str) -> bool, start: &str| {
        let mut words: Vec<String> = given.iter().map(|word| word.trim().to_owned()).collect();
        words.retain(|word| !word.is_empty());
        words.sort_unstable();
        words.dedup();
        match words.iter().find(|word| !fits(word)) {
            Some(word) => Err(Error::input(format!(
                "--{flag} cannot have `{word}`; each is a word that starts with a {start} letter, \
                 and no keyword"
            ))),
            None => Ok(words),
        }
    };
    let variables =
        if options.variables.is_empty() { &["X".to_owned()] } else { &options.variables[..] };
    let mut without = options.without.clone();
    without.sort_by_key(Construct::to_string);
    without.dedup();
    Ok(Grammar {
        size,
        channels: words("channels", &options.channels, is_name, "small")?,
        names: words("names", &options.names, is_name, "small")?,
        variables: words("variables", variables, is_variable, "capital")?,
        without,
    })
}

/// The terms of a file that has `width` of them on each line, between `~`.
fn rows(
    question: &Question,
    path: &Path,
    calculus: Calculus,
    role: Role,
    width: usize,
) -> Result<Vec<String>> {
    let path = question.directory.join(path);
    let file = Source::read(&path.display().to_string(), open(&path)?, &question.limits)?;
    let (mut terms, mut texts, mut next) = (Terms::default(), Vec::new(), 0);
    for line in file.text.split_inclusive('\n') {
        let mut start = next;
        next += line.len();
        let end = [line.find(['#', '%']), line.find("//")].into_iter().flatten().min();
        let line = line[..end.unwrap_or(line.len())].trim_end();
        let cells: Vec<&str> = line.split('~').collect();
        if cells.len() != width && !line.is_empty() {
            let expected = if width == 1 { "one term" } else { "one pair `P ~ Q`" };
            return Err(file.error(start, format!("expected {expected} on this line")));
        }
        for cell in cells.into_iter().filter(|_| !line.is_empty()) {
            let mut read = |text| {
                parse(&Source::new(&file.name, text), calculus, role, &mut terms, &question.limits)
            };
            // Read again behind blanks, so that an error has its place in the file.
            let term = read(cell.to_owned()).or_else(|_| {
                let blank = |c| if c == '\n' { c } else { ' ' };
                read(file.text[..start].chars().map(blank).chain(cell.chars()).collect())
            })?;
            texts.push(terms.print(term));
            start += cell.len() + 1;
        }
    }
    if texts.is_empty() {
        return Err(file.error(0, "there is no term in this file"));
    }
    Ok(texts)
}
