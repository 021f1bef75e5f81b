//! `inputs.csv`: a digest of the files of each instance, so that a result belongs to their content and not to their
//! names.

use super::campaign::Instance;
use super::{Error, unreadable};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use std::collections::BTreeMap;
use std::path::Path;

const FILE: &str = "inputs.csv";

#[derive(Serialize, Deserialize)]
struct InputRecord {
    /// The family, a slash and the instance, behind `./` so that no spreadsheet takes it for a formula.
    instance: String,
    sha256: String,
}

pub(super) struct Digests(BTreeMap<String, String>);

impl Digests {
    pub fn of(instances: &[Instance]) -> Result<Self, Error> {
        let digest = |instance: &Instance| {
            let mut hasher = Sha256::new();
            for path in &instance.files {
                let length = std::fs::File::open(path).and_then(|mut file| std::io::copy(&mut file, &mut hasher));
                hasher.update(length.map_err(|error| unreadable(path, error))?.to_le_bytes());
            }
            Ok((format!("./{}/{}", instance.family, instance.name), format!("{:x}", hasher.finalize())))
        };
        instances.iter().map(digest).collect::<Result<_, _>>().map(Digests)
    }

    /// Those that `folder` records, if they agree with these. A campaign of an earlier release records none.
    pub fn require_same(&self, folder: &Path) -> Result<Digests, Error> {
        let path = folder.join(FILE);
        let bytes =
            if path.exists() { std::fs::read(&path).map_err(|error| unreadable(&path, error))? } else { Vec::new() };
        let rows: Result<Vec<InputRecord>, _> = csv::Reader::from_reader(&bytes[..]).deserialize().collect();
        let rows = rows.map_err(|error| unreadable(&path, error))?;
        if let Some(changed) = rows.iter().find(|row| self.0.get(&row.instance).is_some_and(|ours| *ours != row.sha256))
        {
            let folder = folder.display();
            let instance = changed.instance.trim_start_matches("./");
            return Err(Error::Usage(format!(
                "{folder} holds a campaign in which {instance} or its encoding has another content; choose another `--out`"
            )));
        }
        Ok(Digests(rows.into_iter().map(|row| (row.instance, row.sha256)).collect()))
    }

    /// Adds these to what `folder` records.
    pub fn establish(&self, folder: &Path) -> Result<(), Error> {
        let Digests(mut all) = self.require_same(folder)?;
        let before = all.len();
        all.extend(self.0.clone());
        if all.len() > before {
            let mut writer = csv::Writer::from_writer(Vec::new());
            let mut rows = all.into_iter().map(|(instance, sha256)| InputRecord { instance, sha256 });
            rows.try_for_each(|row| writer.serialize(row)).map_err(std::io::Error::from)?;
            writer.flush()?;
            super::whole_file::write(folder, FILE, writer.get_ref())?;
        }
        Ok(())
    }
}
