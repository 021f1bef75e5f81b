//! Programs that grow in steps.

use super::{CancelHandle, Error, Solver};
use crate::ground::{PartCall, evaluate_term};
use crate::input::Input;
use crate::monitor::{Monitor, Stop};
use crate::program::External;
use crate::search::{Closest, Optimization, Place, Settings};
use crate::session::{ASSUMPTIONS, Session, symbol_of};
use crate::source::Sources;
use crate::symbol::OwnedSymbol as Symbol;
use crate::syntax::Heading;
use sseq_solver::Literal;
use std::path::Path;

impl std::str::FromStr for Symbol {
    type Err = Error;

    /// Reads one ground term, and works out its arithmetic.
    fn from_str(text: &str) -> Result<Self, Error> {
        let mut sources = Sources::default();
        let symbol = sources.add_text("<term>", text.into()).and_then(|file| evaluate_term(&file));
        symbol.map_err(|error| Error::new(error.into(), &sources))
    }
}

/// A program whose parts are grounded one after another, with solving in between.
///
/// A step costs what it adds, and what the search has learnt is kept.
///
/// ```
/// use sseq::{Control, Symbol};
///
/// let mut control = Control::new();
/// control.add("walk.lp", "
///     at(0,0).
///     #program step(t).
///     { at(X+D,t) : D = (2;3) } = 1 :- at(X,t-1).")?;
/// control.ground(&[("base", &[])])?;
/// for time in (1..).map(Symbol::number) {
///     control.ground(&[("step", &[time.clone()])])?;
///     let goal = Symbol::function("at", [Symbol::number(8), time]);
///     if let Some(plan) = control.solve(&[(goal, true)])?.next() {
///         assert_eq!(plan?.symbols.len(), 4);
///         break;
///     }
/// }
/// # Ok::<(), sseq::Error>(())
/// ```
pub struct Control {
    session: Session,
}

impl std::fmt::Debug for Control {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_struct("Control").finish_non_exhaustive()
    }
}

impl Default for Control {
    fn default() -> Self {
        Control::new()
    }
}

impl Control {
    /// An empty program.
    pub fn new() -> Self {
        let settings = Settings { models: Some(0), optimization: Optimization::AllOptima, ..Settings::default() };
        let opened = Session::open(&mut Input::default(), settings.as_in_clingo(), Monitor::default());
        let session = opened.and_then(|mut session| session.expect_steps().map(|()| session));
        let mut session = session.expect("an empty input has no errors");
        session.allow_lazy(true);
        Control { session }
    }

    fn checked<T>(&mut self, act: impl FnOnce(&mut Session) -> Result<T, Stop>) -> Result<T, Error> {
        let result = act(&mut self.session);
        self.session.take_warnings();
        result.map_err(|stop| {
            self.session.monitor.interrupt.lower();
            Error::new(stop, self.session.sources())
        })
    }

    /// Adds text, which begins in the part `base`. `name` stands for it in messages. Text with an error adds nothing.
    pub fn add(&mut self, name: &str, text: impl Into<Vec<u8>>) -> Result<(), Error> {
        self.checked(|session| session.add(name, Heading::default(), text.into()))
    }

    /// Adds a file.
    pub fn load(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.checked(|session| session.load(path.as_ref()))
    }

    /// Grounds parts together, each with values for its parameters.
    ///
    /// Once the program has been solved, its atoms can get no further rules, unless they are external. After an error
    /// here, the program is not complete, and every later call fails too.
    pub fn ground(&mut self, parts: &[(&str, &[Symbol])]) -> Result<(), Error> {
        let calls = parts.iter().map(|(name, arguments)| PartCall::new(name, arguments.iter().cloned())).collect();
        self.checked(|session| session.ground(calls, None))
    }

    fn assign(&mut self, atom: &Symbol, value: External) {
        if let Some(atom) = self.session.lookup(atom) {
            self.session.assign(atom, value);
        }
    }

    /// Makes an external atom true or false, or with none leaves it to the search. Other atoms are left as they are.
    pub fn assign_external(&mut self, atom: &Symbol, truth: Option<bool>) {
        self.assign(atom, truth.map_or(External::Free, |truth| if truth { External::True } else { External::False }));
    }

    /// Makes an external atom false for good.
    pub fn release_external(&mut self, atom: &Symbol) {
        self.assign(atom, External::Released);
    }

