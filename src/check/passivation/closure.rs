//! Howe's closure on a fragment, as a relation from terms to classes, and its properties.

use super::process::Name;
use super::table::Table;
use crate::cert::passivation::{ClassId, Inference};
use crate::error::Result;
use crate::syntax::ids::{HashMap, HashSet, Id, ids};
use crate::syntax::passivation::{Node, NodeId, Operator, Symbol};

/// An operation on at most two terms of the fragment, and the term of the fragment that it gives.
/// Putting the second for X in the first counts as the operation `Variable(X)`.
#[derive(Clone, Copy)]
struct Application {
    operation: Operator,
    operands: [Option<NodeId>; 2],
    result: NodeId,
}

/// Two terms that a property needs to be related, and that are not.
pub type Gap = Option<[NodeId; 2]>;

pub struct Closure<'a> {
    classes: &'a [ClassId],
    derivation: &'a [Inference],
    /// For each term, the classes that it is related to.
    above: Vec<Vec<ClassId>>,
}

impl<'a> Closure<'a> {
    /// Relating terms to whole classes, it holds the base and is closed under composition with it.
    /// All terms of the derivation must have classes.
    pub fn new(classes: &'a [ClassId], derivation: &'a [Inference]) -> Self {
        let mut above: Vec<Vec<ClassId>> = classes.iter().map(|&class| vec![class]).collect();
        for &Inference { terms: [left, right], .. } in derivation {
            above[left].push(classes[right]);
        }
        for row in &mut above {
            row.sort_unstable();
            row.dedup();
        }
        Self { classes, derivation, above }
    }

    pub fn above(&self, term: NodeId) -> &[ClassId] {
        &self.above[term]
    }

    /// op(P̃) R• op(Q̃)  if  P̃ R• Q̃
    pub fn compatible(&self, table: &mut Table) -> Result<Gap> {
        let application = |result: NodeId| {
            let Node(operation, operands) = &table.terms.nodes[result];
            let operands = [0, 1].map(|index| operands.get(index).copied());
            Application { operation: *operation, operands, result }
        };
        let applications: Vec<Application> = ids(self.classes.len()).map(application).collect();
        self.preserved(table, &applications, &applications)
    }

    /// P{R/X} R• Q{S/X}  if  P R• Q  and  R R• S
    pub fn substitutive(&self, table: &mut Table) -> Result<Gap> {
        for variable in ids::<NodeId>(self.classes.len()) {
            let operation @ Operator::Variable(x) = table.terms.nodes[variable].0 else { continue };
            let mut proper = Vec::new();
            let instances = instances(table, self.classes.len(), variable, x)?;
            for (result, ways) in ids(instances.len()).zip(instances) {
                let application =
                    |way: [_; 2]| Application { operation, operands: way.map(Some), result };
                proper.extend(ways.into_iter().map(application));
            }
            // Where X is free in just one of P and Q, what is put for it in the other is arbitrary.
            let unary = |term, result| Application { operation, operands: [term, None], result };
            let open: Vec<_> = proper.iter().map(|it| unary(it.operands[0], it.result)).collect();
            let mut vacuous = Vec::new();
            for term in ids(self.classes.len()) {
                vacuous.extend((!is_free(table, x, term)?).then(|| unary(Some(term), term)));
            }
            for (left, right) in [(&proper, &proper), (&open, &vacuous), (&vacuous, &open)] {
                if let gap @ Some(_) = self.preserved(table, left, right)? {
                    return Ok(gap);
                }
            }
        }
        Ok(None)
    }

