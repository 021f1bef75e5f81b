//! The calls on Linux and macOS. Those that go to `libc` have no safe wrapper in `rustix`.

use rustix::process::{Pid, Resource, Signal, getrlimit, kill_process_group};
use rustix::time::{ClockId, clock_gettime};
use std::fs::{File, TryLockError};
use std::io;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// Has the signals that ask a process to stop raise `flag`. Without a handler they still end it, only less gracefully.
pub fn raise_on_stop(flag: Arc<AtomicBool>) {
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGXCPU] {
        _ = signal_hook::flag::register(signal, Arc::clone(&flag));
    }
}

/// Ends the process without taking any lock, which a blocked thread might hold.
pub fn exit_now(status: i32) -> ! {
    signal_hook::low_level::exit(status)
}

fn number_in(path: &str) -> Option<u64> {
    std::fs::read_to_string(path).ok()?.trim().parse().ok()
}

fn physical_memory() -> Option<u64> {
    // SAFETY: `sysconf` only reads a setting.
    let pages = unsafe { libc::sysconf(libc::_SC_PHYS_PAGES) };
    u64::try_from(pages).ok().map(|pages| pages * rustix::param::page_size() as u64)
}

pub fn cpu_seconds() -> f64 {
    let time = clock_gettime(ClockId::ProcessCPUTime);
    time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
}

/// The least of what the machine, the cgroups, `ulimit -v` and `ulimit -d` allow, in bytes.
pub fn available_memory() -> Option<u64> {
    let limits = [Resource::As, Resource::Data].into_iter().filter_map(|resource| getrlimit(resource).current);
    let groups = std::fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let own = groups
        .lines()
        .filter_map(|line| line.split_once("::").or_else(|| line.split_once(":memory:")))
        .map(|(_, path)| path);
    let folders = own.flat_map(|path| Path::new(path).ancestors()).map(|folder| folder.display());
    let files = folders.flat_map(|folder| {
        [format!("/sys/fs/cgroup{folder}/memory.max"), format!("/sys/fs/cgroup/memory{folder}/memory.limit_in_bytes")]
    });
    files.filter_map(|file| number_in(&file)).chain(physical_memory()).chain(limits).min()
}

pub fn tune_allocator() {
    // SAFETY: `mallopt` only sets options.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        // An arena for each thread would reserve 64 MB of a tight `ulimit -v`.
        libc::mallopt(libc::M_ARENA_MAX, 1);
        // Left to itself this threshold rises, and the heap then keeps what the earlier phases have freed.
        libc::mallopt(libc::M_MMAP_THRESHOLD, 128 << 10);
    }
}

/// Asks for huge pages behind a large block, which spares most page faults and misses of the address cache.
#[cfg(target_os = "linux")]
#[inline]
pub fn advise_large(block: *mut u8, size: usize) {
    if size >= 4 << 20 {
        let offset = block.addr() % rustix::param::page_size();
        // SAFETY: the advice changes no contents, and the pages are mapped, since they hold the block.
        unsafe { libc::madvise(block.wrapping_sub(offset).cast(), size + offset, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
pub fn advise_large(_: *mut u8, _: usize) {}

/// The words of a command. None if a quote is not closed.
pub fn split_command(command: &str) -> Option<Vec<String>> {
    shlex::split(command)
}

/// Opens a file, unless another process has opened it so.
pub fn open_as_only_writer(path: &Path) -> io::Result<Option<File>> {
    let file = File::options().create(true).append(true).open(path)?;
    // A file system without locks is no reason to refuse.
    let is_taken = matches!(file.try_lock(), Err(TryLockError::WouldBlock));
    Ok((!is_taken).then_some(file))
}

/// A process and all that it starts. On Linux the leader also ends if this process is killed.
pub struct ProcessGroup {
    pub leader: Child,
}

impl ProcessGroup {
    pub fn spawn(command: &mut Command) -> io::Result<Self> {
        command.process_group(0);
        // SAFETY: `prctl` is safe to call between fork and exec.
        #[cfg(target_os = "linux")]
        unsafe {
            command.pre_exec(|| Ok(rustix::process::set_parent_process_death_signal(Some(Signal::KILL))?));
        }
        Ok(ProcessGroup { leader: command.spawn()? })
    }

    pub fn kill(&mut self) {
        // A group that has already gone needs no signal.
        _ = kill_process_group(Pid::from_child(&self.leader), Signal::KILL);
    }

    /// Tells whether a process is in the group at this moment.
    pub fn membership(&self) -> impl Fn(u32) -> bool {
        let group = Pid::from_child(&self.leader);
        // The kernel's own threads are in group 0, which is no `Pid`, so `rustix` cannot ask for theirs.
        // SAFETY: `getpgid` only reads.
        move |process| unsafe { libc::getpgid(process as libc::pid_t) == group.as_raw_nonzero().get() }
    }
}