    /// The answer sets in which each atom of `assumptions` has its truth. With weak constraints, only the optimal ones.
    pub fn solve(&mut self, assumptions: &[(Symbol, bool)]) -> Result<AnswerSets<'_>, Error> {
        let mut literals = Vec::new();
        let mut asked = Vec::new();
        for (symbol, truth) in assumptions {
            // An atom that cannot be derived is false.
            let atom = self.session.lookup(symbol);
            if atom.is_some() || *truth {
                literals.push(atom.map(|atom| if *truth { atom.positive() } else { atom.negative() }));
                asked.push((symbol.clone(), *truth));
            }
        }
        self.checked(|session| session.start(&literals))?;
        Ok(AnswerSets { session: &mut self.session, asked, core: Vec::new() })
    }

    /// All that is ground so far, with each external at its value, as a [`Solver`]. Where there is no answer set, that
    /// finds a split model. Each assumption is a constraint of the file `<assumptions>`, and is given up first.
    ///
    /// ```
    /// let mut control = sseq::Control::new();
    /// control.add("door.lp", "{ open }. :- open.")?;
    /// control.ground(&[("base", &[])])?;
    /// let assumptions = [("open".parse()?, true)];
    /// let mut answer_sets = control.solve(&assumptions)?;
    /// assert!(answer_sets.next().is_none());
    /// assert_eq!(answer_sets.core(), assumptions);
    /// let solution = control.snapshot(&assumptions).solve()?;
    /// assert_eq!(solution.models[0].violated[0].rule, ":- not open.");
    /// # Ok::<(), sseq::Error>(())
    /// ```
    pub fn snapshot(&self, assumptions: &[(Symbol, bool)]) -> Solver {
        let relax = Vec::from_iter((!assumptions.is_empty()).then(|| Place::new(ASSUMPTIONS, None)));
        let settings = Settings { relax, closest: Closest::Never, ..Settings::default() };
        Solver { input: self.session.snapshot(assumptions), settings, monitor: Monitor::default(), time_limit: None }
    }

    /// A handle with which another thread can stop the grounding or the search that runs, or else the next.
    pub fn cancel_handle(&self) -> CancelHandle {
        CancelHandle(self.session.monitor.interrupt.clone())
    }
}

/// An answer set of a [`Control`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AnswerSet {
    /// The true atoms and terms that `#show` lets through.
    pub symbols: Vec<Symbol>,
    /// The costs of the weak constraints, highest priority first.
    pub costs: Vec<i64>,
}

/// The answer sets of [`Control::solve`]. Each is sought only when it is asked for.
pub struct AnswerSets<'a> {
    session: &'a mut Session,
    asked: Vec<(Symbol, bool)>,
    core: Vec<(Symbol, bool)>,
}

impl std::fmt::Debug for AnswerSets<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_struct("AnswerSets").finish_non_exhaustive()
    }
}

impl AnswerSets<'_> {
    /// Once it has turned out that there is no answer set: assumptions, and values of externals, that cannot hold together.
    pub fn core(&self) -> &[(Symbol, bool)] {
        &self.core
    }
}

impl Iterator for AnswerSets<'_> {
    type Item = Result<AnswerSet, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        while let Some(found) = self.session.next_model() {
            if !found.standing.is_optimal && !found.standing.costs.is_empty() {
                continue;
            }
            let program = found.program;
            let atoms =
                program.shown.iter().filter(|&&atom| found.is_true(atom)).filter_map(|&atom| symbol_of(atom, program));
            let terms = program.shown_terms.iter().filter(|&&(_, atom)| found.is_true(atom));
            let symbols = atoms.chain(terms.map(|&(term, _)| program.symbols.export(term))).collect();
            return Some(Ok(AnswerSet { symbols, costs: found.standing.costs.clone() }));
        }
        let conclusion = self.session.conclude();
        self.core.extend(conclusion.core.iter().map(|&place| self.asked[place].clone()));
        let named = |literal: &Literal| Some((symbol_of(literal.atom(), self.session.program())?, literal.wants()));
        self.core.extend(conclusion.standing_core.iter().filter_map(named));
        (conclusion.is_interrupted && self.session.monitor.interrupt.lower()).then_some(Err(Error::Cancelled))
    }
}
