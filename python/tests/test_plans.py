"""Closest plans."""

import sseq

NURSES = """nurse(1..4). day(1..5).
{ on(N,D) : day(D) } 3 :- nurse(N).
%sseq soft [2@1] "day {D} is {miss} short"
:- day(D), #count { N : on(N,D) } < 3.
#show on/2."""

# No set of weights hits the bound, which only a long search can prove.
HARD = """{ take(1..200) }.
weight(I, 1000003 + (I*I*I*7919) \\ 999983 * 1009) :- I = 1..200.
%sseq soft
:- #sum { W*W\\1000000007*4099,I : take(I), weight(I,W) } != 123456789012345."""


def test_a_plan_has_its_misses_and_messages():
    plan = sseq.solve(NURSES)
    assert [(one.priority, one.total, one.largest, one.lower) for one in plan.misses] == [(1, 6, 1, 6)]
    for one in plan.violated:
        assert one.message == f"day {one.bindings['D']} is 1 short"
        assert (one.miss, one.weight, one.bounds[0].value, one.bounds[0].allowed) == (1, 2, 2, [(">=", 3)])
    assert len(plan.violated) == 3


def test_hard_constraints_and_optional_facts():
    assert sseq.solve(NURSES, hard=["<text>:2", "<text>:4"]).verdict == "UNSATISFIABLE"
    [dropped] = sseq.solve(NURSES, optional="day(D)").violated
    assert dropped.rule in [f"day({day})." for day in range(1, 6)]


def test_a_model_is_mended_with_few_changes():
    first = sseq.solve(NURSES).model
    shift = first.symbols(shown=True)[0]
    changes = sseq.solve(NURSES, f":- {shift}.", near=first).changes
    assert (changes.removed, len(changes.added)) == ([shift], 1)


def test_a_time_limit_leaves_the_best_plan_that_was_heard_of():
    heard = []
    plan = sseq.solve(HARD, time_limit=1, on_better=lambda better: heard.append(better.misses[0].total))
    assert plan.verdict == "UNKNOWN"
    assert heard == sorted(heard, reverse=True)
    assert plan.misses[0].lower < plan.misses[0].total == heard[-1]


def test_the_callback_can_end_the_search():
    plan = sseq.solve(HARD, on_better=lambda _: False)
    assert plan.verdict == "UNKNOWN"
    assert len(plan.violated) == 1
