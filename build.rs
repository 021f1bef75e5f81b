//! Has the linker put the functions that most runs need side by side. Linux maps code 64 KB at a time or more, so a run
//! that needs a sixth of the functions would otherwise hold nearly all of them in memory.

use std::env;

const ORDER: &str = ".cargo/function-order.ld";

fn main() {
    println!("cargo::rerun-if-changed={ORDER}");
    let is = |name: &str, value: &str| env::var(name).is_ok_and(|actual| actual == value);
    // Any flags but those of `.cargo/config.toml` may choose a linker that reads no scripts.
    let has_usual_linker =
        is("CARGO_ENCODED_RUSTFLAGS", "-Csymbol-mangling-version=v0") && env::var_os("RUSTC_LINKER").is_none();
    if has_usual_linker && is("TARGET", "x86_64-unknown-linux-gnu") && is("PROFILE", "release") {
        println!("cargo::rustc-link-arg-bins=-T{}/{ORDER}", env!("CARGO_MANIFEST_DIR"));
    }
}
