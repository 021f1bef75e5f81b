//! Interned text: the names of predicates, functions and variables, and the contents of strings.

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Name(pub(super) u32);

impl Name {
    /// The name of tuples.
    pub const EMPTY: Name = Name(0);
}

#[derive(Debug)]
pub struct Names {
    text: String,
    bounds: Vec<usize>,
    table: HashTable<Name>,
}

impl Default for Names {
    fn default() -> Self {
        let mut names = Names { text: String::new(), bounds: vec![0], table: HashTable::new() };
        names.intern("");
        names
    }
}

impl Names {
    pub fn intern(&mut self, text: &str) -> Name {
        let hash = FxBuildHasher.hash_one(text);
        if let Some(&name) = self.table.find(hash, |&name| self.text(name) == text) {
            return name;
        }
        let name = Name(self.bounds.len() as u32 - 1);
        self.text.push_str(text);
        self.bounds.push(self.text.len());
        let text_of = |name: Name| &self.text[self.bounds[name.0 as usize]..self.bounds[name.0 as usize + 1]];
        self.table.insert_unique(hash, name, |&name| FxBuildHasher.hash_one(text_of(name)));
        name
    }

    pub fn text(&self, name: Name) -> &str {
        &self.text[self.bounds[name.0 as usize]..self.bounds[name.0 as usize + 1]]
    }
}
