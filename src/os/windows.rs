//! The calls on Windows.

use std::fs::File;
use std::io;
use std::os::windows::fs::OpenOptionsExt;
use std::os::windows::io::AsRawHandle;
use std::path::Path;
use std::process::{Child, Command};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use sysinfo::{MemoryRefreshKind, Pid, ProcessRefreshKind, ProcessesToUpdate, RefreshKind, System};
use win32job::{ExtendedLimitInfo, Job};

/// Has Ctrl-C and Ctrl-Break raise `flag`. Without a handler they still end the process, only less gracefully.
pub fn raise_on_stop(flag: Arc<AtomicBool>) {
    _ = ctrlc::set_handler(move || flag.store(true, Ordering::Relaxed));
}

/// Ends the process without taking any lock, which a blocked thread might hold.
pub fn exit_now(status: i32) -> ! {
    // SAFETY: the C runtime declares it so, and it takes any status.
    unsafe extern "C" {
        safe fn _exit(status: i32) -> !;
    }
    _exit(status)
}

pub fn cpu_seconds() -> f64 {
    let Ok(mut system) = System::new() else { return 0.0 };
    let own = Pid::from_u32(std::process::id());
    system.refresh_processes_specifics(
        ProcessesToUpdate::Some(&[own]),
        false,
        ProcessRefreshKind::nothing().with_cpu(),
    );
    system.process(own).map_or(0.0, |process| process.accumulated_cpu_time() as f64 / 1e3)
}

/// What the machine has, in bytes.
pub fn available_memory() -> Option<u64> {
    let wanted = RefreshKind::nothing().with_memory(MemoryRefreshKind::nothing().with_ram());
    System::new_with_specifics(wanted).ok().map(|system| system.total_memory())
}

pub fn tune_allocator() {}

pub fn advise_large(_: *mut u8, _: usize) {}

/// The words of a command. A backslash belongs to a path here, and escapes nothing but a quote.
pub fn split_command(command: &str) -> Option<Vec<String>> {
    Some(winsplit::split(command))
}

/// Opens a file, unless another process has opened it so. A lock would keep its readers out too.
pub fn open_as_only_writer(path: &Path) -> io::Result<Option<File>> {
    const SHARED_FOR_READING: u32 = 1;
    const SHARING_VIOLATION: i32 = 32;
    match File::options().create(true).write(true).truncate(false).share_mode(SHARED_FOR_READING).open(path) {
        Err(error) if error.raw_os_error() == Some(SHARING_VIOLATION) => Ok(None),
        opened => opened.map(Some),
    }
}

/// A process and all that it starts. They end when the job is closed, and so also if this process is killed.
pub struct ProcessGroup {
    pub leader: Child,
    job: Option<Job>,
}

impl ProcessGroup {
    pub fn spawn(command: &mut Command) -> io::Result<Self> {
        let job = Job::create_with_limit_info(ExtendedLimitInfo::new().limit_kill_on_job_close())?;
        let mut leader = command.spawn()?;
        // A process that has already ended cannot join a job, and needs none.
        if let Err(error) = job.assign_process(leader.as_raw_handle() as isize)
            && leader.try_wait()?.is_none()
        {
            leader.kill()?;
            return Err(error.into());
        }
        Ok(ProcessGroup { leader, job: Some(job) })
    }

    pub fn kill(&mut self) {
        self.job = None;
    }

    /// Tells whether a process is in the group at this moment.
    pub fn membership(&self) -> impl Fn(u32) -> bool {
        let members = self.job.as_ref().and_then(|job| job.query_process_id_list().ok()).unwrap_or_default();
        move |process| members.contains(&(process as usize))
    }
}
