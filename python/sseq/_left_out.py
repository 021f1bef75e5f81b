"""Stand-ins for the parts of clingo's interface that sseq does not have.

They can be imported, subclassed and named in annotations, so that an application fails only where it uses one.
"""

from typing import Any, NoReturn


def refuse(part: str) -> NoReturn:
    raise NotImplementedError(f"sseq has no {part}; this needs clingo")


class _Absent(type):
    part: str

    def __getattr__(cls, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        refuse(cls.part)

    def __call__(cls, *arguments: object, **keywords: object) -> NoReturn:
        refuse(cls.part)


def absent(name: str, part: str) -> Any:
    """A class that refuses to be called or looked into."""
    return _Absent(name, (), {"part": part, "__doc__": f"Left out: sseq has no {part}."})
