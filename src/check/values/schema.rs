//! Confirms that a schema describes a strong bisimulation.
//!
//! The relation has the tops of each pair, over any two stacks in its suffix. Those stacks are made of
//! finitely many frames, so unfolding ends: it leads to a pair whose moves are compared, at once or
//! after folds. Each fold but the last shortens the tops, so folding ends too.

use super::process::Process;
use super::stack::Summary;
use crate::cert::values::{Frame, Pair, Reason, Schema, SuffixId};
use crate::error::{Result, ensure, reject};
use crate::limits::{Budget, Limits};
use crate::syntax::ids::{HashMap, Id, Interner};
use crate::syntax::label::LabelId;
use crate::syntax::relabelling::Relabelling;
use crate::syntax::values::automaton::Configuration;

const EMPTY: SuffixId = SuffixId(0);

struct Relation<'a> {
    sides: [Process<'a>; 2],
    /// Each side's actions, numbered alike once the claim's are hidden.
    labels: [Vec<LabelId>; 2],
    frames: &'a [Frame],
    /// By suffix: its frames, and what all its stacks have in common.
    suffixes: Vec<(Vec<&'a Frame>, [Summary; 2])>,
    reasons: HashMap<([Configuration; 2], SuffixId), Reason>,
    budget: Budget,
}

pub fn check(
    sides: [Process; 2],
    relabellings: [Relabelling; 2],
    schema: &Schema,
    limits: &Limits,
) -> Result<()> {
    let mut visible: Interner<LabelId, String> = Interner::default();
    let labels = [0, 1].map(|side| {
        let seen = relabellings[side].function();
        sides[side].actions().iter().map(|action| visible.intern(seen(action))).collect()
    });
    let reasons = schema.pairs.iter().map(|pair| ((pair.tops.clone(), pair.suffix), pair.reason));
    let mut relation = Relation {
        suffixes: vec![(Vec::new(), sides.each_ref().map(Process::empty_stack))],
        sides,
        labels,
        frames: &schema.frames,
        reasons: reasons.collect(),
        budget: limits.step_budget(),
    };
    for (index, frame) in schema.frames.iter().enumerate() {
        relation.add(frame).map_err(|error| error.within(format_args!("frame {index}")))?;
    }
    let [left, right] = relation.sides.each_mut().map(|side| side.start(&mut relation.budget));
    let has_start = relation.reason([left?, right?], EMPTY)?.is_some();
    ensure!(has_start, "schema-start", "the starts are no pair");
    for (index, pair) in schema.pairs.iter().enumerate() {
        relation.justify(pair).map_err(|error| error.within(format_args!("pair {index}")))?;
    }
    Ok(())
}

impl<'a> Relation<'a> {
    fn reason(&mut self, tops: [Configuration; 2], suffix: SuffixId) -> Result<Option<Reason>> {
        self.budget.spend(1 + tops[0].stack.len() + tops[1].stack.len())?;
        Ok(self.reasons.get(&(tops, suffix)).copied())
    }

    /// The first frame of a suffix gives its summary, and every other must give the same.
    fn add(&mut self, frame: &'a Frame) -> Result<()> {
        let (Frame { suffix, words, below }, count) = (frame, self.suffixes.len());
        let is_ordered = *suffix != EMPTY && suffix.index() <= count && below.index() < count;
        ensure!(is_ordered, "schema-shape", "the suffixes {suffix} and {below} are out of order");
        let [left, right] = [0, 1].map(|side| {
            self.sides[side].cover(&words[side], &self.suffixes[*below].1[side], &mut self.budget)
        });
        let summaries = [left?, right?];
        if suffix.index() == count {
            self.suffixes.push((Vec::new(), summaries.clone()));
        }
        let (frames, common) = &mut self.suffixes[*suffix];
        ensure!(
            summaries == *common,
            "schema-summary",
            "the stacks of suffix {suffix} are not alike"
        );
        frames.push(frame);
        Ok(())
    }

    fn justify(&mut self, Pair { tops, suffix, reason }: &Pair) -> Result<()> {
        ensure!(
            suffix.index() < self.suffixes.len(),
            "schema-shape",
            "there is no suffix {suffix}"
        );
        match *reason {
            Reason::Moves => self.match_moves(tops, *suffix),
            // (p u, q v) over s, for each frame (u, v) over s of r  ⊢  (p, q) over r
            Reason::Unfold => {
                ensure!(*suffix != EMPTY, "schema-unfold", "the empty stacks have no frame");
                for Frame { words, below, .. } in self.suffixes[*suffix].0.clone() {
                    let longer = [0, 1].map(|side| tops[side].over(&words[side]));
                    let is_pair = self.reason(longer, *below)?.is_some();
                    ensure!(is_pair, "schema-unfold", "a frame of suffix {suffix} gives no pair");
                }
                Ok(())
            }
            // (p, q) over r by its moves, (u, v) over s is a frame of r  ⊢  (p u, q v) over s
            // and likewise from (p, q) over r by a fold, unless u and v are both empty
            Reason::Fold(id) => {
                let Some(frame) =
                    self.frames.get(id.index()).filter(|frame| frame.below == *suffix)
                else {
                    reject!("schema-fold", "no frame {id} lies over suffix {suffix}");
                };
                let [Some(left), Some(right)] = [0, 1].map(|side| {
                    let stack = tops[side].stack.strip_suffix(&frame.words[side][..])?.to_vec();
                    Some(Configuration { control: tops[side].control, stack })
                }) else {
                    reject!("schema-fold", "the tops do not end in frame {id}");
                };
                let is_matched = match self.reason([left, right], frame.suffix)? {
                    Some(Reason::Moves) => true,
                    Some(Reason::Fold(_)) => frame.words.iter().any(|word| !word.is_empty()),
                    Some(Reason::Unfold) | None => false,
                };
                ensure!(is_matched, "schema-fold", "the moves of what is left are not compared");
                Ok(())
            }
        }
    }

    /// p and q accept alike, and each move of one has a like move of the other into a pair over r
    /// ⊢  (p, q) over r
    fn match_moves(&mut self, tops: &[Configuration; 2], suffix: SuffixId) -> Result<()> {
        let [left, right] = [0, 1].map(|side| {
            self.sides[side].behaviour(
                &tops[side],
                &self.suffixes[suffix].1[side],
                &mut self.budget,
            )
        });
        let (Some((left_accepts, left)), Some((right_accepts, right))) = (left?, right?) else {
            reject!("schema-hidden", "a move may come from the stack below");
        };
        ensure!(left_accepts == right_accepts, "schema-acceptance", "only one side accepts");
        let mut by_label: HashMap<LabelId, Vec<usize>> = HashMap::default();
        for (index, (action, _)) in right.iter().enumerate() {
            by_label.entry(self.labels[1][*action]).or_default().push(index);
        }
        let mut is_answered = vec![false; right.len()];
        for (action, target) in &left {
            let mut has_answer = false;
            for &index in by_label.get(&self.labels[0][*action]).into_iter().flatten() {
                if self.reason([target.clone(), right[index].1.clone()], suffix)?.is_some() {
                    (has_answer, is_answered[index]) = (true, true);
                }
            }
            ensure!(has_answer, "schema-left", "a move of the first side has no answer");
        }
        ensure!(
            !is_answered.contains(&false),
            "schema-right",
            "a move of the second has no answer"
        );
        Ok(())
    }
}
