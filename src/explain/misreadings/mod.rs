//! Statements that very likely do not say what their author thinks. They are named whether there is an answer set or not.

mod connectives;
mod extremes;
mod pairs;
mod quotes;
mod scopes;

pub use extremes::{EmptyExtreme, empty_extremes};

use super::reading::{Bytes, Reading, Written};
use crate::ground::Grounding;
use crate::source::Span;
use crate::syntax::StatementKind;

const MOST_MISREADINGS: usize = 8;

pub struct Misreading {
    pub span: Span,
    pub why: String,
    /// Each says what may have been meant, by another text for some bytes of the statement.
    pub cures: Vec<(Bytes, String)>,
    pub harm: Harm,
}

/// How a misreading can leave a program without an answer set.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Harm {
    None,
    /// By being one of the rules that clash.
    Demands,
    /// Also by what it derives, or fails to.
    Derives,
}

impl Misreading {
    fn new(written: &Written, why: String) -> Self {
        Misreading { span: written.span, why, cures: Vec::new(), harm: Harm::Derives }
    }

    fn harmless(span: Span, why: String) -> Self {
        Misreading { span, why, cures: Vec::new(), harm: Harm::None }
    }

    fn of_demand(written: &Written, why: String) -> Self {
        Misreading { harm: Harm::Demands, ..Misreading::new(written, why) }
    }

    fn cured_by(self, cures: impl IntoIterator<Item = (Bytes, String)>) -> Self {
        Misreading { cures: cures.into_iter().collect(), ..self }
    }
}

/// `is_hosted` says that some application chooses the parts to ground.
pub fn find(reading: &Reading, grounding: &Grounding, extremes: &[EmptyExtreme], is_hosted: bool) -> Vec<Misreading> {
    let detectors = [
        connectives::pool_under_negation,
        connectives::comma_in_head,
        connectives::none_for_all,
        scopes::choice_of_one_atom,
        scopes::bound_on_one_atom,
        scopes::count_of_one_tuple,
        pairs::pair_with_itself,
        quotes::quoted_value,
        quotes::quoted_join,
    ];
    let in_statement = |written: &Written| detectors.iter().find_map(|detect| detect(written, reading));
    let mut found: Vec<Misreading> = reading.texts.iter().filter_map(in_statement).collect();
    found.extend(extremes.iter().filter_map(|extreme| extreme.misreading(reading)));
    found.extend(show_that_hides_nothing(reading, grounding));
    for (span, part) in grounding.dormant_parts().into_iter().filter(|_| !is_hosted) {
        let why = format!("the part `{part}` is never grounded; without a script or an application, only `base` is");
        found.push(Misreading::harmless(span, why));
    }
    found.sort_by_key(|misreading| misreading.span);
    found.truncate(MOST_MISREADINGS);
    found
}

fn show_that_hides_nothing(reading: &Reading, grounding: &Grounding) -> Option<Misreading> {
    let shows_term = |written: &&Written| matches!(written.kind, StatementKind::ShowTerm(..));
    let written = reading.texts.iter().find(shows_term).filter(|_| grounding.declared().shown.is_none())?;
    let why = "this shows its terms beside all atoms, and hides none; to see only the terms, add the line `#show.`";
    Some(Misreading::harmless(written.span, why.to_owned()))
}
