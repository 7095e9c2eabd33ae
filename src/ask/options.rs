//! The options of a question that go into its claim.

use super::kinds::{Flag, signature};
use super::question::{Question, TestOptions};
use super::{fragment, tests};
use crate::cert::claim::{Claim, Equivalence, Kind, System, Verdict};
use crate::cert::subject::Subject;
use crate::error::{Error, Result};
use crate::syntax::passivation::Calculus;
use crate::syntax::term::Language;
use crate::syntax::{dialect, label};

/// The claim as far as it can be told before its subjects are read. Its verdict is `holds`.
pub fn claim(question: &Question) -> Result<Claim> {
    let signature = signature(question.kind);
    signature.admit(question)?;
    let has = |flag: Flag| signature.flags.contains(&flag);
    if question.accept.as_deref().is_some_and(|accept| label::normalise(accept) == label::TAU) {
        return Err(Error::input("--accept cannot name the silent action"));
    }
    let equivalence = question.equivalence.unwrap_or(Equivalence::Strong);
    Ok(Claim {
        kind: question.kind,
        verdict: Verdict::Holds,
        subjects: Vec::new(),
        equivalence: has(Flag::Equivalence).then_some(equivalence),
        tau: names("--tau", &question.tau)?,
        accept: question.accept.clone(),
        compact: question.compact,
        exact: question.exact,
        sequencing: question.sequencing,
        system: match (question.derive, question.any) {
            // A component with two heads needs the fixed-point rule.
            (true, true) => Some(System::Mil),
            (true, false) => Some(System::MilMinus),
            (false, _) => question.system,
        },
        fragment: has(Flag::Fragment).then(|| fragment::choose(question)).transpose()?,
        tests: None,
        result: None,
        size: None,
        finest: None,
        layered: None,
        depth: None,
        lemmas: Vec::new(),
        preorder: question.preorder,
        holding: Vec::new(),
        failing: Vec::new(),
        keep: names("--keep", &question.keep)?,
        rename: renamings(&question.rename)?,
        claimed: question.claimed.is_some(),
        flaw: None,
        classes: None,
        any: question.any,
    })
}

/// The names in lists with commas, sorted.
fn names(flag: &str, lists: &[String]) -> Result<Vec<String>> {
    let mut depth = 0_i64;
    // The comma in `send(1, 2)` separates no names.
    let mut is_separator = |c: char| {
        depth += i64::from(c == '(') - i64::from(c == ')');
        c == ',' && depth == 0
    };
    let mut names: Vec<String> = Vec::new();
    for list in lists {
        names.extend(list.split(&mut is_separator).map(|name| label::normalise(name.trim())));
    }
    if names.iter().any(String::is_empty) {
        return Err(Error::input(format!("{flag} has an empty name")));
    }
    names.sort_unstable();
    names.dedup();
    Ok(names)
}

/// The pairs in lists of `old=new`, by their old names.
fn renamings(lists: &[String]) -> Result<Vec<[String; 2]>> {
    let mut pairs = Vec::new();
    for item in names("--rename", lists)? {
        let refuse = |cause: &str| Err(Error::input(format!("--rename {item}: {cause}")));
        let sides: Vec<&str> =
            dialect::split(&item, |c| c == '=').into_iter().map(str::trim).collect();
        match sides[..] {
            [_, new] if label::normalise(new) == label::TAU => {
                return refuse("to hide an action, use --tau");
            }
            [old, new] if !old.is_empty() && !new.is_empty() => {
                pairs.push([old, new].map(label::normalise))
            }
            _ => return refuse("expected OLD=NEW"),
        }
    }
    pairs.sort_unstable();
    pairs.dedup();
    match pairs.windows(2).find(|two| two[0][0] == two[1][0]) {
        Some(two) => Err(Error::input(format!("--rename gives `{}` two new names", two[0][0]))),
        None => Ok(pairs),
    }
}

/// Adds the subjects and the tests that go with them, and refuses options that do not.
pub fn complete(question: &Question, claim: &mut Claim, subjects: Vec<Subject>) -> Result<()> {
    let has_outputs = |subject: &Subject| match subject {
        Subject::File(file) => file.reading.as_ref().is_some_and(|read| read.outputs.is_some()),
        Subject::Term(_) => false,
    };
    // Whoever keeps some actions does not think of a Moore machine's outputs as actions.
    if !claim.keep.is_empty() && subjects.iter().any(has_outputs) {
        claim.keep = names("--keep", &[&claim.keep[..], &[dialect::OUTPUT.to_owned()]].concat())?;
    }
    claim.subjects = subjects;
    let is_game = matches!(claim.kind, Kind::Equiv | Kind::Howe) && claim.is_higher_order();
    refuse_misfits(claim, is_game)?;
    let is_hopi = match &claim.fragment {
        Some(fragment) => fragment.calculus == Calculus::Hopi,
        None => is_game && claim.mentions(&[Language::Hopi]),
    };
    if is_hopi {
        claim.tests = Some(tests::choose(question, claim)?);
    } else if question.tests != TestOptions::default() {
        return Err(Error::input("tests apply only to processes of HOπP"));
    }
    Ok(())
}

/// A statement would refuse these too, but not in the user's words.
fn refuse_misfits(claim: &Claim, is_game: bool) -> Result<()> {
    let is_letrec = claim.mentions(&[Language::Letrec]);
    let reads_graphs =
        !claim.relabelling().is_identity() || claim.accept.is_some() || claim.compact;
    let cause = match claim.equivalence.unwrap_or(Equivalence::Strong) {
        _ if is_game && claim.mentions(&[Language::Hop]) && claim.mentions(&[Language::Hopi]) => {
            "`hop:` and `hopi:` are different calculi; write both processes in one of them"
        }
        _ if is_game && reads_graphs => {
            "hiding, renaming, --accept and --compact do not apply to two higher-order processes"
        }
        _ if is_letrec && reads_graphs => {
            "hiding, renaming, --accept and --compact do not apply to letrec terms"
        }
        Equivalence::Strong => return Ok(()),
        _ if is_letrec => "--equivalence does not apply to letrec terms",
        Equivalence::Weak => return Ok(()),
        _ if is_game => "higher-order processes are compared by `-e strong` or `-e weak`",
        _ => return Ok(()),
    };
    Err(Error::input(cause))
}
