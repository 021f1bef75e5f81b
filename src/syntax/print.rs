//! A tree as text, in one layout. Parsing that gives the same tree again, but for its places.

use super::terms::{UNARY_PRECEDENCE, precedence};
use super::*;
use crate::source::Sources;
use crate::symbol::{BinaryOp, Value};
use sseq_solver::Sign;

/// Of a term that never needs parentheses.
const TIGHT: u8 = u8::MAX;

/// A subterm as text.
struct Printed {
    root: Node,
    text: String,
}

impl Printed {
    /// The text, as an operand that must bind at least so tightly.
    fn binding(self, least: u8) -> String {
        let own = match self.root {
            Node::Unary(UnaryOp::Minus | UnaryOp::Complement) | Node::Call => UNARY_PRECEDENCE,
            root => precedence(root).unwrap_or(TIGHT),
        };
        if own < least { format!("({})", self.text) } else { self.text }
    }
}

fn joined(texts: impl IntoIterator<Item = String>, separator: &str) -> String {
    texts.into_iter().collect::<Vec<_>>().join(separator)
}

fn signed(sign: Sign, text: &str) -> String {
    "not ".repeat(sign as usize) + text
}

#[derive(Clone, Copy)]
pub struct Printer<'a> {
    pub symbols: &'a Symbols,
}

