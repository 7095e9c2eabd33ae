//! Runs pushdown processes side by side, for all stacks at once.
//!
//! This is the summarisation by which one analyses recursive procedures. A *call* is the part of
//! each stack that decides the next move. What lies under it is folded away as a frame of the call's
//! suffix, and is unfolded again when the call's own symbols no longer decide. One process alone
//! gives just the tops that it can reach.

use std::collections::BTreeMap;

use super::stack::{BOTTOM, Look, Stacked, SummaryId};
use crate::cert::values::{Frame, FrameId, Pair, Reason, Schema, SuffixId};
use crate::error::Result;
use crate::limits::{Budget, Limits};
use crate::prove::deeply;
use crate::syntax::ids::{HashMap, HashSet, Id, Interner, id_type};
use crate::syntax::label::LabelId;
use crate::syntax::relabelling::Relabelling;
use crate::syntax::values::automaton::{Configuration, SymbolId};

id_type!(PairId);
id_type!(ClassId);

/// What one pair costs beside its symbols, so that `--max-steps` also bounds memory.
const PAIR_STEPS: usize = 4;

const LONG_STACK: usize = 8;

type Tops<const N: usize> = [Configuration; N];
type Words<const N: usize> = [Vec<SymbolId>; N];

struct Rest<const N: usize> {
    summaries: [SummaryId; N],
    frames: Vec<FrameId>,
    /// The tops that wait for each of its frames.
    unfolded: Vec<Tops<N>>,
}

pub struct Search<'a, const N: usize> {
    sides: [&'a mut dyn Stacked; N],
    /// Each side's actions, numbered alike.
    labels: [Vec<LabelId>; N],
    /// How far to look ahead in choosing between moves with one label.
    lookahead: u32,
    pairs: Interner<PairId, (Tops<N>, SuffixId)>,
    reasons: Vec<Reason>,
    /// Depth first, so that a stack that grows without bound does so soon.
    todo: Vec<PairId>,
    frames: Interner<FrameId, (SuffixId, Words<N>, SuffixId)>,
    suffixes: Vec<Rest<N>>,
    calls: HashMap<(Tops<N>, [SummaryId; N]), SuffixId>,
    classes: Interner<ClassId, (bool, Vec<(LabelId, ClassId)>)>,
    class_of: HashMap<(usize, Configuration, u32), ClassId>,
    budget: Budget,
}

fn each<T, const N: usize>(mut item: impl FnMut(usize) -> Result<T>) -> Result<[T; N]> {
    let items = (0..N).map(&mut item).collect::<Result<Vec<T>>>()?;
    Ok(items.try_into().unwrap_or_else(|_| unreachable!("there is one item for each side")))
}

