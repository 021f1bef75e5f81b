//! Ground terms that stand on their own, apart from the table of any program.

use super::print::print_quoted;
use super::{Symbol, Symbols, Value};
use std::fmt;
use std::sync::Arc;

/// A node of a term. The variants and their fields stand in the order of terms, so that of prefixes is derived.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Cell {
    Infimum,
    Number(i64),
    Constant { negated: bool, name: Arc<str> },
    Text(Arc<str>),
    Function { negated: bool, arity: u32, name: Arc<str> },
    Supremum,
}

impl Cell {
    fn function(name: &str, negated: bool, arity: usize) -> Cell {
        match arity {
            0 => Cell::Constant { negated, name: name.into() },
            _ => Cell::Function { negated, arity: arity as u32, name: name.into() },
        }
    }

    fn arity(&self) -> usize {
        if let Cell::Function { arity, .. } = self { *arity as usize } else { 0 }
    }
}

/// A ground term or atom. Symbols are ordered as the comparisons of a program order them, and print as they are written.
///
/// ```
/// use sseq::Symbol;
///
/// let atom = Symbol::function("at", [Symbol::string("Zoë"), Symbol::number(3)]);
/// assert_eq!(atom.to_string(), r#"at("Zoë",3)"#);
/// assert_eq!("at(\"Zoë\", 1+2)".parse(), Ok(atom.clone()));
/// assert_eq!((atom.name(), atom.arguments()[1].as_number()), (Some("at"), Some(3)));
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct OwnedSymbol {
    /// In prefix order, so that nothing has to recurse.
    cells: Arc<[Cell]>,
}

impl OwnedSymbol {
    fn leaf(cell: Cell) -> Self {
        OwnedSymbol { cells: Arc::new([cell]) }
    }

    /// `#inf`, which comes before all other terms.
    pub fn infimum() -> Self {
        Self::leaf(Cell::Infimum)
    }

    /// `#sup`, which comes after all other terms.
    pub fn supremum() -> Self {
        Self::leaf(Cell::Supremum)
    }

    /// An integer.
    pub fn number(value: i64) -> Self {
        Self::leaf(Cell::Number(value))
    }

    /// A string.
    pub fn string(text: &str) -> Self {
        Self::leaf(Cell::Text(text.into()))
    }

    /// A compound term or an atom. Without arguments it is a constant, and with the empty name a tuple.
    pub fn function(name: &str, arguments: impl IntoIterator<Item = Self>) -> Self {
        let mut cells = vec![Cell::Infimum];
        let mut arity = 0;
        for argument in arguments {
            cells.extend_from_slice(&argument.cells);
            arity += 1;
        }
        cells[0] = Cell::function(name, false, arity);
        OwnedSymbol { cells: cells.into() }
    }

    /// The classical negation of a function, `-f(x)` for `f(x)` and back. Other symbols have none.
    pub fn negated(&self) -> Option<Self> {
        let mut cells = self.cells.to_vec();
        cells[0] = Cell::function(self.name()?, !self.is_negated(), self.cells[0].arity());
        Some(OwnedSymbol { cells: cells.into() })
    }

    /// The value of an integer.
    pub fn as_number(&self) -> Option<i64> {
        if let Cell::Number(value) = self.cells[0] { Some(value) } else { None }
    }

    /// The text of a string.
    pub fn as_string(&self) -> Option<&str> {
        if let Cell::Text(text) = &self.cells[0] { Some(text) } else { None }
    }

    /// The name of a function or a constant. That of a tuple is empty.
    pub fn name(&self) -> Option<&str> {
        if let Cell::Constant { name, .. } | Cell::Function { name, .. } = &self.cells[0] { Some(name) } else { None }
    }

    /// Whether it is a function under classical negation.
    pub fn is_negated(&self) -> bool {
        matches!(self.cells[0], Cell::Constant { negated: true, .. } | Cell::Function { negated: true, .. })
    }

    /// The arguments of a function or a tuple. Other symbols have none.
    pub fn arguments(&self) -> Vec<Self> {
        let mut arguments = Vec::with_capacity(self.cells[0].arity());
        let mut start = 1;
        let mut missing = 1;
        for (at, cell) in self.cells.iter().enumerate().skip(1) {
            missing = missing + cell.arity() - 1;
            if missing == 0 {
                arguments.push(OwnedSymbol { cells: self.cells[start..=at].into() });
                start = at + 1;
                missing = 1;
            }
        }
        arguments
    }
}

impl fmt::Display for OwnedSymbol {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        // For each open bracket, the arguments still to come and what closes it.
        let mut text = String::new();
        let mut open = Vec::<(usize, &str)>::new();
        for cell in self.cells.iter() {
            match cell {
                Cell::Infimum => text += "#inf",
                Cell::Supremum => text += "#sup",
                Cell::Number(value) => text += itoa::Buffer::new().format(*value),
                Cell::Text(content) => print_quoted(content, &mut text),
                Cell::Constant { negated, name } => {
                    text.extend([if *negated { "-" } else { "" }, if name.is_empty() { "()" } else { name }])
                }
                Cell::Function { negated, arity, name } => {
                    text.extend([if *negated { "-" } else { "" }, name, "("]);
                    open.push((*arity as usize, if name.is_empty() && *arity == 1 { ",)" } else { ")" }));
                    continue;
                }
            }
            while let Some((_, close)) = open.pop_if(|(left, _)| *left == 1) {
                text += close;
            }
            if let Some((left, _)) = open.last_mut() {
                *left -= 1;
                text += ",";
            }
        }
        out.pad(&text)
    }
}

impl fmt::Debug for OwnedSymbol {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl Symbols {
    pub fn export(&self, symbol: Symbol) -> OwnedSymbol {
        self.export_value(self.value(symbol))
    }

    pub fn export_value(&self, value: Value) -> OwnedSymbol {
        let mut cells = Vec::new();
        let mut pending = Vec::<Symbol>::new();
        let mut next = Some(value);
        while let Some(value) = next {
            cells.push(match value {
                Value::Infimum => Cell::Infimum,
                Value::Supremum => Cell::Supremum,
                Value::Integer(value) => Cell::Number(value),
                Value::Text(text) => Cell::Text(self.names.text(text).into()),
                Value::Function { name, negated, args } => {
                    pending.extend(args.iter().rev());
                    Cell::function(self.names.text(name), negated, args.len())
                }
            });
            next = pending.pop().map(|symbol| self.value(symbol));
        }
        OwnedSymbol { cells: cells.into() }
    }

    pub fn import(&mut self, symbol: &OwnedSymbol) -> Symbol {
        let mut stack = Vec::new();
        for cell in symbol.cells.iter().rev() {
            let start = stack.len() - cell.arity();
            stack[start..].reverse();
            let symbol = match cell {
                Cell::Infimum => Symbol::INFIMUM,
                Cell::Supremum => Symbol::SUPREMUM,
                Cell::Number(value) => self.integer(*value),
                Cell::Text(text) => self.text(text),
                Cell::Constant { negated, name } | Cell::Function { negated, name, .. } => {
                    let name = self.names.intern(name);
                    self.function(name, *negated, &stack[start..])
                }
            };
            stack.truncate(start);
            stack.push(symbol);
        }
        stack[0]
    }
}
