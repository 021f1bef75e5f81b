//! What is known of the gaps of one level: the shortest, the shortest that is minimal, and a lower bound.

use super::relaxed::Item;
use crate::program::Model;
use sseq_solver::Lit;

/// Items with one literal come and go together.
#[derive(Clone, Copy, Debug)]
struct ItemGroup {
    first: Item,
    size: usize,
}

#[derive(Clone)]
pub(super) struct FoundGap {
    /// Places among the groups, in order.
    pub gap: Vec<usize>,
    /// The number of items in those groups.
    pub size: usize,
    pub model: Model,
}

impl FoundGap {
    fn new(model: Model, groups: &[ItemGroup]) -> Self {
        let gap: Vec<usize> = (0..groups.len()).filter(|&place| groups[place].first.is_in(&model)).collect();
        FoundGap { size: gap.iter().map(|&place| groups[place].size).sum(), gap, model }
    }

    fn is_shorter_than(&self, other: Option<&FoundGap>) -> bool {
        other.is_none_or(|other| self.size < other.size)
    }
}

pub(super) struct Gaps<'r> {
    groups: Vec<ItemGroup>,
    item_count: usize,
    /// The shortest gap so far.
    pub best: Option<FoundGap>,
    /// The shortest gap of which no strict subset has a model. It is never shorter than `best`.
    pub minimal: Option<FoundGap>,
    /// No gap has fewer items. It is more than all items if there is no model.
    lower_bound: usize,
    improved: &'r mut dyn FnMut(Model),
}

impl<'r> Gaps<'r> {
    pub fn new(items: &[Item], known: Option<Model>, improved: &'r mut dyn FnMut(Model)) -> Self {
        let mut sorted: Vec<Item> = items.iter().copied().filter(|item| !item.is_repeat).collect();
        sorted.sort_by_key(|item| item.lit);
        let group = |alike: &[Item]| ItemGroup { first: alike[0], size: alike.len() };
        let groups: Vec<ItemGroup> = sorted.chunk_by(|a, b| a.lit == b.lit).map(group).collect();
        let best = known.map(|model| FoundGap::new(model, &groups));
        Gaps { groups, item_count: sorted.len(), best, minimal: None, lower_bound: 0, improved }
    }

    /// The literal of each group, with the number of its items.
    pub fn weighted_lits(&self) -> impl Iterator<Item = (Lit, i64)> {
        self.groups.iter().map(|group| (group.first.lit, group.size as i64))
    }

    /// Every gap that is still wanted is shorter than this.
    pub fn upper_bound(&self) -> usize {
        self.best.as_ref().map_or(self.item_count + 1, |best| best.size)
    }

    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    pub fn raise_lower_bound(&mut self, to: usize) {
        self.lower_bound = self.lower_bound.max(to);
    }

    /// Whether the best gap is a shortest one, or it is proven that there is none.
    pub fn is_settled(&self) -> bool {
        self.lower_bound >= self.upper_bound()
    }

    pub fn offer(&mut self, model: Model) {
        let candidate = FoundGap::new(model, &self.groups);
        debug_assert!(candidate.size >= self.lower_bound.min(self.upper_bound()));
        // The only strict subset of one group is the empty gap.
        if candidate.gap.len() == 1 && self.lower_bound > 0 && candidate.is_shorter_than(self.minimal.as_ref()) {
            self.minimal = Some(candidate.clone());
        }
        if candidate.is_shorter_than(self.best.as_ref()) {
            (self.improved)(candidate.model.clone());
            self.best = Some(candidate);
        }
    }

    /// The literals that keep all groups outside the best gap out.
    pub fn kept_by_best(&self) -> Vec<Lit> {
        let is_outside = |place: &usize| self.best.as_ref().is_some_and(|best| best.gap.binary_search(place).is_err());
        (0..self.groups.len()).filter(is_outside).map(|place| !self.groups[place].first.lit).collect()
    }

    /// The best gap, unless it is known to be minimal.
    pub fn unproven(&self) -> Option<&[usize]> {
        let best = self.best.as_ref()?;
        (!self.is_settled() && best.is_shorter_than(self.minimal.as_ref())).then_some(&best.gap)
    }
}
