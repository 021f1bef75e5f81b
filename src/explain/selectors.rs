//! A program in which each rule, and the need of each atom for a derivation, can be switched off.
//!
//! A rule that is off may still derive its head, but no longer has to. An atom that is off may be true for no reason.

use crate::program::Program;
use sseq_solver::{Atom, Kind, Literal, Rule, Rules, Sign};

#[derive(Clone, Copy)]
pub(super) enum Switch {
    On,
    Off,
    /// On where this atom of the new program is true.
    By(Atom),
}

/// Whether a rule can be part of a conflict. A choice always holds, and the definitions of auxiliary atoms belong to
/// the rules that use them.
pub(super) fn is_blamable(program: &Program, index: usize) -> bool {
    let (rule, is_auxiliary) =
        (program.rules.get(index), |literal: &Literal| program.atoms.is_auxiliary(literal.atom()));
    let is_definition = match (rule.head, rule.body) {
        ([head], _) => is_auxiliary(head),
        ([_, _], [goal]) => goal.sign() == Sign::NotNot && is_auxiliary(goal) && rule.head.iter().any(is_auxiliary),
        _ => program.origins[index].is_structural(),
    };
    rule.kind != Kind::Choice && !is_definition
}

/// The switches are the atoms from `program.rules.atom_count()` on, `switches` of them.
pub(super) fn switched(
    program: &Program,
    switches: usize,
    of_rule: impl Fn(usize) -> Switch,
    of_atom: impl Fn(Atom) -> Switch,
) -> Rules {
    let mut out = Rules::with_atoms(program.rules.atom_count() + switches);
    out.atoms().skip(program.rules.atom_count()).for_each(|switch| out.push(Rule::choice(&switch.positive(), &[])));
    for atom in program.rules.atoms().filter(|&atom| !program.atoms.is_auxiliary(atom)) {
        match of_atom(atom) {
            Switch::On => {}
            Switch::Off => out.push(Rule::choice(&atom.positive(), &[])),
            Switch::By(switch) => out.push(Rule::choice(&atom.positive(), &[switch.negative()])),
        }
    }
    let mut body = Vec::new();
    for (index, rule) in program.rules.iter().enumerate() {
        match if is_blamable(program, index) { of_rule(index) } else { Switch::On } {
            Switch::On => out.push(rule),
            switch => {
                offer(rule, &mut body, &mut out);
                if let Switch::By(switch) = switch {
                    body.push(switch.positive());
                    out.push(Rule::basic(&[], &body));
                }
            }
        }
    }
    out
}

/// Lets a rule found its head without forcing it. Leaves in `body` the literals under which the rule is broken.
fn offer(rule: Rule, body: &mut Vec<Literal>, out: &mut Rules) {
    body.clear();
    if rule.kind == Kind::Sum {
        body.push(out.new_atom().positive());
        out.push(Rule { head: body, ..rule });
    } else {
        body.extend_from_slice(rule.body);
    }
    let absent: Vec<Literal> = rule.heads().map(Atom::negative).collect();
    match rule.head {
        [] => {}
        [head] => out.push(Rule::choice(head, body)),
        heads => {
            let none = out.new_atom();
            out.push(Rule::basic(&[none.positive()], &absent));
            out.push(Rule::basic(heads, &[&body[..], &[none.negative()]].concat()));
        }
    }
    body.extend(absent);
}
