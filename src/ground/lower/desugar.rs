//! Removes the sugar of statements. What is left has a body, and a head or a directive with its terms.

use crate::program::Form;
use crate::source::Span;
use crate::symbol::{Name, Symbols, UnaryOp};
use crate::syntax::{
    Body, BodyItem, Claim, Cost, Direction, Head, Literal, Mark, Node, Signature, StatementKind, Term, Weight,
};

/// A signature with a greater arity is taken to name no atom, so that a short text cannot ask for a huge one.
const MOST_ARGUMENTS: u32 = 1 << 12;

/// What stands in the place of a head, and which terms it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Directive {
    /// The term.
    Show,
    /// The weight, the priority and the tuple.
    Weak,
    /// The atom and its value.
    External,
    /// The atom.
    Project,
    /// The atom, the value, the priority and the modifier.
    Heuristic,
    /// The two ends, as a pair.
    Edge,
}

impl Directive {
    /// Whether its first term is an atom.
    pub fn has_atom(self) -> bool {
        matches!(self, Directive::External | Directive::Project | Directive::Heuristic)
    }
}

#[derive(Clone, Debug)]
pub enum CoreHead {
    Rule(Head),
    Directive(Directive, Vec<Term>),
}

#[derive(Clone, Debug)]
pub struct CoreStatement {
    pub head: CoreHead,
    pub body: Vec<BodyItem>,
    pub mark: Option<Box<Mark>>,
    pub span: Span,
}

impl CoreStatement {
    pub fn form(&self) -> Form {
        match &self.head {
            CoreHead::Rule(head) if head.sole_atom().is_some() && self.body.is_empty() => Form::Fact,
            CoreHead::Rule(_) => Form::Rule,
            CoreHead::Directive(..) => Form::Directive,
        }
    }

    /// Turns a weak constraint into `#show _criteria(PRIORITY,WEIGHT,TUPLE)`.
    pub fn show_costs(&mut self, symbols: &mut Symbols) {
        if let CoreHead::Directive(Directive::Weak, terms) = &mut self.head {
            terms.swap(0, 1);
            let name = Node::Function(symbols.names.intern("_criteria"), 3);
            self.head =
                CoreHead::Directive(Directive::Show, vec![Term::made_of(name, std::mem::take(terms), self.span)]);
        }
    }

    /// The predicates that it can derive.
    pub fn heads(&self) -> Vec<Signature> {
        let atoms: Vec<&Term> = match &self.head {
            CoreHead::Rule(Head::Disjunction(heads)) => heads.iter().filter_map(|head| head.literal.atom()).collect(),
            CoreHead::Rule(Head::Aggregate(choice)) => {
                choice.elements.iter().filter_map(|element| element.literal.as_ref()?.atom()).collect()
            }
            CoreHead::Directive(Directive::External, terms) => vec![&terms[0]],
            CoreHead::Rule(Head::Theory(_)) | CoreHead::Directive(..) => Vec::new(),
        };
        atoms.into_iter().flat_map(Term::signatures).collect()
    }
}

/// The value, and the priority, which is 0 if it is left out.
fn weight_terms(Weight { value, priority }: Weight, symbols: &mut Symbols) -> [Term; 2] {
    let priority = priority.unwrap_or_else(|| Term::made_of(Node::Value(symbols.integer(0)), Vec::new(), value.span));
    [value, priority]
}

fn weak(Cost { weight, terms, span }: Cost, direction: Direction, symbols: &mut Symbols) -> CoreHead {
    let [mut value, priority] = weight_terms(weight, symbols);
    if direction == Direction::Maximize {
        value = Term::made_of(Node::Unary(UnaryOp::Minus), vec![value], span);
    }
    let tuple = Term::made_of(Node::Function(Name::EMPTY, terms.len() as u32), terms, span);
    CoreHead::Directive(Directive::Weak, vec![value, priority, tuple])
}

fn body_of(literals: Vec<Literal>) -> Body {
    Body { items: literals.into_iter().map(|literal| BodyItem::Literal(literal.into())).collect(), ..Body::default() }
}

/// A query shows its instances. Each `_` in it is a variable of its own.
fn query(mut literal: Literal, symbols: &mut Symbols) -> Option<CoreStatement> {
    let Claim::Atom(term) = &mut literal.claim else { return None };
    for (node, span) in term.nodes.iter_mut().zip(&term.spans).filter(|(node, _)| **node == Node::Variable(Name::EMPTY))
    {
        *node = Node::Variable(symbols.names.intern(&format!("_{}", span.start)));
    }
    let head = CoreHead::Directive(Directive::Show, vec![term.clone()]);
    let span = literal.span;
    Some(CoreStatement { head, body: body_of(vec![literal]).items, mark: None, span })
}

/// The atom with a variable of its own in each place.
fn any_atom(Signature { name, arity, negated }: Signature, span: Span, symbols: &mut Symbols) -> Term {
    let variable = |place| Term::made_of(Node::Variable(symbols.names.intern(&format!("_{place}"))), Vec::new(), span);
    let atom = Term::made_of(Node::Function(name, arity), (0..arity).map(variable).collect(), span);
    if negated { Term::made_of(Node::Unary(UnaryOp::Minus), vec![atom], span) } else { atom }
}

/// What has to be instantiated of a statement. That is nothing for a declaration, and for flattened rules.
pub fn desugar(kind: StatementKind, span: Span, symbols: &mut Symbols) -> Vec<CoreStatement> {
    use StatementKind::*;
    let core = |head: CoreHead, body: Body| CoreStatement { head, body: body.items, mark: None, span };
    let directive = |directive, terms, body| vec![core(CoreHead::Directive(directive, terms), body)];
    match kind {
        Rule(head, body) => vec![core(CoreHead::Rule(head), body)],
        Query(literal) => Vec::from_iter(query(literal, symbols)),
        Weak(body, cost) => vec![core(weak(cost, Direction::Minimize, symbols), body)],
        Optimize(direction, elements) => {
            let element = |(cost, condition)| core(weak(cost, direction, symbols), body_of(condition));
            elements.into_iter().map(element).collect()
        }
        ShowTerm(term, body) => directive(Directive::Show, vec![term], body),
        External { atom, body, value } => {
            let unset = || Term::made_of(Node::Function(symbols.names.intern("false"), 0), Vec::new(), span);
            directive(Directive::External, vec![atom, value.unwrap_or_else(unset)], body)
        }
        ProjectSignature(signature) if signature.arity < MOST_ARGUMENTS => {
            directive(Directive::Project, vec![any_atom(signature, span, symbols)], Body::default())
        }
        ProjectAtom(atom, body) => directive(Directive::Project, vec![atom], body),
        Heuristic { atom, body, weight, modifier } => {
            let [value, priority] = weight_terms(weight, symbols);
            directive(Directive::Heuristic, vec![atom, value, priority, modifier], body)
        }
        Edge(ends, body) => directive(Directive::Edge, vec![ends], body),
        Plain(_) | ShowSignature(_) | ProjectSignature(_) | Defined(_) | Const(_) => Vec::new(),
        Include(..) | IncludeIncmode | Program(_) | Script(_) | Mark(_) | Theory(_) => Vec::new(),
    }
}
