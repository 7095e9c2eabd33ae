//! A subject as its user wrote it, which is what an exported theorem speaks of.

use super::{Place, View};
use crate::cert::claim::Claim;
use crate::cert::subject::Subject;
use crate::check::subject;
use crate::error::{Error, Result};
use crate::syntax::dialect::Dialect;
use crate::syntax::graph::Graph;
use crate::syntax::graph_file::Input;

/// The reachable part of a graph file, with nothing renamed or hidden.
pub struct Original {
    /// It has the states of the checker's graph.
    pub graph: Graph,
    /// What the file calls each state, unless its names are no distinct numbers.
    pub numbers: Option<Vec<u64>>,
    /// The names that the file's own tool has for silent steps.
    pub silent: Vec<String>,
    /// Each label that the claim or the file's reading changes, and what it becomes.
    pub renaming: Vec<[String; 2]>,
}

impl Original {
    pub fn read(view: &View, index: usize) -> Result<Self> {
        let (cx, Place { directory, moved, .. }) = (view.cx, view.place);
        let mut subject = cx.claim.subjects[index].clone();
        let mut hiding = Dialect::default();
        if let Subject::File(file) = &mut subject
            && let Some(dialect) = &mut file.reading
        {
            hiding.silent = std::mem::take(&mut dialect.silent);
            // For a drawing, even an empty reading makes a difference.
            file.reading.take_if(|rest| !file.format.is_drawing() && **rest == Dialect::default());
        }
        let graph = if hiding.silent.is_empty() && cx.claim.relabelling().is_identity() {
            cx.graph(index)?.into_owned()
        } else {
            let plain = Claim { subjects: vec![subject], ..cx.claim.without_relabelling() };
            match subject::load(&plain, directory, moved, cx.limits)?.pop() {
                Some(Input::Graph(graph)) => graph,
                _ => return Err(Error::input(format!("subject {} is no graph file", index + 1))),
            }
        };
        let (read, seen) = (hiding.renaming(false), cx.claim.relabelling().function());
        let changed = |old: &String| {
            let new = seen(&read(old));
            (new != *old).then(|| [old.clone(), new])
        };
        let renaming = graph.labels.iter().filter_map(changed).collect();
        let number = |name: String| name.parse().ok().filter(|n: &u64| n.to_string() == name);
        let numbers: Option<Vec<u64>> = graph.states().map(|s| number(graph.name(s))).collect();
        let are_distinct = |numbers: &Vec<u64>| {
            std::collections::BTreeSet::from_iter(numbers).len() == numbers.len()
        };
        Ok(Self {
            graph,
            numbers: numbers.filter(are_distinct),
            silent: hiding.silent.clone(),
            renaming,
        })
    }

    /// The number by which a theorem knows each state.
    pub fn numbering(&self) -> Vec<u64> {
        self.numbers.clone().unwrap_or_else(|| (0..self.graph.state_count() as u64).collect())
    }

    /// Whether those are the checker's numbers.
    pub fn is_dense(&self) -> bool {
        self.numbers.iter().flatten().zip(0..).all(|(&number, index)| number == index)
    }
}

impl Claim {
    /// A text about this claim, with each digest in it whole.
    pub(crate) fn with_whole_digests(&self, text: &str) -> String {
        self.subjects.iter().fold(text.to_owned(), |text, subject| match subject {
            Subject::File(file) => {
                let (whole, mention) = (&file.sha256, subject.to_string());
                let short = format!("SHA-256 {whole:.12}…");
                text.replace(&mention, &mention.replace(&short, &format!("SHA-256 {whole}")))
            }
            Subject::Term(_) => text,
        })
    }
}
