//! A statement with its tree, and the atoms and the smallest pieces of that in the order of the text. An edit replaces
//! the bytes of a node, so it keeps the user's layout.

use crate::source::Span;
use crate::symbol::{BinaryOp, Name, Relation, Symbols, UnaryOp};
use crate::syntax::{self, Body, Head, Node, Occurrence, Printer, StatementKind, Usage};
use rustc_hash::FxHashSet;
use sseq_solver::Sign;
use std::ops::Range;

pub type Bytes = Range<usize>;

pub struct WrittenAtom {
    pub name: Bytes,
    /// With its `-`, and its arguments.
    pub whole: Bytes,
    /// With its `not` too.
    pub literal: Bytes,
    /// Of a pool, those of the first alternative.
    pub args: Vec<Bytes>,
    pub is_negated: bool,
    pub is_head: bool,
    pub is_in_braces: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PieceKind {
    Variable,
    /// Without its sign.
    Number,
    Constant,
    /// The name of a function that is no atom.
    Function,
    Relation(Relation),
    Operator(BinaryOp),
}

/// What a variable, a number or a constant is an operand of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    RangeStart,
    RangeEnd,
    /// Of an aggregate.
    Bound,
    /// One side of a comparison.
    Compared,
    Arithmetic,
    Other,
}

pub struct Piece {
    pub kind: PieceKind,
    pub bytes: Bytes,
    pub setting: Setting,
    pub is_in_braces: bool,
}

pub struct Written<'a> {
    pub span: Span,
    pub text: &'a str,
    /// Its spans count from the start of `text`.
    pub kind: StatementKind,
    pub atoms: Vec<WrittenAtom>,
    pub pieces: Vec<Piece>,
    /// If it is a fact, its text without the layout.
    pub fact: Option<String>,
}

impl<'a> Written<'a> {
    /// None if the text has errors. Where an edit has made several statements of one, `kind` is that of the last.
    pub fn new(span: Span, text: &'a str, symbols: &mut Symbols) -> Option<Self> {
        let mut statements = syntax::parse_statements(text, symbols)?;
        let last = statements.pop()?.kind;
        let fact = match &last {
            StatementKind::Rule(head @ Head::Disjunction(heads), body)
                if !heads.is_empty() && body.items.is_empty() =>
            {
                Some(Printer { symbols }.rule(head, body))
            }
            _ => None,
        };
        let mut written =
            Written { span, text, kind: StatementKind::IncludeIncmode, atoms: vec![], pieces: vec![], fact };
        for kind in statements.iter().map(|statement| &statement.kind).chain([&last]) {
            if let StatementKind::Const(definition) = kind {
                written.add(PieceKind::Constant, definition.name_span.range(), Setting::Other, false);
            }
            kind.occurrences().into_iter().for_each(|occurrence| written.read(occurrence, symbols));
        }
        written.pieces.sort_by_key(|piece| piece.bytes.start);
        Some(Written { kind: last, ..written })
    }

    fn add(&mut self, kind: PieceKind, bytes: Bytes, setting: Setting, is_in_braces: bool) {
        self.pieces.push(Piece { kind, bytes, setting, is_in_braces });
    }

    fn read(&mut self, Occurrence { term, usage, position }: Occurrence, symbols: &Symbols) {
        let operands = term.operand_places();
        let root = term.nodes.len() - 1;
        let bytes = |place: usize| term.spans[place].range();
        let name_at =
            |place: usize, name: Name| bytes(place).start..bytes(place).start + symbols.names.text(name).len();
        // Tuples, and the operators and brackets of theory terms, are functions too.
        let is_word = |name: Name| {
            let text = symbols.names.text(name);
            text != "not" && text.starts_with(|first: char| first.is_alphabetic() || first == '_')
        };
        let mut settings = vec![Setting::Other; term.nodes.len()];
        let mut atoms = Vec::new();
        match usage {
            Usage::Atom(sign, literal) => {
                let unsigned = if term.nodes[root] == Node::Unary(UnaryOp::Minus) { root - 1 } else { root };
                atoms =
                    if let Node::Pool(_) = term.nodes[unsigned] { operands[unsigned].clone() } else { vec![unsigned] };
                let Node::Function(name, _) = term.nodes[atoms[0]] else { unreachable!("an atom is a function") };
                self.atoms.push(WrittenAtom {
                    name: name_at(atoms[0], name),
                    whole: term.span.range(),
                    literal: literal.range(),
                    args: operands[atoms[0]].iter().copied().map(bytes).collect(),
                    is_negated: sign != Sign::Positive,
                    is_head: position.is_head,
                    is_in_braces: position.is_in_braces,
                });
            }
            Usage::Compared(_) => settings[root] = Setting::Compared,
            Usage::Bound(_) => settings.fill(Setting::Bound),
            Usage::Value => {}
        }
        if let Usage::Compared(Some(guard)) | Usage::Bound(guard) = usage
            && let Some(span) = guard.relation_span
        {
            self.add(PieceKind::Relation(guard.relation), span.range(), Setting::Other, position.is_in_braces);
        }
        for (place, &node) in term.nodes.iter().enumerate().rev() {
            let (kind, bytes) = match node {
                Node::Interval => {
                    settings[operands[place][0]] = Setting::RangeStart;
                    settings[operands[place][1]] = Setting::RangeEnd;
                    continue;
                }
                Node::Binary(op) => {
                    for &operand in operands[place].iter().filter(|_| !matches!(usage, Usage::Bound(_))) {
                        settings[operand] = Setting::Arithmetic;
                    }
                    let between = bytes(operands[place][0]).end..bytes(operands[place][1]).start;
                    let Some(offset) = self.text.get(between.clone()).and_then(|gap| gap.find(op.text())) else {
                        continue;
                    };
                    (PieceKind::Operator(op), between.start + offset..between.start + offset + op.text().len())
                }
                Node::Variable(name) if name != Name::EMPTY => (PieceKind::Variable, bytes(place)),
                Node::Value(value) if let Some(number) = symbols.as_integer(value) => {
                    (PieceKind::Number, bytes(place).start + usize::from(number < 0)..bytes(place).end)
                }
                Node::Value(value) if symbols.as_constant(value).is_some() => (PieceKind::Constant, bytes(place)),
                Node::Function(name, arity) if is_word(name) && !atoms.contains(&place) => {
                    (if arity == 0 { PieceKind::Constant } else { PieceKind::Function }, name_at(place, name))
                }
                _ => continue,
            };
            self.add(kind, bytes, settings[place], position.is_in_braces);
        }
    }

