//! All ways into the search must agree: reporting answers, reporting everything, and a session that grows in steps.

use crate::ground::PartCall;
use crate::monitor::Monitor;
use crate::search::{Enumeration, Event, Listener, Optimization, Projection, Semantics, Settings};
use crate::session::Session;
use crate::syntax::Heading;
use crate::testing::definitions::{ATOMS, name, random_rules, text};
use crate::testing::{input, random_settings, seeds};
use fastrand::Rng;
use std::collections::BTreeSet;
use std::ops::ControlFlow;

type Answer = (BTreeSet<String>, Vec<i64>);

/// Keeps what `Reports::Answers` would tell of the last search.
#[derive(Default)]
struct Finals {
    answers: Vec<Answer>,
    /// Whether each model replaces those before it.
    keeps_last: bool,
    is_optimizing: bool,
}

impl Listener for Finals {
    fn hear(&mut self, event: Event) -> ControlFlow<()> {
        match event {
            Event::Started => self.answers.clear(),
            Event::Found(found) if found.standing.is_optimal || !self.is_optimizing || self.keeps_last => {
                let mut atoms = BTreeSet::new();
                found.model().for_each_shown(found.program, false, |atom| _ = atoms.insert(atom.to_owned()));
                let has_costs = !found.standing.kind.is_consequences();
                self.answers.retain(|_| !self.keeps_last);
                self.answers.push((atoms, if has_costs { found.standing.costs.clone() } else { Vec::new() }));
            }
            _ => {}
        }
        ControlFlow::Continue(())
    }
}

fn heard(settings: &Settings, run: impl FnOnce(&mut Finals)) -> Vec<Answer> {
    let keeps_last = settings.enumeration.is_consequences() || settings.optimization == Optimization::Improve;
    let mut finals =
        Finals { keeps_last, is_optimizing: settings.optimization != Optimization::Ignore, answers: vec![] };
    run(&mut finals);
    // Of several optima, any may be the one.
    if settings.optimization == Optimization::Improve && !settings.enumeration.is_consequences() {
        finals.answers.iter_mut().for_each(|(atoms, _)| atoms.clear());
    }
    finals.answers.sort();
    finals.answers
}

fn random_question(rng: &mut Rng) -> Settings {
    Settings {
        semantics: Semantics::Stable,
        models: Some(0),
        optimization: rng.choice([Optimization::Improve, Optimization::AllOptima, Optimization::Ignore]).unwrap(),
        enumeration: rng
            .choice([Enumeration::Models, Enumeration::Models, Enumeration::Brave, Enumeration::Cautious])
            .unwrap(),
        projection: rng.bool().then_some(Projection::Either),
        ..random_settings(rng)
    }
}

/// Two steps, of which the second reads the first. Both have weak constraints.
fn random_steps(rng: &mut Rng) -> [String; 2] {
    let mut fill = |pattern: &str| {
        let [a, b] = [0, 1].map(|_| name(rng.u32(..ATOMS)));
        pattern.replace('A', &a).replace('B', &b).replace('W', &rng.i32(-2..4).to_string())
    };
    let first = fill("#show A/0. #show B/0. #show x/1. {A}. :~ A. [W@1,1] :~ not B. [W,2] :~ . [0@1] :~ . [0] ");
    let second = fill("{ x(1..2) } :- A. x(3) :- not B. :- x(1), x(3). :~ x(N). [W,N,x]");
    [first + &text(&random_rules(rng, false)), second]
}

#[test]
fn models_optima_projections_and_consequences_are_the_same_each_way() {
    let monitor = Monitor::default();
    let mut satisfiable = 0;
    for seed in seeds(2500) {
        let rng = &mut Rng::with_seed(seed);
        let ([first, second], settings) = (random_steps(rng), random_question(rng));
        let driven = |text: &str, settings: &Settings| {
            heard(settings, |finals| _ = super::run(&mut input(text), settings, &monitor, finals).unwrap())
        };
        let whole = format!("{first}{second}");
        let clingo = settings.as_in_clingo();
        let context = format!("for\n{whole}\nwith {settings:?}");
        let expected = driven(&whole, &settings);
        assert_eq!(driven(&whole, &clingo), expected, "{context}");
        satisfiable += u64::from(!expected.is_empty());

        let incremental =
            format!("#include <incmode>. #const imin = 2. #const imax = 2. {first} #program step(t). {second}");
        assert_eq!(driven(&incremental, &settings), expected, "in steps, {context}");
        assert_eq!(driven(&incremental, &clingo), expected, "in steps, {context}");

        let mut session = Session::open(&mut input(&first), clingo, monitor.clone()).unwrap();
        session.expect_steps().unwrap();
        session.ground(vec![PartCall::new("base", [])], None).unwrap();
        assert_eq!(
            heard(&settings, |finals| _ = session.solve(finals).unwrap()),
            driven(&first, &settings),
            "{context}"
        );
        session.add("more", Heading { name: "more".into(), parameters: vec![] }, second.into()).unwrap();
        session.ground(vec![PartCall::new("more", [])], None).unwrap();
        assert_eq!(heard(&settings, |finals| _ = session.solve(finals).unwrap()), expected, "{context}");
        let snapshot =
            heard(&settings, |finals| _ = super::run(&mut session.snapshot(&[]), &settings, &monitor, finals).unwrap());
        assert_eq!(snapshot, expected, "in a snapshot, {context}");
    }
    assert!(satisfiable > seeds(2500).end / 5, "only {satisfiable} programs have an answer set");
}
