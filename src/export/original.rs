//! A subject as its user wrote it, which is what an exported theorem speaks of.

use super::{Place, View};
use crate::cert::claim::Claim;
use crate::cert::subject::Subject;
use crate::check::subject;
use crate::error::{Error, Result};
use crate::syntax::dialect::Dialect;
use crate::syntax::graph::Graph;
use crate::syntax::graph_file::{Format, Input};

/// The reachable part of a graph file, with nothing renamed or hidden.
pub struct Original {
    /// It has the states of the checker's graph.
    pub graph: Graph,
    /// What the file calls each state, unless its names are no distinct numbers.
    pub numbers: Option<Vec<u64>>,
    /// Each label that the claim or the file's reading changes, and what it becomes.
    pub renaming: Vec<[String; 2]>,
}

impl Original {
    pub fn read(view: &View, index: usize) -> Result<Self> {
        let (cx, Place { directory, moved, .. }) = (view.cx, view.place);
        let mut subject = cx.claim.subjects[index].clone();
        // In the other formats, a reading also decides which transitions there are.
        let dialect: Option<Box<Dialect>> = match &mut subject {
            Subject::File(file) if matches!(file.format, Format::Aut | Format::Lts) => {
                file.reading.take()
            }
            _ => None,
        };
        let graph = if dialect.is_none() && cx.claim.relabelling().is_identity() {
            cx.graph(index)?.into_owned()
        } else {
            let plain = Claim { subjects: vec![subject], ..cx.claim.without_relabelling() };
            match subject::load(&plain, directory, moved, cx.limits)?.pop() {
                Some(Input::Graph(graph)) => graph,
                _ => return Err(Error::input(format!("subject {} is no graph file", index + 1))),
            }
        };
        let read = dialect.as_ref().map(|dialect| dialect.renaming(true));
        let seen = cx.claim.relabelling().function();
        let changed = |old: &String| {
            let new = read.as_ref().map_or_else(|| seen(old), |read| seen(&read(old)));
            (new != *old).then(|| [old.clone(), new])
        };
        let renaming = graph.labels.iter().filter_map(changed).collect();
        let number = |name: String| name.parse().ok().filter(|n: &u64| n.to_string() == name);
        let numbers: Option<Vec<u64>> = graph.states().map(|s| number(graph.name(s))).collect();
        let are_distinct = |numbers: &Vec<u64>| {
            std::collections::BTreeSet::from_iter(numbers).len() == numbers.len()
        };
        Ok(Self { graph, numbers: numbers.filter(are_distinct), renaming })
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
