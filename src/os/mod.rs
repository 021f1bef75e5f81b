//! All that depends on the operating system. Each of the three files has the same names, as far as its system can.

#[cfg(target_family = "wasm")]
mod browser;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

#[cfg(target_family = "wasm")]
pub use browser::*;
#[cfg(unix)]
pub use unix::*;
#[cfg(windows)]
pub use windows::*;
