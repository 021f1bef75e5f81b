//! The searches of a level, and how much of a round each gets.

use super::effort::Effort;
use crate::tuning::Tuning;
use sseq_solver::Merit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Search {
    First,
    Correction,
    Nearby,
    Hitting,
    Fewer,
}

pub(super) struct Shares {
    /// In the order of their turns.
    merits: Vec<(Search, Merit)>,
    growth: f64,
}

impl Shares {
    pub fn new(effort: &Effort) -> Self {
        let Tuning { main_factor, gainful_turn_growth: growth, fruitless_turn_decay: decay, .. } = *effort.tuning;
        let Tuning { proving_weight, side_weight, .. } = *effort.tuning;
        let fixed = |weight| Merit { weight, least: weight, most: weight, decay };
        let earned = |weight, least| Merit { weight, least, most: main_factor, decay };
        let merits = if effort.fewest {
            vec![
                (Search::First, fixed(1.0)),
                (Search::Correction, earned(main_factor, side_weight)),
                (Search::Nearby, earned(proving_weight / 2.0, side_weight / 2.0)),
                (Search::Hitting, earned(proving_weight, side_weight)),
                (Search::Fewer, earned(proving_weight, proving_weight)),
            ]
        } else {
            vec![
                (Search::First, fixed(1.0)),
                (Search::Correction, fixed(main_factor)),
                (Search::Fewer, earned(1.0, 1.0)),
            ]
        };
        Shares { merits, growth }
    }

    /// With `cores_lead`, the search for fewer items gets its most.
    pub fn weights(&self, cores_lead: bool) -> Vec<(Search, f64)> {
        let weight =
            |search, merit: Merit| if cores_lead && search == Search::Fewer { merit.most } else { merit.weight };
        self.merits.iter().map(|&(search, merit)| (search, weight(search, merit))).collect()
    }

    pub fn close_turn(&mut self, search: Search, has_gained: bool) {
        let (_, merit) = self.merits.iter_mut().find(|(other, _)| *other == search).expect("it has had a turn");
        merit.close_round(Some(has_gained), self.growth);
    }
}
