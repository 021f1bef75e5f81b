//! The conflicts that come down to numbers: more than there is room for, or than there is time for.

use super::sections::{MOST_DERIVED, MOST_MEMBERS, Section, and_more, entry, step_entry};
use crate::explain::findings::argument::ArgumentStep;
use crate::explain::findings::shortage::{Exclusion, Share, Shortage};
use crate::explain::findings::timeline::{Stretch, Timeline};
use crate::output::{Instance, count_of};

/// Of so many predicates the facts are shown.
const MOST_GIVEN: usize = 4;

fn listed(items: impl ExactSizeIterator<Item = String>) -> String {
    let count = items.len();
    items.take(MOST_MEMBERS).chain(and_more(count, MOST_MEMBERS)).collect::<Vec<_>>().join(", ")
}

fn share_details(verb: &str, share: &Share) -> Vec<String> {
    let count = share.members.len();
    let (_, first) = &share.members[0];
    let is_even = share.members.iter().all(|(_, amount)| amount == first);
    let each = if is_even && count > 1 { format!(", {first} for each of {count}") } else { String::new() };
    let member =
        |(pattern, amount): &(String, i128)| if is_even { pattern.clone() } else { format!("{amount} for {pattern}") };
    let sum = format!("{verb} {}{each}: {}", share.total, listed(share.members.iter().map(member)));
    // The patterns say which instances are meant, unless those are few and differ in more.
    let is_few = count <= share.examples.len();
    let example = |instance: &Instance| {
        let values = instance.bindings.to_string();
        instance.message.clone().or_else(|| (is_few && !values.is_empty()).then(|| format!("with {values}")))
    };
    [sum].into_iter().chain(share.examples.iter().filter_map(example)).collect()
}

pub(super) fn shortage(shortage: &Shortage) -> Section {
    let mut given: Vec<&ArgumentStep> = shortage.given.iter().collect();
    // The rare facts are the ones that set the numbers.
    given.sort_by_key(|step| step.rules.len());
    let given = given.into_iter().take(MOST_GIVEN).map(|step| step_entry("Given", step, true));
    let demands = shortage.demands.iter().map(|share| entry("Asks", &share.instance, share_details("needs", share)));
    let limits =
        shortage.limits.iter().map(|share| entry("Allows", &share.instance, share_details("has room for", share)));
    let exclusion = |Exclusion { instance, atoms }: &Exclusion| {
        let details = (!atoms.is_empty()).then(|| format!("helps to rule out {}", listed(atoms.iter().cloned())));
        entry("And", instance, Vec::from_iter(details))
    };
    let entries = demands.chain(limits).chain(shortage.exclusions.iter().map(exclusion)).chain(given).collect();
    let rest = shortage.room - shortage.limits.iter().map(|limit| limit.total).sum::<i128>();
    let closing = (rest > 0).then(|| format!("The other {rest} is what single atoms can give."));
    let title =
        if shortage.is_weighted { "The count, in which some instances are taken several times:" } else { "The count:" };
    Section { title: title.to_owned(), entries, closing }
}

/// The sentence that says it all.
pub(super) fn timeline_cause(timeline: &Timeline) -> String {
    let Timeline { is_overload, steps, shared, needed, available, limits } = timeline;
    let shared = if shared.is_empty() { String::new() } else { format!(", all with {},", shared.join(", ")) };
    let count = count_of(steps.iter().filter(|step| step.length > 0).count(), "step");
    match (is_overload, limits.is_empty()) {
        (true, _) => format!(
            "Too much work: {count}{shared} exclude each other and take {needed}, and there is time for {available}."
        ),
        (false, false) => format!("Too little time: {count} in turn take {needed}, and there is time for {available}."),
        (false, true) => format!("A circle in time: each of {count} must wait for the one before it."),
    }
}

pub(super) fn timeline(timeline: &Timeline) -> Section {
    let Timeline { steps, needed, available, limits, .. } = timeline;
    let taking = steps.iter().filter(|step| step.length > 0);
    let alike = |first: &&Stretch, second: &&Stretch| first.instance.span == second.instance.span;
    let run = |run: &[&Stretch]| {
        let lengths = run.iter().take(MOST_DERIVED).map(|step| format!("{} takes {}", step.name, step.length));
        let lengths: Vec<String> = lengths.chain(and_more(run.len(), MOST_DERIVED)).collect();
        entry("", &run[0].instance, vec![lengths.join(", ")])
    };
    let limit = |limit: &Instance| {
        entry("within", limit, Vec::from_iter(Some(limit.bindings.to_string()).filter(|text| !text.is_empty())))
    };
    let entries =
        Vec::from_iter(taking).chunk_by(alike).map(run).chain(limits.iter().take(MOST_MEMBERS).map(limit)).collect();
    Section {
        title: "The steps:".to_owned(),
        entries,
        closing: Some(format!("That is {} too much.", needed - available)),
    }
}
