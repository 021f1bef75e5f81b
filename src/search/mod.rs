//! What all searches share: their `Settings`, their `Event`s, their `Engines`, and the one `ModelSearch` that lists,
//! optimises, projects and takes consequences.

mod costs;
mod engines;
mod events;
mod heuristic;
mod lazy;
mod models;
mod place;
mod settings;
mod visible;

pub use costs::Costs;
pub use engines::Engines;
pub use events::{Conclusion, Event, Found, Listener, Provisional, Standing};
pub use heuristic::{Cursor, Defaults};
pub use lazy::UsedInstances;
pub use models::{Advance, ModelSearch, search_through};
pub use place::Place;
pub use settings::{
    Algorithm, Closest, Enumeration, MinimizedVariable, Optimization, Projection, Reports, Semantics, Settings,
};
pub use visible::visible_atoms;