    /// Whether related operands give related results, for an application on each side.
    fn preserved(
        &self,
        table: &mut Table,
        left: &[Application],
        right: &[Application],
    ) -> Result<Gap> {
        let (mut results, mut seen) = (HashMap::<_, Vec<NodeId>>::default(), HashSet::default());
        for &Application { operation, operands, result } in right {
            let key = (operation, operands.map(|operand| operand.map(|term| self.classes[term])));
            if seen.insert((key, self.classes[result])) {
                results.entry(key).or_default().push(result);
            }
        }
        for &Application { operation, operands, result } in left {
            let [firsts, seconds] = operands.map(|operand| match operand {
                Some(term) => self.above[term].iter().copied().map(Some).collect(),
                None => vec![None],
            });
            for key in firsts.iter().flat_map(|&c| seconds.iter().map(move |&d| [c, d])) {
                let others = results.get(&(operation, key)).map_or(&[][..], Vec::as_slice);
                table.processes.budget.spend(1 + others.len())?;
                let above = &self.above[result];
                let is_missing =
                    |&&other: &&NodeId| above.binary_search(&self.classes[other]).is_err();
                if let Some(&other) = others.iter().find(is_missing) {
                    return Ok(Some([result, other]));
                }
            }
        }
        Ok(None)
    }

    /// Q (R•)* P  if  P R• Q. The base is symmetric, so this is about paths between classes.
    pub fn symmetric(&self, table: &mut Table) -> Result<Gap> {
        let mut next: HashMap<ClassId, HashSet<ClassId>> = HashMap::default();
        let mut edges = Vec::new();
        for &Inference { terms, .. } in self.derivation {
            let [from, to] = terms.map(|term| self.classes[term]);
            edges.extend(next.entry(from).or_default().insert(to).then_some((from, to, terms)));
        }
        let mut reached: HashMap<ClassId, HashSet<ClassId>> = HashMap::default();
        for (from, to, [left, right]) in edges {
            let mut todo = vec![to];
            let seen = reached.entry(to).or_default();
            while let Some(class) = todo.pop() {
                table.processes.budget.spend(1)?;
                if seen.insert(class) {
                    todo.extend(next.get(&class).into_iter().flatten());
                }
            }
            if !seen.contains(&from) {
                return Ok(Some([right, left]));
            }
        }
        Ok(None)
    }
}

fn is_free(table: &Table, symbol: Symbol, term: NodeId) -> Result<bool> {
    Ok(table.processes.free(table.process(term)?).contains(&Name::Free(symbol)))
}

/// For each term T of the fragment, all [P, R] in it such that X is free in P and T is P{R/X},
/// with no binder renamed.
fn instances(
    table: &mut Table,
    count: usize,
    variable: NodeId,
    x: Symbol,
) -> Result<Vec<Vec<[NodeId; 2]>>> {
    let mut instances: Vec<Vec<[NodeId; 2]>> = Vec::new();
    for term in ids::<NodeId>(count) {
        let Node(operator, operands) = &table.terms.nodes[term];
        // Each operand is an instance for the same R, or else has no X and stays as it is.
        let mut partial: Vec<(Vec<NodeId>, Option<NodeId>)> = vec![(Vec::new(), None)];
        for &operand in operands {
            let mut ways: Vec<_> = instances[operand].iter().map(|&[p, r]| (p, Some(r))).collect();
            ways.extend((!is_free(table, x, operand)?).then_some((operand, None)));
            table.processes.budget.spend(partial.len() * ways.len())?;
            for (patterns, value) in std::mem::take(&mut partial) {
                let agrees = |way: &&(_, Option<_>)| value.zip(way.1).is_none_or(|(r, s)| r == s);
                for &(pattern, other) in ways.iter().filter(agrees) {
                    partial.push(([&patterns[..], &[pattern]].concat(), value.or(other)));
                }
            }
        }
        let mut ways = vec![[variable, term]];
        for (patterns, value) in partial {
            let pattern = table.terms.nodes.find(&Node(*operator, patterns));
            let Some((pattern, value)) = pattern.zip(value) else { continue };
            let is_blocked = match operator.binder() {
                Some(binder) => binder == x || is_free(table, binder, value)?,
                None => false,
            };
            ways.extend((pattern.index() < count && !is_blocked).then_some([pattern, value]));
        }
        instances.push(ways);
    }
    Ok(instances)
}