    pub fn words(&self, bytes: &Bytes) -> &'a str {
        &self.text[bytes.clone()]
    }

    pub fn pieces_of(&self, kind: PieceKind) -> impl Iterator<Item = &Piece> + Clone {
        self.pieces.iter().filter(move |piece| piece.kind == kind)
    }

    /// The names of its atoms and all its pieces, each as often as it is written.
    pub fn vocabulary(&self) -> impl Iterator<Item = &'a str> {
        let names = self.atoms.iter().map(|atom| &atom.name);
        names.chain(self.pieces.iter().map(|piece| &piece.bytes)).map(|bytes| self.words(bytes))
    }

    pub fn occurrences(&self, word: &str) -> usize {
        self.vocabulary().filter(|other| *other == word).count()
    }

    /// The names of the variables within some bytes, each once.
    pub fn variables_in(&self, bytes: &Bytes) -> Vec<&'a str> {
        let within = self.pieces_of(PieceKind::Variable).filter(|piece| bytes.contains(&piece.bytes.start));
        let mut seen = FxHashSet::default();
        within.map(|piece| self.words(&piece.bytes)).filter(|name| seen.insert(*name)).collect()
    }

    pub fn variables(&self) -> Vec<&'a str> {
        self.variables_in(&(0..self.text.len()))
    }

    pub fn is_variable(&self, bytes: &Bytes) -> bool {
        self.pieces_of(PieceKind::Variable).any(|piece| piece.bytes == *bytes)
    }

    pub fn is_outside_braces(&self, variable: &str) -> bool {
        self.pieces_of(PieceKind::Variable).any(|piece| !piece.is_in_braces && self.words(&piece.bytes) == variable)
    }

    /// How many variables neither an equation binds, nor an argument of a positive atom by itself. sseq can solve
    /// `p(X+Y)` for `X` where clingo cannot, and a repair should work with both.
    pub fn loose_variables(&self) -> usize {
        let computes = |argument: &Bytes| {
            self.pieces
                .iter()
                .any(|piece| matches!(piece.kind, PieceKind::Operator(_)) && argument.contains(&piece.bytes.start))
        };
        let arguments = self.atoms.iter().filter(|atom| !atom.is_head && !atom.is_negated).flat_map(|atom| &atom.args);
        let plain = arguments.filter(|argument| self.variables_in(argument).len() == 1 || !computes(argument));
        let mut bound: Vec<&str> = plain.flat_map(|argument| self.variables_in(argument)).collect();
        for [before, after] in self.pieces.array_windows() {
            let beside = [(before, after), (after, before)].into_iter();
            let equated = beside.filter(|(_, other)| other.kind == PieceKind::Relation(Relation::Equal));
            bound.extend(equated.map(|(piece, _)| self.words(&piece.bytes)));
        }
        self.variables().into_iter().filter(|name| !bound.contains(name)).count()
    }

    pub fn predicate(&self, atom: &WrittenAtom) -> (&'a str, usize) {
        (self.words(&atom.name), atom.args.len())
    }

    pub fn rule(&self) -> Option<(&Head, &Body)> {
        if let StatementKind::Rule(head, body) = &self.kind { Some((head, body)) } else { None }
    }

    /// If it is a `#const`, the name that it defines.
    pub fn defined(&self) -> Option<Bytes> {
        if let StatementKind::Const(definition) = &self.kind { Some(definition.name_span.range()) } else { None }
    }

    pub fn is_fact(&self) -> bool {
        self.fact.is_some()
    }

    pub fn is_constraint(&self) -> bool {
        matches!(self.rule(), Some((Head::Disjunction(heads), _)) if heads.is_empty())
    }

    /// Whether it has a choice or an aggregate in the head, with a guard.
    pub fn has_bound(&self) -> bool {
        matches!(self.rule(), Some((Head::Aggregate(head), _)) if head.guards().next().is_some())
    }

    pub fn derives(&self) -> bool {
        self.atoms.iter().any(|atom| atom.is_head)
    }

    /// Whether it can be violated: a constraint, a rule with only comparisons in its head, or one with bounds.
    pub fn is_strict(&self) -> bool {
        self.rule().is_some() && !self.derives() || self.has_bound()
    }

    pub fn has_braces(&self) -> bool {
        self.atoms.iter().any(|atom| atom.is_in_braces)
    }

    pub fn has_range(&self) -> bool {
        self.has_node(|node| node == Node::Interval)
    }

    pub fn has_node(&self, is_wanted: impl Fn(Node) -> bool) -> bool {
        self.kind.occurrences().iter().flat_map(|one| &one.term.nodes).any(|&node| is_wanted(node))
    }
}
