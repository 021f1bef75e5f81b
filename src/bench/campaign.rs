//! What is run, on what, and under which limits. `campaign.json` records it, so that results are never mixed silently.

use super::{Error, Options, Preset, unreadable};
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};
use sysinfo::{CpuRefreshKind, MemoryRefreshKind, RefreshKind, System};

/// The version of `campaign.json` and of the result files beside it.
const FORMAT: u32 = 1;
const FILE: &str = "campaign.json";
const ENCODINGS: [&str; 2] = ["encoding.lp", "encoding.asp"];
const ENDINGS: [&str; 7] = ["lp", "asp", "dl", "aspif", "sm", "smodels", "gz"];

const PAPER: [(&str, &str); 5] = [
    ("sseq", ""),
    ("no-shortcut", "--no-shortcut"),
    ("minimize", "--semantics seq --algorithm minimize"),
    ("split", "--semantics seq --algorithm split"),
    ("weak", "--semantics seq --algorithm weak"),
];

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Solver {
    pub name: String,
    /// The word `sseq` at its start stands for the running binary.
    pub command: Vec<String>,
}

impl std::str::FromStr for Solver {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (name, command) = text
            .split_once('=')
            .filter(|(name, _)| !name.is_empty())
            .ok_or("expected NAME=COMMAND, as in 'sseq=sseq solve'")?;
        let command = crate::os::split_command(command)
            .filter(|words| !words.is_empty())
            .ok_or("the command is empty, or a quote in it is not closed")?;
        Ok(Solver { name: name.to_owned(), command })
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Campaign {
    format: u32,
    pub solvers: Vec<Solver>,
    pub time_limit_seconds: f64,
    pub memory_limit_bytes: u64,
    /// These describe where the campaign was started. They are recorded, and not compared.
    pub started_by: String,
    pub machine: String,
}

impl Campaign {
    pub fn new(options: &Options) -> Result<Self, Error> {
        let solver = |(name, flags): (&str, &str)| Solver {
            name: name.to_owned(),
            command: ["sseq", "solve"].into_iter().chain(flags.split_whitespace()).map(str::to_owned).collect(),
        };
        let preset = PAPER.into_iter().filter(|_| options.preset == Some(Preset::Paper)).map(solver);
        let solvers: Vec<Solver> = preset.chain(options.solvers.iter().cloned()).collect();
        if let Some(at) =
            (1..solvers.len()).find(|&at| solvers[..at].iter().any(|earlier| earlier.name == solvers[at].name))
        {
            return Err(Error::Usage(format!("two solvers are named `{}`", solvers[at].name)));
        } else if options.time_limit.is_zero() {
            return Err(Error::Usage("a campaign needs a time limit above 0".to_owned()));
        }
        let time_limit_seconds = options.time_limit.as_secs_f64();
        let memory_limit_bytes = options.memory_limit;
        Ok(Campaign {
            format: FORMAT,
            solvers,
            time_limit_seconds,
            memory_limit_bytes,
            started_by: crate::output::SOLVER.to_owned(),
            machine: machine(),
        })
    }

    /// Records the campaign in `folder`, or makes sure that it is the one recorded there.
    pub fn establish(&self, folder: &Path) -> Result<(), Error> {
        std::fs::create_dir_all(folder)?;
        if !folder.join(FILE).exists() {
            if folder.join(super::journal::RESULTS).exists() {
                return Err(Error::Usage(format!(
                    "{} has results but no {FILE}; choose another `--out`",
                    folder.display()
                )));
            }
            let json = serde_json::to_string_pretty(self).map_err(std::io::Error::from)? + "\n";
            super::whole_file::write(folder, FILE, json.as_bytes())?;
        }
        self.require_same(folder)
    }

