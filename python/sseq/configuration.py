"""The options of a `Control`, as a tree."""

from functools import reduce
from typing import Any, NamedTuple

from ._core import Session


class _Option(NamedTuple):
    """A flag of the command line. Its key is its name with `_` for `-`."""

    default: str
    description: str


def _without_effect(keys: str) -> dict[str, _Option]:
    return dict.fromkeys(keys.split(), _Option("auto", "Tunes clingo's search. It is accepted, and has no effect."))


_Group = dict[str, Any]

_SOLVER: _Group = {
    "heuristic": _Option("vsids", "`Domain` follows #heuristic and `dom_mod`. Other names have no effect."),
    "dom_mod": _Option("0", "A modifier that the domain heuristic applies to all atoms of some kinds."),
    "seed": _Option("1", "Varies the search."),
    "sign_def": _Option("asp", "The truth that atoms are decided to: asp, pos, neg or rnd."),
    "rand_freq": _Option("0", "The share of decisions that are drawn at random."),
    **_without_effect(
        "opt_strategy opt_usc_shrink opt_heuristic restart_on_model lookahead init_moms score_res score_other "
        "sign_fix save_progress init_watches update_mode acyc_prop no_lookback forget_on_step strengthen otfs "
        "update_lbd update_act reverse_arcs contraction loops partial_check sign_def_disj rand_prob restarts "
        "reset_restarts local_restarts counter_restarts block_restarts shuffle deletion del_grow del_cfl del_init "
        "del_estimate del_max del_glue del_on_restart berk_huang vsids_acids vsids_progress nant"
    ),
}
_ROOT: _Group = {
    "solve": {
        "models": _Option("-1", "How many models to find. 0 is all, and -1 is what suits the task."),
        "opt_mode": _Option("opt", "opt, optN, enum or ignore, and after commas the most that a model may cost."),
        "opt_stop": _Option("no", "Costs that are good enough to end the search."),
        "enum_mode": _Option("auto", "auto, brave, cautious or domRec."),
        "project": _Option("no", "The atoms on which models must differ: no, auto, show or project."),
        "parallel_mode": _Option("1,compete", "The number of threads."),
        "solve_limit": _Option("umax,umax", "The conflicts and restarts after which a search gives up."),
        **_without_effect("global_restarts distribute integrate"),
    },
    "solver": _SOLVER,
    "asp": _without_effect("trans_ext eq backprop eq_dfs no_gamma"),
    "stats": _Option("0", "Has no effect: the statistics are always there."),
    **_without_effect("configuration share learn_explicit sat_prepro"),
}


class Configuration:
    """A group of options, which are its attributes: `control.configuration.solve.models = 0`.

    Values are read as strings. `solver` is also a list by thread, and all of its entries are the same group.
    """

    _session: Session
    _group: _Group

    def __init__(self, session: Session, group: _Group = _ROOT) -> None:
        vars(self).update(_session=session, _group=group)

    def _entry(self, key: str) -> _Option | _Group:
        if key not in vars(self).get("_group", ()):
            raise AttributeError(f"no attribute: {key}")
        entry: _Option | _Group = self._group[key]
        return entry

    def __getattr__(self, key: str) -> Any:
        if "." in key:
            return reduce(getattr, key.split("."), self)
        entry = self._entry(key)
        if isinstance(entry, _Option):
            return self._session.setting(key.replace("_", "-")) or entry.default
        return Configuration(self._session, entry)

    def __setattr__(self, key: str, value: object) -> None:
        group, _, last = key.rpartition(".")
        if group:
            return setattr(getattr(self, group), last, value)
        if not isinstance(self._entry(key), _Option):
            raise RuntimeError(f"{key} is a group of options, and has no value")
        self._session.configure(key.replace("_", "-"), str(value))

    def __len__(self) -> int:
        threads = self._session.setting("parallel-mode") or "1"
        return int(threads.partition(",")[0]) if self.is_array else 0

    def __getitem__(self, index: int) -> "Configuration":
        if not 0 <= index < len(self):
            raise IndexError("invalid index")
        return self

    def description(self, name: str) -> str:
        """What the option `name` does."""
        if name not in self._group:
            raise RuntimeError(f"unknown option {name}")
        entry = self._entry(name)
        return entry.description if isinstance(entry, _Option) else f"The options {', '.join(entry)}."

    @property
    def is_array(self) -> bool:
        """Whether it can be indexed."""
        return self._group is _SOLVER

    @property
    def keys(self) -> list[str]:
        """The names of its options and groups."""
        return list(self._group)
