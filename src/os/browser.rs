//! WebAssembly, which has no command line, and can ask neither for the machine's memory nor for its own CPU time.

pub fn available_memory() -> Option<u64> {
    None
}

pub fn cpu_seconds() -> f64 {
    0.0
}
