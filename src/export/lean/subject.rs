//! A subject as a Lean process, with the net that the checkers see in its place.

use super::expression::Expression;
use super::net::{Net, place};
use super::package::{KERNEL, Package, refuse};
use super::script::{literal, quote};
use crate::error::Result;
use crate::export::original::Original;
use crate::syntax::graph::Graph;
use crate::syntax::graph_file::Input;
use crate::syntax::relabelling::Relabelling;
use crate::syntax::term::Language;

#[derive(Clone)]
pub struct Subject {
    /// A term of type `Process` that needs no brackets.
    pub process: String,
    /// A proof that it has the shape of the net.
    pub shape: String,
    pub net: Net,
    /// The net as a graph.
    pub graph: Graph,
}

impl Subject {
    /// Defines one of the claim's subjects: `e` and `f` are expressions, and `g` and `h` graphs.
    pub fn new(package: &mut Package, index: usize) -> Result<Self> {
        let cx = package.view.cx;
        let (mention, relabelling) = (cx.claim.subject(index), cx.claim.relabelling());
        if let Input::Term(term) = &cx.inputs[index] {
            if term.language != Language::Rx {
                return refuse(&format!("the graph of a `{}:` term", term.language.name()));
            }
            let name = ["e", "f"][index];
            let expression = Expression::define(package, name, term, &mention)?;
            let reading = reading(package, name, None, &[], relabelling);
            return expression.subject(package, cx.claim.compact, reading, relabelling);
        }
        let (name, file) = (["g", "h"][index], Original::read(package.view, index)?);
        let mention = cx.claim.with_whole_digests(&mention);
        package.subjects.comment(&format!("`{name}` is the reachable part of {mention}."));
        if file.numbers.is_none() {
            let names = file.graph.states().map(|state| quote(&file.graph.name(state))).collect();
            let names = package.subjects.list(&format!("{name}_names"), "String", names);
            package.subjects.define(&format!("{name}_names"), "List String", names);
        }
        Ok(Self::of_file(package, name, &file, cx.claim.accept.as_deref(), relabelling))
    }

    /// A graph that the theorem speaks of as it is.
    pub fn listed(package: &mut Package, name: &str, graph: Graph) -> Self {
        let file = Original { graph, numbers: None, silent: Vec::new(), renaming: Vec::new() };
        Self::of_file(package, name, &file, None, Relabelling::default())
    }

    fn of_file(
        package: &mut Package,
        name: &str,
        file: &Original,
        accept: Option<&str>,
        relabelling: Relabelling,
    ) -> Self {
        package.import("Graph");
        let (graph, numbers) = (&file.graph, file.numbering());
        let accept = marker(graph).map(|fresh| accept.map_or(fresh, str::to_owned));
        let mut lines = Vec::new();
        for state in graph.states() {
            let steps =
                graph.steps(state).iter().map(|step| (&graph.labels[step.label], step.target));
            let accepts =
                accept.iter().filter(|_| graph.accepting[state]).map(|label| (label, state));
            lines.extend(steps.chain(accepts).map(|(label, target)| {
                format!("({}, {}, {})", numbers[state], quote(label), numbers[target])
            }));
        }
        let lines = package.subjects.list(&format!("{name}_part"), "Nat × String × Nat", lines);
        let body = format!("{{ start := {}, transitions :=\n    {lines} }}", numbers[graph.start]);
        package.subjects.define(name, "Graph", body);
        let process = match reading(package, name, accept.as_deref(), &file.silent, relabelling) {
            Some(reading) => format!("({name}.process {reading})"),
            None => format!("{name}.process"),
        };

        let renaming = std::collections::BTreeMap::from_iter(
            file.renaming.iter().map(|[old, new]| (&**old, &**new)),
        );
        let seen = |label: &str| renaming.get(label).map_or(label, |new| new).to_owned();
        let net = Net::of(package, graph, seen);
        let number = if file.is_dense() {
            "id".to_owned()
        } else {
            package.evidence.numbers("number", numbers.iter().map(|&number| number as usize))
        };
        let statement = format!("SameShape {process} {}", net.process(place(graph.start)));
        let shape = package.lemma("listed", statement, format!("Check.graph {number} {KERNEL}"));
        Self { process, shape, net, graph: graph.clone().map_labels(seen) }
    }

    pub fn start(&self) -> usize {
        place(self.graph.start)
    }
}

/// A label for the loops that stand for acceptance, if a state accepts.
pub fn marker(graph: &Graph) -> Option<String> {
    let mut label = "✓".to_owned();
    while graph.label_id(&label).is_some() {
        label.push('✓');
    }
    graph.accepting.contains(&true).then_some(label)
}

/// Defines what a subject's labels mean, unless they mean what they say.
fn reading(
    package: &mut Package,
    name: &str,
    accept: Option<&str>,
    silent: &[String],
    Relabelling { renamed, hidden, kept }: Relabelling,
) -> Option<String> {
    let names = |names: &[String]| Vec::from_iter(names.iter().map(|name| quote(name)));
    let pairs =
        renamed.iter().map(|[old, new]| format!("({}, {})", quote(old), quote(new))).collect();
    let lists = [
        ("silent", names(silent)),
        ("rename", pairs),
        ("hide", names(hidden)),
        ("keep", names(kept)),
    ];
    let lists = lists.iter().filter(|(_, items)| !items.is_empty());
    let lists = lists.map(|(field, items)| format!("{field} := {}", literal(items)));
    let fields = Vec::from_iter(
        accept.map(|label| format!("accept := some {}", quote(label))).into_iter().chain(lists),
    );
    let body = format!("{{ {} }}", fields.join(",\n    "));
    (!fields.is_empty())
        .then(|| package.subjects.define(&format!("{name}_reading"), "Reading", body))
}
