//! Closest plans and their options, against the definition by exhaustive search.

use crate::driver;
use crate::monitor::Monitor;
use crate::program::EarlierPlan;
use crate::search::{Closest, Event, Place, Settings};
use crate::testing::{input, random_settings, seeds};
use fastrand::Rng;
use std::collections::BTreeSet;
use std::ops::ControlFlow;

/// Sets of atoms are bits. The first ones are chosen, then come two optional facts, and the last lies on an odd loop.
const NAMES: [&str; 8] = ["a", "b", "c", "d", "e", "o(1)", "o(2)", "z"];
const CHOSEN: usize = 5;
const LOOP: usize = 7;

type Literal = (usize, bool);

fn holds((atom, wanted): Literal, set: u32) -> bool {
    (set >> atom & 1 == 1) == wanted
}

fn text((atom, wanted): Literal) -> String {
    format!("{}{}", if wanted { "" } else { "not " }, NAMES[atom])
}

fn literals(rng: &mut Rng, count: std::ops::Range<usize>, atoms: usize) -> Vec<Literal> {
    (0..rng.usize(count)).map(|_| (rng.usize(..atoms), rng.u8(..3) > 0)).collect()
}

/// The second guard is offset by the variable `X` of its statement.
struct Sum {
    terms: Vec<(Literal, i64)>,
    guards: Vec<(&'static str, i64)>,
    is_demanded: bool,
}

impl Sum {
    fn random(rng: &mut Rng) -> Self {
        let scale = rng.choice([1, 1, 3, 40]).unwrap();
        let terms = literals(rng, 0..6, NAMES.len())
            .into_iter()
            .map(|literal| (literal, rng.i64(-scale / 2..=scale)))
            .collect();
        let guard = |rng: &mut Rng| (rng.choice(["<", "<=", "=", "!=", ">=", ">"]).unwrap(), rng.i64(-1..=3 * scale));
        Sum { terms, guards: (0..rng.usize(1..3)).map(|_| guard(rng)).collect(), is_demanded: rng.u8(..3) == 0 }
    }

    /// To the nearest value at which it lets its constraint hold, if there is one.
    fn distance(&self, set: u32, x: i64) -> Option<i64> {
        let value: i64 = self.terms.iter().filter(|term| holds(term.0, set)).map(|term| term.1).sum();
        let is_met = |value: i64| {
            self.guards.iter().enumerate().all(|(place, &(relation, bound))| {
                let order = if place == 0 { value.cmp(&bound) } else { (bound + x).cmp(&value) };
                let sign = ["<", "=", ">"][(order as i8 + 1) as usize];
                if relation == "!=" { sign != "=" } else { relation.contains(sign) }
            })
        };
        (0..500).find(|distance| {
            [value - distance, value + distance].into_iter().any(|near| is_met(near) == self.is_demanded)
        })
    }

