//! What the Python module and the playground need of the inner parts. Nothing here is part of the library's interface.

pub use crate::clingo::{Job, Muted, Options};
pub use crate::explain::view::{ExplanationView, derive};
pub use crate::explain::{Format as ReportFormat, Question, Report, USUAL_WIDTH, explain, write as write_report};
pub use crate::formats::Namer;
pub use crate::ground::{Host, PartCall};
pub use crate::input::Input;
pub use crate::monitor::{Monitor, Phase, Stop};
pub use crate::os::available_memory;
pub use crate::output::view::{Mark, ModelView};
pub use crate::output::{Format, Instance, Printer, Style};
pub use crate::program::{External, Heuristic, MODIFIERS, Model, Program};
pub use crate::reason::{Observer, Place, Settings, Summary, solve};
pub use crate::session::{ASSUMPTIONS, Backend, Conclusion, Enumeration, Found, Optimization, Session, symbol_of};
pub use crate::source::{Diagnostic, Place as SourcePlace, Sources, Span, Topic, render_all};
pub use crate::syntax::Heading;
pub use sseq_solver::{Atom, Interrupt, Literal};
