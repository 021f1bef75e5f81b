//! Stand-ins for systems other than Unix, where limits on other processes are not enforced.

use std::process::{Child, Command, ExitStatus};

#[cfg(not(target_family = "wasm"))]
pub const STOP_SIGNALS: [i32; 2] = [signal_hook::consts::SIGINT, signal_hook::consts::SIGTERM];

pub fn physical_memory() -> Option<u64> {
    None
}

pub fn available_memory() -> Option<u64> {
    None
}

pub fn exit_now(status: i32) -> ! {
    std::process::exit(status)
}

pub fn cpu_seconds() -> f64 {
    0.0
}

pub fn terminal_width() -> Option<usize> {
    None
}

pub fn tune_allocator() {}

pub fn advise_large(_: *mut u8, _: usize) {}

pub fn isolate(_: &mut Command) {}

pub fn kill_group(leader: &mut Child) {
    let _ = leader.kill();
}

pub fn group_memory(_: &Child) -> u64 {
    0
}

pub fn try_reap(child: &mut Child) -> std::io::Result<Option<(ExitStatus, u64)>> {
    Ok(child.try_wait()?.map(|status| (status, 0)))
}