impl<'a, const N: usize> Search<'a, N> {
    /// Absent if the sides, as their moves were paired, come to behave differently.
    pub fn run(
        sides: [&'a mut dyn Stacked; N],
        relabellings: [Relabelling; N],
        lookahead: u32,
        limits: &Limits,
    ) -> Result<Option<Self>> {
        let mut visible: Interner<LabelId, String> = Interner::default();
        let labels = std::array::from_fn(|side| {
            let seen = relabellings[side].function();
            sides[side].actions().iter().map(|name| visible.intern(seen(name))).collect()
        });
        let mut search = Self {
            sides,
            labels,
            lookahead,
            pairs: Interner::default(),
            reasons: Vec::new(),
            todo: Vec::new(),
            frames: Interner::default(),
            suffixes: vec![Rest {
                summaries: [BOTTOM; N],
                frames: Vec::new(),
                unfolded: Vec::new(),
            }],
            calls: HashMap::default(),
            classes: Interner::default(),
            class_of: HashMap::default(),
            budget: limits.step_budget(),
        };
        let starts = each(|side| search.sides[side].start())?;
        search.reach(starts, SuffixId(0))?;
        while let Some(pair) = search.todo.pop() {
            let Some(reason) = search.justify(pair)? else { return Ok(None) };
            search.reasons[pair] = reason;
        }
        Ok(Some(search))
    }

    /// The tops whose moves were followed. No symbol of theirs is needless.
    pub fn calls(&self) -> impl Iterator<Item = &Tops<N>> {
        let pairs = self.pairs.iter().zip(&self.reasons);
        pairs.filter(|(_, reason)| **reason == Reason::Moves).map(|((tops, _), _)| tops)
    }

    fn reach(&mut self, tops: Tops<N>, suffix: SuffixId) -> Result<()> {
        self.budget.spend(PAIR_STEPS + tops.iter().map(|top| top.stack.len()).sum::<usize>())?;
        let pair = self.pairs.intern((tops, suffix));
        if pair.index() == self.reasons.len() {
            self.reasons.push(Reason::Unfold);
            self.todo.push(pair);
        }
        Ok(())
    }

    fn unfold(&mut self, tops: &Tops<N>, frame: FrameId) -> Result<()> {
        let (_, words, below) = &self.frames[frame];
        self.reach(std::array::from_fn(|side| tops[side].over(&words[side])), *below)
    }

    fn justify(&mut self, pair: PairId) -> Result<Option<Reason>> {
        let (tops, suffix) = self.pairs[pair].clone();
        let summaries = self.suffixes[suffix].summaries;
        let looks: [_; N] = each(|side| self.sides[side].look(&tops[side], summaries[side]))?;
        let Some(looks) = looks.into_iter().collect::<Option<Vec<Look>>>() else {
            for frame in self.suffixes[suffix].frames.clone() {
                self.unfold(&tops, frame)?;
            }
            self.suffixes[suffix].unfolded.push(tops);
            return Ok(Some(Reason::Unfold));
        };
        if looks.iter().zip(&tops).any(|(look, top)| look.window < top.stack.len()) {
            return self.fold(tops, &looks, suffix).map(|frame| Some(Reason::Fold(frame)));
        }
        let accept_alike = looks.iter().all(|look| look.accepts == looks[0].accepts);
        Ok((accept_alike && self.match_moves(looks, suffix)?).then_some(Reason::Moves))
    }

    fn fold(&mut self, mut tops: Tops<N>, looks: &[Look], below: SuffixId) -> Result<FrameId> {
        // A long stack is folded by halves. Otherwise each pop would copy all the rest of it.
        let spare =
            (0..N).map(|side| tops[side].stack.len() - looks[side].window).min().unwrap_or(0);
        let kept = if spare > LONG_STACK { spare / 2 } else { 0 };
        let words: Words<N> =
            std::array::from_fn(|side| tops[side].stack.split_off(looks[side].window + kept));
        let lower = self.suffixes[below].summaries;
        let summaries = each(|side| self.sides[side].cover(&words[side], lower[side]))?;
        let suffix = *self.calls.entry((tops.clone(), summaries)).or_insert_with(|| {
            self.suffixes.push(Rest { summaries, frames: Vec::new(), unfolded: Vec::new() });
            SuffixId::new(self.suffixes.len() - 1)
        });
        let known = self.frames.len();
        let frame = self.frames.intern((suffix, words, below));
        if frame.index() == known {
            self.suffixes[suffix].frames.push(frame);
            for waiting in self.suffixes[suffix].unfolded.clone() {
                self.unfold(&waiting, frame)?;
            }
        }
        self.reach(tops, suffix).map(|()| frame)
    }

    /// Pairs the moves that look alike, in their order. A translation keeps that order.
    fn match_moves(&mut self, looks: Vec<Look>, suffix: SuffixId) -> Result<bool> {
        let mut by_label: BTreeMap<LabelId, [Vec<Configuration>; N]> = BTreeMap::new();
        for (side, look) in looks.into_iter().enumerate() {
            let mut seen = HashSet::default();
            for (action, target) in look.moves.into_iter().filter(|step| seen.insert(step.clone()))
            {
                let group = by_label.entry(self.labels[side][action]);
                group.or_insert_with(|| [const { Vec::new() }; N])[side].push(target);
            }
        }
        for group in by_label.into_values() {
            let has_choice = N > 1 && group.iter().all(|targets| targets.len() > 1);
            for targets in if has_choice { self.split(group, suffix)? } else { vec![group] } {
                if targets.iter().any(Vec::is_empty) {
                    return Ok(false);
                }
                for rank in 0..targets.iter().map(Vec::len).max().unwrap_or(0) {
                    self.reach(
                        targets.each_ref().map(|all| all[rank.min(all.len() - 1)].clone()),
                        suffix,
                    )?;
                }
            }
        }
        Ok(true)
    }

    /// Groups targets by how they behave for a few steps, over one of the stacks in the suffix.
    fn split(
        &mut self,
        group: [Vec<Configuration>; N],
        suffix: SuffixId,
    ) -> Result<Vec<[Vec<Configuration>; N]>> {
        let mut by_class: BTreeMap<ClassId, [Vec<Configuration>; N]> = BTreeMap::new();
        for (side, targets) in group.into_iter().enumerate() {
            let (mut sample, mut lower) = (Vec::new(), suffix);
            while let Some(&frame) = self.suffixes[lower].frames.first() {
                sample.extend(&self.frames[frame].1[side]);
                lower = self.frames[frame].2;
            }
            for target in targets {
                let class = self.class(side, target.over(&sample), self.lookahead)?;
                by_class.entry(class).or_insert_with(|| [const { Vec::new() }; N])[side]
                    .push(target);
            }
        }
        Ok(by_class.into_values().collect())
    }

    fn class(&mut self, side: usize, whole: Configuration, steps: u32) -> Result<ClassId> {
        self.budget.spend(1 + whole.stack.len() / 4)?;
        let key = (side, whole, steps);
        if let Some(&class) = self.class_of.get(&key) {
            return Ok(class);
        }
        let look = self.sides[side].look(&key.1, BOTTOM)?.expect("a whole stack decides");
        let mut moves = Vec::new();
        for (action, target) in look.moves {
            let after = match steps {
                0 | 1 => ClassId(0),
                _ => deeply(|| self.class(side, target, steps - 1))?,
            };
            moves.push((self.labels[side][action], after));
        }
        moves.sort_unstable();
        moves.dedup();
        let class = self.classes.intern((look.accepts, moves));
        self.class_of.insert(key, class);
        Ok(class)
    }
}

impl Search<'_, 2> {
    pub fn schema(&self) -> Schema {
        let frames = self.frames.iter().cloned();
        let pairs = self.pairs.iter().cloned().zip(&self.reasons);
        Schema {
            frames: frames.map(|(suffix, words, below)| Frame { suffix, words, below }).collect(),
            pairs: pairs.map(|((tops, suffix), &reason)| Pair { tops, suffix, reason }).collect(),
        }
    }
}
