//! The calls on Unix. Those that go to `libc` have no safe wrapper in `rustix`.

use rustix::process::{Pid, Resource, Signal, getrlimit, kill_process_group};
use rustix::time::{ClockId, clock_gettime};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus};

pub const STOP_SIGNALS: [i32; 3] = [libc::SIGINT, libc::SIGTERM, libc::SIGXCPU];

fn number_in(path: &str) -> Option<u64> {
    std::fs::read_to_string(path).ok()?.trim().parse().ok()
}

fn page_size() -> u64 {
    rustix::param::page_size() as u64
}

pub fn physical_memory() -> Option<u64> {
    // SAFETY: `sysconf` only reads a setting.
    u64::try_from(unsafe { libc::sysconf(libc::_SC_PHYS_PAGES) }).ok().map(|pages| pages * page_size())
}

/// Ends the process without taking any lock, which a blocked thread might hold.
pub fn exit_now(status: i32) -> ! {
    signal_hook::low_level::exit(status)
}

/// The columns of standard output, if that is a terminal of some use.
pub fn terminal_width() -> Option<usize> {
    let columns = usize::from(rustix::termios::tcgetwinsize(std::io::stdout()).ok()?.ws_col);
    (columns >= 40).then_some(columns)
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
    let folders = own.flat_map(|path| std::path::Path::new(path).ancestors()).map(|folder| folder.display());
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
#[inline]
pub fn advise_large(block: *mut u8, size: usize) {
    #[cfg(target_os = "linux")]
    if size >= 4 << 20 {
        let offset = block.addr() % 4096;
        // SAFETY: the advice changes no contents, and the pages are mapped, since they hold the block.
        unsafe { libc::madvise(block.wrapping_sub(offset).cast(), size + offset, libc::MADV_HUGEPAGE) };
    }
}

/// Makes the child lead a process group of its own, and die with its parent even after `kill -9`.
pub fn isolate(command: &mut Command) {
    command.process_group(0);
    // SAFETY: `prctl` is safe to call between fork and exec.
    #[cfg(target_os = "linux")]
    unsafe {
        command.pre_exec(|| Ok(rustix::process::set_parent_process_death_signal(Some(Signal::KILL))?));
    }
}

pub fn kill_group(leader: &mut Child) {
    // A group that has already gone needs no signal.
    _ = kill_process_group(Pid::from_child(leader), Signal::KILL);
}

/// The resident bytes of all processes in a child's group. It is 0 where there is no `/proc`.
pub fn group_memory(leader: &Child) -> u64 {
    let resident = |entry: std::fs::DirEntry| {
        entry.file_name().to_str()?.parse::<u32>().ok()?;
        let stat = std::fs::read_to_string(entry.path().join("stat")).ok()?;
        let (_, after_name) = stat.rsplit_once(')')?;
        let fields: Vec<&str> = after_name.split_whitespace().collect();
        (fields.get(2)?.parse() == Ok(leader.id())).then(|| fields.get(21)?.parse::<u64>().ok())?
    };
    std::fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(resident).sum::<u64>() * page_size()
}

/// If the child has ended: its status and its peak of resident bytes.
pub fn try_reap(child: &mut Child) -> std::io::Result<Option<(ExitStatus, u64)>> {
    // SAFETY: an `rusage` of zeros is valid, and both pointers are to live values.
    let (reaped, status, usage) = unsafe {
        let (mut status, mut usage) = (0, std::mem::zeroed::<libc::rusage>());
        (libc::wait4(child.id() as i32, &mut status, libc::WNOHANG, &mut usage), status, usage)
    };
    let unit = if cfg!(target_os = "macos") { 1 } else { 1024 };
    match reaped {
        0 => Ok(None),
        -1 => Err(std::io::Error::last_os_error()),
        _ => Ok(Some((ExitStatus::from_raw(status), usage.ru_maxrss as u64 * unit))),
    }
}
