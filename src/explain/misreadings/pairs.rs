//! Two variables that the author takes to be different.

use super::Misreading;
use crate::explain::reading::{PieceKind, Reading, Written, WrittenAtom};
use crate::syntax::{BodyItem, Conditional};

/// For each variable of `second` that `first` does not have in its place, the one that it has.
fn renaming<'a>(first: &WrittenAtom, second: &WrittenAtom, written: &Written<'a>) -> Option<Vec<(&'a str, &'a str)>> {
    let pairs = first.args.iter().zip(&second.args).filter(|(a, b)| written.words(a) != written.words(b));
    let variables =
        |(a, b)| (written.is_variable(a) && written.is_variable(b)).then(|| (written.words(b), written.words(a)));
    let renaming: Vec<_> = pairs.map(variables).collect::<Option<_>>()?;
    (written.predicate(first) == written.predicate(second) && !renaming.is_empty()).then_some(renaming)
}

/// `:- at(X,S), at(Y,S).` forbids each single `at`, since nothing keeps `Y` from being `X`.
pub(super) fn pair_with_itself(written: &Written, _: &Reading) -> Option<Misreading> {
    let (_, body) = written.rule().filter(|_| written.is_constraint())?;
    let is_plain = |item: &BodyItem| matches!(item, BodyItem::Literal(Conditional { condition: None, .. }));
    if !body.items.iter().all(is_plain) {
        return None;
    }
    let renamed = |item: &BodyItem, renaming: &[(&str, &str)]| {
        let bytes = item.span().range();
        let mut text = written.words(&bytes).to_owned();
        for piece in written
            .pieces
            .iter()
            .rev()
            .filter(|one| one.kind == PieceKind::Variable && bytes.contains(&one.bytes.start))
        {
            if let Some((_, new)) = renaming.iter().find(|(old, _)| *old == written.words(&piece.bytes)) {
                text.replace_range(piece.bytes.start - bytes.start..piece.bytes.end - bytes.start, new);
            }
        }
        text.split_whitespace().collect::<String>()
    };
    let literals: Vec<String> = body.items.iter().map(|item| renamed(item, &[])).collect();
    let positive: Vec<&WrittenAtom> = written.atoms.iter().filter(|atom| !atom.is_negated).collect();
    let pairs = positive
        .iter()
        .enumerate()
        .flat_map(|(place, first)| positive[place + 1..].iter().map(move |second| (first, second)));
    // The second half says nothing new if each literal becomes one that is there already. A swap only trades halves.
    let (first, renaming) = pairs.filter_map(|(first, second)| Some((first, renaming(first, second, written)?))).find(
        |(_, renaming)| {
            renaming.iter().all(|(_, new)| renaming.iter().all(|(old, _)| old != new))
                && body.items.iter().all(|item| literals.contains(&renamed(item, renaming)))
        },
    )?;
    let (old, new): (Vec<&str>, Vec<&str>) = renaming.into_iter().unzip();
    let [old, new] =
        [old, new].map(|names| if names.len() == 1 { names[0].to_owned() } else { format!("({})", names.join(",")) });
    let why = format!(
        "nothing keeps `{new}` and `{old}` apart, so one single `{}` is enough to violate this; for two, add `{new} != {old}`",
        written.words(&first.name)
    );
    let end = body.items.last()?.span().range().end;
    Some(Misreading::of_demand(written, why).cured_by([(end..end, format!(", {new} != {old}"))]))
}
