//! Distinguishing formulas as rows for `FormulaCheck.v`.

use super::folder::{Folder, refuse};
use crate::cert::bisimulation::Formula;
use crate::error::Result;

/// A proof that two listed graphs are not bisimilar. For a weak formula they must be saturated.
pub fn refute(folder: &mut Folder, [left, right]: [&str; 2], rows: &[Formula]) -> Result<String> {
    let (mut operators, mut places) = (Vec::new(), Vec::<usize>::new());
    for row in rows {
        let operator = match row {
            Formula::And(operands) => match operands[..] {
                [] => "OTop".to_owned(),
                // Coq's conjunction is binary. The first one repeats its operand if that is alone.
                [first, ref others @ ..] => {
                    let (mut all, last) = (places[first], *others.last().unwrap_or(&first));
                    for &operand in &others[..others.len().saturating_sub(1)] {
                        operators.push(format!("OAnd {all} {}", places[operand]));
                        all = operators.len() - 1;
                    }
                    format!("OAnd {all} {}", places[last])
                }
            },
            Formula::Not(operand) => format!("ONot {}", places[*operand]),
            Formula::Accepts | Formula::WeakAccepts => "OAccepts".to_owned(),
            Formula::Diamond(action, operand) | Formula::WeakDiamond(action, operand) => {
                format!("ODiamond {} {}", folder.evidence.label(&action.0), places[*operand])
            }
            _ => return refuse("a formula with `until`"),
        };
        places.push(operators.len());
        operators.push(operator);
    }
    let operators = folder.evidence.table("operators", "operator", operators);
    let (statement, arguments) = (format!("~ bisimilar {left} {right}"), [left, right, &operators]);
    Ok(folder.checked("formula_tells", statement, "FormulaCheck.not_bisimilar", &arguments))
}
