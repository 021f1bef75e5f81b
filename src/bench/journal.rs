//! `results.csv`, and one such file for each shard. A result is one write of one line, made as soon as it is known.

use super::{Error, Shard, unreadable};
use serde::{Deserialize, Serialize};
use std::collections::HashSet;
use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};
use std::path::Path;

pub(super) const RESULTS: &str = "results.csv";
const HEADER: &str = "solver,family,instance,status,seconds,megabytes,verdict\n";
/// A spreadsheet takes a cell that starts with one of these for a formula, so it gets a `'` in front.
const FORMULA_MARKS: [char; 7] = ['=', '+', '-', '@', '\t', '\r', '\''];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum RunStatus {
    Solved,
    Timeout,
    Memout,
    Error,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Record {
    pub solver: String,
    pub family: String,
    pub instance: String,
    pub status: RunStatus,
    pub seconds: f64,
    pub megabytes: f64,
    pub verdict: String,
}

impl Record {
    pub fn key(&self) -> (&str, &str, &str) {
        (&self.solver, &self.family, &self.instance)
    }

    fn map_names(mut self, change: impl Fn(&mut String)) -> Self {
        [&mut self.solver, &mut self.family, &mut self.instance].into_iter().for_each(change);
        self
    }
}

/// The records of a file, and the length up to the end of the last whole one. A killed run may have left part of one.
fn read(path: &Path) -> Result<(Vec<Record>, u64), Error> {
    let bytes = std::fs::read(path).map_err(|error| unreadable(path, error))?;
    let mut quoted = false;
    let ends = bytes.iter().enumerate().filter(|&(_, &byte)| {
        quoted ^= byte == b'"';
        byte == b'\n' && !quoted
    });
    let whole = ends.fold(0, |_, (at, _)| at + 1);
    let restore = |record: Record| record.map_names(|name| _ = name.starts_with('\'').then(|| name.remove(0)));
    let records: Result<Vec<Record>, _> =
        csv::Reader::from_reader(&bytes[..whole]).deserialize().map(|record| record.map(restore)).collect();
    Ok((records.map_err(|error| unreadable(path, error))?, whole as u64))
}

/// The records of the campaign in `folder`, its shares included.
pub(super) fn read_all(folder: &Path) -> Result<Vec<Record>, Error> {
    let names = folder
        .read_dir()
        .map_err(|error| unreadable(folder, error))?
        .flatten()
        .filter_map(|entry| entry.file_name().into_string().ok());
    let mut names: Vec<String> =
        names.filter(|name| name == RESULTS || name.starts_with("share-") && name.ends_with(".csv")).collect();
    names.sort();
    let mut all = Vec::new();
    for name in &names {
        let (records, _) = read(&folder.join(name))?;
        all.extend(records);
    }
    Ok(all)
}

pub(super) struct Journal {
    file: File,
    pub records: Vec<Record>,
}

impl Journal {
    pub fn open(folder: &Path, shard: Option<Shard>) -> Result<Self, Error> {
        let path = folder
            .join(shard.map_or(RESULTS.to_owned(), |shard| format!("share-{}-of-{}.csv", shard.index, shard.count)));
        let Some(mut file) = crate::os::open_as_only_writer(&path)? else {
            return Err(Error::Usage(format!("another `sseq bench` is writing {}", path.display())));
        };
        let (records, whole) = read(&path)?;
        file.set_len(whole)?;
        file.seek(SeekFrom::Start(whole))?;
        if whole == 0 {
            file.write_all(HEADER.as_bytes())?;
        }
        Ok(Journal { file, records })
    }

    pub fn append(&mut self, record: Record) -> io::Result<()> {
        let mut line = csv::WriterBuilder::new().has_headers(false).from_writer(Vec::new());
        line.serialize(
            record.clone().map_names(|name| _ = name.starts_with(FORMULA_MARKS).then(|| name.insert(0, '\''))),
        )?;
        self.file.write_all(&line.into_inner().map_err(|error| error.into_error())?)?;
        self.records.push(record);
        Ok(())
    }

    /// Appends those of `records` whose runs it does not have yet.
    pub fn take_in(&mut self, records: &[Record]) -> io::Result<()> {
        let own = self.records.clone();
        let mut known: HashSet<_> = own.iter().map(Record::key).collect();
        records.iter().filter(|record| known.insert(record.key())).try_for_each(|record| self.append(record.clone()))
    }
}