impl Printer<'_> {
    /// Each statement on a line of its own, after the comments that begin before its end.
    pub fn tree(self, tree: &Tree, sources: &Sources) -> String {
        let mut lines = Vec::new();
        let mut comments = tree.comments.iter().peekable();
        let mut add = |end: u32, text: Option<String>| {
            while let Some(&comment) = comments.next_if(|comment| comment.start < end) {
                lines.push(sources.text(comment).to_owned() + "\n");
            }
            lines.extend(text.map(|text| text + "\n"));
        };
        for statement in &tree.statements {
            match &statement.kind {
                StatementKind::Plain(plain) => {
                    plain.rules.iter().for_each(|rule| add(rule.span.end, Some(self.plain_rule(rule, plain))))
                }
                kind => add(statement.span.end, Some(self.statement(kind, sources))),
            }
        }
        add(u32::MAX, None);
        lines.concat()
    }

    fn statement(self, kind: &StatementKind, sources: &Sources) -> String {
        use StatementKind::*;
        let given = |body: &Body| if body.items.is_empty() { String::new() } else { format!(" : {}", self.body(body)) };
        match kind {
            Rule(head, body) => self.rule(head, body),
            Plain(plain) => joined(plain.rules.iter().map(|rule| self.plain_rule(rule, plain)), "\n"),
            Query(literal) => self.literal(literal) + "?",
            Weak(body, cost) => format!(":~ {}. [{}]", self.body(body), self.cost(cost)),
            Optimize(direction, elements) => {
                let keyword = if *direction == Direction::Minimize { "#minimize" } else { "#maximize" };
                let elements = elements.iter().map(|(cost, condition)| self.cost(cost) + &self.condition(condition));
                format!("{keyword} {{ {} }}.", joined(elements, "; "))
            }
            ShowSignature(None) => "#show.".to_owned(),
            ShowSignature(Some(signature)) => format!("#show {}.", self.signature(*signature)),
            // Without parentheses, a quotient could be read as a signature.
            ShowTerm(term, body) => {
                format!("#show {}{}.", self.printed(&term.nodes).binding(UNARY_PRECEDENCE), given(body))
            }
            Const(Definition { name, term, rank, .. }) => {
                let rank = if *rank == Precedence::Override { " [override]" } else { "" };
                format!("#const {} = {}.{rank}", self.symbols.names.text(*name), self.term(term))
            }
            Include(_, name) => format!("#include {}.", sources.text(*name)),
            IncludeIncmode => "#include <incmode>.".to_owned(),
            Program(Heading { name, parameters }) if parameters.is_empty() => format!("#program {name}."),
            Program(Heading { name, parameters }) => format!("#program {name}({}).", parameters.join(",")),
            External { atom, body, value } => {
                let value = value.as_ref().map(|value| format!(" [{}]", self.term(value))).unwrap_or_default();
                format!("#external {}{}.{value}", self.term(atom), given(body))
            }
            ProjectSignature(signature) => format!("#project {}.", self.signature(*signature)),
            ProjectAtom(atom, body) => format!("#project {}{}.", self.term(atom), given(body)),
            Heuristic { atom, body, weight, modifier } => {
                let (weight, modifier) = (self.weight(weight), self.term(modifier));
                format!("#heuristic {}{}. [{weight},{modifier}]", self.term(atom), given(body))
            }
            Edge(ends, body) => format!("#edge {}{}.", self.term(ends), given(body)),
            Defined(signature) => format!("#defined {}.", self.signature(*signature)),
            Theory(theory) => theory.to_string(),
            Mark(mark) => sources.text(mark.span).to_owned(),
            Script(script) => format!("#script ({}){}#end.", sources.text(script.language), sources.text(script.code)),
        }
    }

    pub fn rule(self, head: &Head, body: &Body) -> String {
        let head = match head {
            Head::Disjunction(heads) => joined(heads.iter().map(|head| self.conditional(head)), "; "),
            Head::Aggregate(aggregate) => self.aggregate(aggregate),
            Head::Theory(atom) => self.theory_atom(atom),
        };
        with_body(head, &self.body(body))
    }

    fn plain_rule(self, rule: &PlainRule, plain: &PlainRules) -> String {
        let literal = |at: u32| {
            let literal = &plain.literals[at as usize];
            let Signature { name, negated, .. } = literal.signature;
            let mut text = signed(literal.sign, "");
            self.symbols.print_value(Value::Function { name, negated, args: plain.args_of(literal) }, &mut text);
            text
        };
        let head = joined((rule.start..rule.body).map(literal), "; ");
        let head = if rule.is_choice { format!("{{ {head} }}") } else { head };
        with_body(head, &joined((rule.body..rule.end).map(literal), ", "))
    }

    pub fn signature(self, Signature { name, arity, negated }: Signature) -> String {
        format!("{}{}/{arity}", if negated { "-" } else { "" }, self.symbols.names.text(name))
    }

    fn weight(self, Weight { value, priority }: &Weight) -> String {
        joined([value].into_iter().chain(priority).map(|term| self.term(term)), "@")
    }

    fn cost(self, Cost { weight, terms, .. }: &Cost) -> String {
        joined([self.weight(weight)].into_iter().chain(terms.iter().map(|term| self.term(term))), ",")
    }

    fn body(self, body: &Body) -> String {
        let item = |(place, item): (usize, &BodyItem)| {
            let has_semicolon = body.semicolons.iter().any(|&(before, _)| before == place);
            let separator = if has_semicolon { "; " } else { [", ", ""][usize::from(place == 0)] };
            match item {
                BodyItem::Literal(literal) => format!("{separator}{}", self.conditional(literal)),
                BodyItem::Theory(sign, atom) => format!("{separator}{}", signed(*sign, &self.theory_atom(atom))),
                BodyItem::Aggregate(sign, aggregate) => {
                    format!("{separator}{}", signed(*sign, &self.aggregate(aggregate)))
                }
            }
        };
        body.items.iter().enumerate().map(item).collect()
    }

    fn element(self, Element { tuple, literal, condition, .. }: &Element) -> String {
        let tuple = tuple.iter().map(|terms| joined(terms.iter().map(|term| self.term(term)), ","));
        let text = joined(tuple.chain(literal.iter().map(|literal| self.literal(literal))), " : ");
        if text.is_empty() && condition.is_empty() { ": ".to_owned() } else { text + &self.condition(condition) }
    }

    fn theory_atom(self, TheoryAtom { name, elements, guard, .. }: &TheoryAtom) -> String {
        let guard =
            guard.iter().map(|(operator, term)| format!(" {} {}", self.symbols.names.text(*operator), self.term(term)));
        let elements = joined(elements.iter().map(|element| self.element(element)), "; ");
        format!("&{} {{ {elements} }}{}", self.term(name), joined(guard, ""))
    }

    fn aggregate(self, Aggregate { function, elements, left, right, .. }: &Aggregate) -> String {
        let element = |element| self.element(element);
        let relation = |guard: &Guard| guard.relation_span.map(|_| guard.relation.text().to_owned());
        let left = left.iter().flat_map(|guard| [Some(self.term(&guard.term)), relation(guard)]);
        let right =
            right.iter().flat_map(|guard| [relation(guard), Some(self.printed(&guard.term.nodes).beside_bar())]);
        let braces = format!("{{ {} }}", joined(elements.iter().map(element), "; "));
        let middle = [function.map(|function| function.keyword().to_owned()), Some(braces)];
        joined(left.chain(middle).chain(right).flatten(), " ")
    }

    fn conditional(self, Conditional { literal, condition, .. }: &Conditional) -> String {
        match condition.as_deref() {
            Some([]) => self.literal(literal) + " : ",
            condition => self.literal(literal) + &self.condition(condition.unwrap_or_default()),
        }
    }

    fn condition(self, literals: &[Literal]) -> String {
        let text = joined(literals.iter().map(|literal| self.literal(literal)), ", ");
        if literals.is_empty() { text } else { format!(" : {text}") }
    }

    fn literal(self, literal: &Literal) -> String {
        let claim = match &literal.claim {
            Claim::Atom(term) => self.term(term),
            Claim::Comparison(first, rest) => rest.iter().fold(self.term(first), |text, next| {
                format!("{text} {} {}", next.relation.text(), self.term(&next.term))
            }),
            Claim::Constant(value) => format!("#{value}"),
        };
        signed(literal.sign, &claim)
    }

    pub fn term(self, term: &Term) -> String {
        self.nodes(&term.nodes)
    }

    pub fn nodes(self, nodes: &[Node]) -> String {
        // In a head, a `?` outside parentheses would end a query.
        let has_or = nodes.contains(&Node::Binary(BinaryOp::Or));
        self.printed(nodes).binding(if has_or { UNARY_PRECEDENCE } else { 0 })
    }

    fn printed(self, nodes: &[Node]) -> Printed {
        fold(nodes, |root, operands| Printed { root, text: self.node(root, operands) })
    }

    fn node(self, root: Node, mut operands: Vec<Printed>) -> String {
        let names = &self.symbols.names;
        let texts = |all: Vec<Printed>| all.into_iter().map(|one| one.text);
        match root {
            Node::Value(symbol) => self.symbols.show(symbol),
            Node::Variable(Name::EMPTY) | Node::Slot(_) => "_".to_owned(),
            Node::Function(Name::EMPTY, 0) => "()".to_owned(),
            Node::Function(Name::EMPTY, 1) => format!("({},)", operands[0].text),
            Node::Function(name, _) if [SET, LIST, UNGROUPED].contains(&names.text(name)) => {
                theory_text(names.text(name), &Vec::from_iter(texts(operands))).unwrap_or_default()
            }
            Node::Variable(name) | Node::Function(name, 0) => names.text(name).to_owned(),
            Node::Function(name, _) => format!("{}({})", names.text(name), joined(texts(operands), ",")),
            Node::Unary(UnaryOp::Absolute) => format!("|{}|", operands[0].text),
            Node::Unary(UnaryOp::Minus) => format!("-{}", operands.remove(0).binding(UNARY_PRECEDENCE)),
            Node::Unary(UnaryOp::Complement) => format!("~{}", operands.remove(0).binding(UNARY_PRECEDENCE)),
            Node::Call => format!("@{}", operands[0].text),
            Node::Binary(_) | Node::Interval => {
                let sign = if let Node::Binary(op) = root { op.text() } else { ".." };
                let own = precedence(root).expect("it is an infix operator");
                let groups_right = u8::from(root == Node::Binary(BinaryOp::Power));
                let right = operands.remove(1).binding(own + 1 - groups_right);
                operands.remove(0).binding(own + groups_right) + sign + &right
            }
            Node::Pool(_) => {
                let name = |one: &Printed| if let Node::Function(name, _) = one.root { Some(name) } else { None };
                let shared = name(&operands[0]).filter(|&first| operands.iter().all(|one| name(one) == Some(first)));
                let Some(shared) = shared.map(|name| names.text(name)) else {
                    return format!("({})", joined(texts(operands), ";"));
                };
                let arguments = |text: String| text.get(shared.len() + 1..text.len() - 1).unwrap_or("").to_owned();
                format!("{shared}({})", joined(texts(operands).map(arguments), ";"))
            }
        }
    }
}

impl Printed {
    /// Behind braces, a `|` would not be read as the start of a bound.
    fn beside_bar(self) -> String {
        if self.text.starts_with('|') { format!("({})", self.text) } else { self.text }
    }
}

fn with_body(head: String, body: &str) -> String {
    match (head.is_empty(), body.is_empty()) {
        (true, _) => format!(":- {body}."),
        (false, true) => head + ".",
        (false, false) => format!("{head} :- {body}."),
    }
}