    fn guarded(&self, braces: &str) -> String {
        let left = self.guards.get(1).map_or(String::new(), |(relation, bound)| format!("{bound}+X {relation} "));
        format!("{left}{braces} {} {}", self.guards[0].0, self.guards[0].1)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Standing {
    Hard,
    Kept,
    Unmarked,
    /// The weight is `X` times the first.
    Soft(i64, i64),
}

/// It has an instance for each `X` from 1 to `instances`, and a ground rule for each of `conditions` in that.
struct Constraint {
    standing: Standing,
    instances: i64,
    conditions: Vec<Vec<Literal>>,
    sums: Vec<Sum>,
    is_choice: bool,
}

impl Constraint {
    fn random(rng: &mut Rng) -> Self {
        let soft = Standing::Soft(rng.i64(0..4), rng.i64(-1..2));
        let standing = rng
            .choice([Standing::Hard, Standing::Kept, Standing::Unmarked, Standing::Unmarked, soft, soft, soft, soft])
            .unwrap();
        let (mut sums, is_choice): (Vec<Sum>, _) =
            ((0..rng.usize(..3)).map(|_| Sum::random(rng)).collect(), rng.u8(..5) == 0);
        if is_choice {
            let terms = (0..CHOSEN).filter(|_| rng.bool()).map(|atom| ((atom, true), 1)).collect();
            sums = vec![Sum { terms, guards: vec![("<=", rng.i64(0..4)), ("<=", rng.i64(-1..4))], is_demanded: true }];
        }
        let shortest = usize::from(sums.is_empty());
        let atoms = if is_choice { LOOP } else { NAMES.len() };
        // An atom that follows from a belief would have to be believed too.
        let underived = |(atom, wanted): Literal| (atom, wanted && atom != LOOP);
        let conditions = (0..rng.usize(1..3))
            .map(|_| literals(rng, shortest..3, atoms).into_iter().map(underived).collect())
            .collect();
        Constraint { standing, instances: rng.i64(1..3), conditions, sums, is_choice }
    }

    fn miss(&self, set: u32, x: i64) -> i64 {
        let applies = self.conditions.iter().any(|condition| condition.iter().all(|&literal| holds(literal, set)));
        if applies { self.sums.iter().filter_map(|sum| sum.distance(set, x)).min().unwrap_or(1) } else { 0 }
    }

    /// Three lines, of which the last is the constraint.
    fn text(&self, number: usize) -> String {
        let body =
            |condition: &Vec<Literal>| condition.iter().map(|&literal| text(literal)).collect::<Vec<_>>().join(", ");
        let cases = self
            .conditions
            .iter()
            .enumerate()
            .map(|(case, condition)| format!("when{number}({case}) :- {}. ", body(condition)));
        let mark = match self.standing {
            Standing::Hard => "%sseq hard".to_owned(),
            Standing::Kept | Standing::Unmarked => "%sseq \"{X} by {miss}\"".to_owned(),
            Standing::Soft(weight, priority) => format!("%sseq soft [{weight}*X@{priority}]"),
        };
        let sum = |sum: &Sum| {
            let term = |(place, &(literal, weight)): (usize, &(Literal, i64))| match self.is_choice {
                true => text(literal),
                false => format!("{weight},{place} : {}", text(literal)),
            };
            let terms = sum.terms.iter().enumerate().map(term).collect::<Vec<_>>().join("; ");
            match self.is_choice {
                true => sum.guarded(&format!("{{ {terms} }}")),
                false => format!(
                    ", {}{}",
                    if sum.is_demanded { "not " } else { "" },
                    sum.guarded(&format!("#sum {{ {terms} }}"))
                ),
            }
        };
        let sums = self.sums.iter().map(sum).collect::<String>();
        let given = format!("X = 1..{}, when{number}(_)", self.instances);
        let rule = if self.is_choice { format!("{sums} :- {given}.") } else { format!(":- {given}{sums}.") };
        format!("{}\n{mark}\n{rule}\n", cases.collect::<String>())
    }
}

struct Case {
    constraints: Vec<Constraint>,
    /// `z` has to be believed if one of these holds.
    loops: Vec<Vec<Literal>>,
    optional: (i64, i64),
    weak: Vec<(Literal, i64, i64)>,
    near: Option<(u32, Option<i64>)>,
}

/// The statement and the instance of each violation.
type Given = BTreeSet<(usize, i64)>;

impl Case {
    fn random(rng: &mut Rng) -> Self {
        Case {
            constraints: (0..rng.usize(1..6)).map(|_| Constraint::random(rng)).collect(),
            loops: (0..rng.usize(..5).saturating_sub(1)).map(|_| literals(rng, 0..3, CHOSEN)).collect(),
            optional: (rng.i64(1..4), rng.i64(-1..2)),
            weak: literals(rng, 0..3, NAMES.len())
                .into_iter()
                .map(|literal| (literal, rng.i64(-3..4), rng.i64(0..2)))
                .collect(),
            near: (rng.u8(..3) == 0).then(|| (rng.u32(..1 << LOOP), rng.bool().then(|| rng.i64(-2..3)))),
        }
    }

    fn text(&self) -> String {
        let mut lines: String = self.constraints.iter().enumerate().map(|(number, one)| one.text(number)).collect();
        lines +=
            &format!("%sseq optional o(N) [{}@{}]\no(1..2). {{ a; b; c; d; e }}.\n", self.optional.0, self.optional.1);
        for body in &self.loops {
            lines += &format!(
                "z :- not z{}.\n",
                body.iter().map(|&literal| format!(", {}", text(literal))).collect::<String>()
            );
        }
        for (place, &(literal, weight, priority)) in self.weak.iter().enumerate() {
            lines += &format!(":~ {}. [{weight}@{priority},{place}]\n", text(literal));
        }
        lines + "#show a/0. #show b/0. #show c/0. #show d/0. #show e/0. #show o/1."
    }

    /// The statement, the instance, the standing and the miss of each violation.
    fn violations(&self, set: u32) -> Vec<(usize, i64, Standing, i64)> {
        let mut all = Vec::new();
        for (number, one) in self.constraints.iter().enumerate() {
            let weighted = |x| {
                if let Standing::Soft(weight, priority) = one.standing {
                    Standing::Soft(weight * x, priority)
                } else {
                    one.standing
                }
            };
            all.extend((1..=one.instances).map(|x| (number, x, weighted(x), one.miss(set, x))));
        }
        let (weight, priority) = self.optional;
        all.extend((1..=2).map(|n| {
            (usize::MAX, n, Standing::Soft(weight, priority), i64::from(holds((CHOSEN + n as usize - 1, false), set)))
        }));
        all.retain(|violation| violation.3 > 0);
        all
    }

    fn given(&self, set: u32) -> Given {
        self.violations(set).iter().map(|violation| (violation.0, violation.1)).collect()
    }

    fn rank(&self, set: u32) -> Vec<i64> {
        let violations = self.violations(set);
        let mut rank = Vec::new();
        // The kept constraints stand in for priority 4, and the unmarked ones for 3.
        for tier in (-2..=4).rev() {
            let misses = violations.iter().filter_map(|&(.., standing, miss)| match standing {
                Standing::Soft(weight, priority) => (priority == tier).then_some((weight, miss)),
                _ => (tier == if standing == Standing::Kept { 4 } else { 3 }).then_some((1, miss)),
            });
            rank.extend([
                misses.clone().map(|(weight, miss)| weight * miss).sum(),
                misses.map(|(_, miss)| miss).max().unwrap_or(0),
            ]);
            if let Some((earlier, _)) = self.near.filter(|(_, priority)| priority.unwrap_or(-2) == tier) {
                rank.push(((earlier ^ set) & !(1 << LOOP)).count_ones().into());
            }
        }
        let cost = |level| {
            self.weak.iter().filter(|weak| weak.2 == level && holds(weak.0, set)).map(|weak| weak.1).sum::<i64>()
        };
        [rank, vec![cost(1), cost(0)]].concat()
    }

    /// The true and believed atoms of the models with the fewest beliefs that violate nothing hard.
    fn candidates(&self) -> Vec<u32> {
        let believes = |set: u32| self.loops.iter().any(|body| body.iter().all(|&literal| holds(literal, set)));
        let must_believe = (0..1 << LOOP).all(believes);
        let sets = (0..1 << LOOP)
            .filter(|&set| believes(set) == must_believe)
            .map(|set| set | u32::from(must_believe) << LOOP);
        sets.filter(|&set| self.violations(set).iter().all(|violation| violation.2 != Standing::Hard)).collect()
    }

    fn solve(&self, settings: Settings) -> Vec<u32> {
        let kept = self.constraints.iter().zip(1..).filter(|(one, _)| one.standing == Standing::Kept);
        let keep = kept.map(|(_, number)| Place::new("test.lp", Some(3 * number))).collect();
        let atoms =
            |set: u32| (0..LOOP).filter(|&atom| holds((atom, true), set)).map(|atom| NAMES[atom].to_owned()).collect();
        let near = self.near.map(|(set, priority)| EarlierPlan { atoms: atoms(set), priority });
        let settings = Settings { closest: Closest::Always, keep, near, ..settings };
        let mut sets = Vec::new();
        let mut listener = |event: Event| {
            if let Event::Found(found) = event {
                let model = found.model();
                let mut set = 0;
                model.for_each_shown(found.program, false, |shown| {
                    set |= 1 << NAMES.iter().position(|&name| name == shown).unwrap()
                });
                set |= (model.beliefs(found.program).count() as u32) << LOOP;
                let mut told: Vec<i64> =
                    found.program.violations(&model).iter().map(|violation| violation.miss).collect();
                let mut misses: Vec<i64> = self.violations(set).iter().map(|violation| violation.3).collect();
                told.sort_unstable();
                misses.sort_unstable();
                assert_eq!(told, misses, "for\n{}", self.text());
                sets.push(set);
            }
            ControlFlow::Continue(())
        };
        driver::run(&mut input(&self.text()), &settings, &Monitor::default(), &mut listener).unwrap();
        sets
    }
}

#[test]
fn the_closest_plan_is_least_in_the_whole_order() {
    for seed in seeds(2500) {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::random(rng);
        let settings = random_settings(rng);
        let (candidates, found) = (case.candidates(), case.solve(settings));
        assert!(found.iter().all(|set| candidates.contains(set)), "seed {seed}:\n{}", case.text());
        let least = candidates.iter().map(|&set| case.rank(set)).min();
        assert_eq!(found.first().map(|&set| case.rank(set)), least, "seed {seed}:\n{}", case.text());
    }
}

#[test]
fn each_option_is_the_best_that_spares_something_of_all_earlier_ones() {
    for seed in seeds(600) {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::random(rng);
        let mut candidates = case.candidates();
        let found = case.solve(Settings { models: Some(0), ..random_settings(rng) });
        let Some(&first) = found.first().filter(|&&first| !case.given(first).is_empty()) else { continue };
        let keeps_unmarked =
            |&set: &u32| case.violations(set).iter().all(|violation| matches!(violation.2, Standing::Soft(..)));
        candidates.retain(|set| keeps_unmarked(set) || !keeps_unmarked(&first));
        let statements = |given: Given| given.into_iter().map(|(statement, _)| (statement, 0)).collect::<Given>();
        for count in 1..=found.len() {
            let best = |unit: &dyn Fn(Given) -> Given| {
                let spares = |set: u32| {
                    found[..count].iter().all(|&earlier| !unit(case.given(earlier)).is_subset(&unit(case.given(set))))
                };
                let open: Vec<u32> = candidates.iter().copied().filter(|&set| spares(set)).collect();
                let least = open.iter().map(|&set| case.rank(set)).min()?;
                Some(open.into_iter().filter(|&set| case.rank(set) == least).collect::<Vec<_>>())
            };
            match (found.get(count), best(&statements).or_else(|| best(&|given| given))) {
                (Some(option), Some(best)) if best.contains(option) => {}
                (None, None) => {}
                wrong => panic!("option {count} of seed {seed} is {wrong:?}:\n{}", case.text()),
            }
        }
    }
}

#[test]
fn a_split_model_misses_as_little_as_its_gap_allows() {
    let program = "{ on(1..24) }.\n:- #count { S : on(S) } < 14.\n:- #count { S : on(S) } > 11.";
    let mut misses = Vec::new();
    let mut listener = |event: Event| {
        if let Event::Found(found) = event {
            misses.extend(found.program.violations(&found.model()).iter().map(|violation| violation.miss));
        }
        ControlFlow::Continue(())
    };
    for line in [2, 3] {
        let settings = Settings { relax: vec![Place::new("test.lp", Some(line))], ..Settings::default() };
        driver::run(&mut input(program), &settings, &Monitor::default(), &mut listener).unwrap();
    }
    assert_eq!(misses, [3, 3]);
}
