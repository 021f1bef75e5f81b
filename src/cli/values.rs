//! How the choices of the inner modules are spelt as values of flags. Those modules know nothing of clap.

use crate::rewrite::Transformation;
use crate::search::{Algorithm, Enumeration, Semantics};
use crate::{explain, output};
use clap::ValueEnum;
use clap::builder::PossibleValue;

macro_rules! values {
    ($choice:ty; $($variant:ident = $word:literal $(: $help:literal)?,)+) => {
        impl ValueEnum for $choice {
            fn value_variants<'a>() -> &'a [Self] {
                &[$(Self::$variant),+]
            }

            fn to_possible_value(&self) -> Option<PossibleValue> {
                Some(match self {
                    $(Self::$variant => PossibleValue::new($word)$(.help($help))?,)+
                })
            }
        }
    };
}

values! {
    Semantics;
    Split = "split": "Split semi-equilibrium models: the gap is minimal component by component",
    Seq = "seq": "Semi-equilibrium models: the gap is minimal as a whole",
    SemiStable = "semi-stable": "As seq, but beliefs need not obey the rules",
    Stable = "stable": "Answer sets only",
}

values! {
    Algorithm;
    Minimize = "minimize": "Ask for a strict subset of the gap until there is none",
    Split = "split": "Try to drop one atom of the gap at a time",
    Weak = "weak": "One weak constraint on each gap atom",
}

impl ValueEnum for Enumeration {
    fn value_variants<'a>() -> &'a [Self] {
        &[Enumeration::Brave, Enumeration::Cautious]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        match self {
            Enumeration::Brave => Some(PossibleValue::new("brave").help("What holds in some model")),
            Enumeration::Cautious => Some(PossibleValue::new("cautious").help("What holds in every model")),
            Enumeration::Models | Enumeration::Preferred => None,
        }
    }
}

values! {
    output::Format;
    Text = "text": "For people; close to clingo's",
    Json = "json": "A superset of clingo's --outf=2",
    Competition = "competition": "The ASP Competition's, with clasp's exit codes",
}

values! {
    explain::Format;
    Text = "text",
    Json = "json",
    Dot = "dot": "A graph for Graphviz",
    Html = "html": "One page that needs nothing else",
}

values! {
    Transformation;
    Es = "es": "The externally supported form, for all programs",
    Ht = "ht": "The paper's epistemic form, for programs without choices, aggregates and double negation",
}
