mod bench;
#[doc(hidden)]
pub mod cli;
mod explain;
mod formats;
mod ground;
mod input;
mod monitor;
mod os;
mod output;
mod program;
mod reason;
mod rewrite;
mod source;
mod symbol;
mod syntax;
mod units;