    pub fn require_same(&self, folder: &Path) -> Result<(), Error> {
        let path = folder.join(FILE);
        let stored: serde_json::Value =
            serde_json::from_slice(&std::fs::read(&path).map_err(|e| unreadable(&path, e))?)
                .map_err(|e| unreadable(&path, e))?;
        if stored["format"] != FORMAT {
            return Err(unreadable(&path, format!("its format is {}, and this sseq knows {FORMAT}", stored["format"])));
        }
        let stored: Campaign = serde_json::from_value(stored).map_err(|error| unreadable(&path, error))?;
        let differences = [
            (stored.solvers != self.solvers, "other solvers or commands"),
            ((stored.time_limit_seconds - self.time_limit_seconds).abs() > 1e-6, "another time limit"),
            (stored.memory_limit_bytes != self.memory_limit_bytes, "another memory limit"),
        ];
        differences.into_iter().find(|&(differs, _)| differs).map_or(Ok(()), |(_, what)| {
            Err(Error::Usage(format!(
                "{} holds a campaign with {what}; repeat its command, or choose another `--out`",
                folder.display()
            )))
        })
    }
}

fn machine() -> String {
    use std::env::consts::{ARCH, OS};
    let wanted = RefreshKind::nothing().with_cpu(CpuRefreshKind::nothing());
    let Ok(system) = System::new_with_specifics(wanted.with_memory(MemoryRefreshKind::nothing().with_ram())) else {
        return format!("{ARCH}, {OS}");
    };
    let model = system.cpus().first().map(|cpu| cpu.brand().trim()).filter(|brand| !brand.is_empty());
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let gigabytes = system.total_memory() as f64 / f64::from(1 << 30);
    format!("{}, {cores} cores, {gigabytes:.0} GB, {OS}", model.unwrap_or(ARCH))
}

pub(super) struct Instance {
    pub family: String,
    pub name: String,
    /// The encoding, if there is one, and the instance.
    pub files: Vec<PathBuf>,
}

/// All instances below `root`, in a fixed order, so that every shard numbers them alike.
pub(super) fn instances(root: &Path, out: &Path) -> Result<Vec<Instance>, Error> {
    // Other solvers get these paths, and not all can read the long form that they would have on Windows.
    let root = dunce::canonicalize(root).map_err(|error| unreadable(root, error))?;
    let mut seen: Vec<PathBuf> = dunce::canonicalize(out).into_iter().filter(|out| *out != root).collect();
    let mut folders = vec![root.clone()];
    let mut found = Vec::new();
    while let Some(folder) = folders.pop() {
        let identity = dunce::canonicalize(&folder).map_err(|error| unreadable(&folder, error))?;
        if seen.contains(&identity) {
            continue;
        }
        seen.push(identity);
        let relative = folder.strip_prefix(&root).ok().filter(|relative| *relative != Path::new(""));
        let family = relative.map_or(root.file_name().unwrap_or_default(), Path::as_os_str).to_string_lossy();
        // Shares from different systems must name a family alike.
        let family = family.replace(std::path::MAIN_SEPARATOR, "/");
        let encoding = ENCODINGS.iter().map(|name| folder.join(name)).find(|path| path.is_file());
        for entry in folder.read_dir().map_err(|error| unreadable(&folder, error))? {
            let path = entry.map_err(|error| unreadable(&folder, error))?.path();
            let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
            if name.starts_with('.') || ENCODINGS.contains(&&*name) {
                continue;
            } else if path.is_dir() {
                folders.push(path);
            } else if path
                .extension()
                .is_some_and(|ending| ENDINGS.iter().any(|known| ending.eq_ignore_ascii_case(known)))
            {
                found.push(Instance {
                    family: family.clone(),
                    name,
                    files: encoding.iter().cloned().chain([path]).collect(),
                });
            }
        }
    }
    found.sort_by(|a, b| (&a.family, &a.name).cmp(&(&b.family, &b.name)));
    if found.is_empty() {
        Err(unreadable(&root, format!("it holds no instance, that is no file ending in .{}", ENDINGS.join(", ."))))
    } else {
        Ok(found)
    }
}
