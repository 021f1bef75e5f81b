"""The flags that an application adds to those of `sseq clingo`."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass


class Flag:
    """The state of an option without a value."""

    def __init__(self, value: bool = False) -> None:
        self.flag = value

    def __bool__(self) -> bool:
        return bool(self.flag)


@dataclass
class _Option:
    group: str
    name: str
    letter: str | None
    description: str
    # None for a flag.
    argument: str | None
    take: Callable[[str], object]
    may_repeat: bool

    def spelling(self) -> str:
        short = f"-{self.letter}, " if self.letter else "    "
        return short + (f"--{self.name} {self.argument}" if self.argument else f"--[no-]{self.name}")


class ApplicationOptions:
    """Collects options. Each is named as `name`, or as `name,n` with a letter for short."""

    def __init__(self) -> None:
        self._options: list[_Option] = []

    def _add(
        self, group: str, key: str, description: str, argument: str | None, take: Callable[[str], object], multi: bool
    ) -> None:
        name, *extras = key.split(",")
        if any(option.name == name for option in self._options):
            raise RuntimeError(f"there are two options --{name}")
        letter = next((extra for extra in extras if not extra.startswith("@")), None)
        self._options.append(_Option(group, name, letter, description, argument, take, multi))

    def add(
        self,
        group: str,
        option: str,
        description: str,
        parser: Callable[[str], bool],
        multi: bool = False,
        argument: str | None = None,
    ) -> None:
        """An option with a value. `parser` takes that and says if it is valid. With `multi` it may be repeated."""
        self._add(group, option, description, argument or "VALUE", parser, multi)

    def add_flag(self, group: str, option: str, description: str, target: Flag) -> None:
        """An option that sets `target`, and clears it under `--no-`."""

        def take(value: str) -> bool:
            target.flag = value in ("yes", "1", "true", "on")
            return target.flag or value in ("no", "0", "false", "off")

        self._add(group, option, description, None, take, False)

    def _find(self, word: str) -> tuple[_Option, str | None] | None:
        """The option that a word names, and the value that it has with it."""
        name, equals, value = word.partition("=")
        for option in self._options:
            if name == f"--{option.name}":
                return option, value if equals else None
            if word == f"--no-{option.name}" and not option.argument:
                return option, "no"
            if option.letter and word.startswith(f"-{option.letter}"):
                return option, word[2:] or None
        return None

    def _take(self, arguments: Iterable[str]) -> list[str]:
        """Acts on the words that are its own, and returns the others."""
        words, others, seen = iter(arguments), [], set()
        for word in words:
            if not (found := self._find(word)):
                others += [word, *words] if word == "--" else [word]
                continue
            option, value = found
            if value is None and (value := next(words, None) if option.argument else "yes") is None:
                raise RuntimeError(f"the option --{option.name} needs a value")
            if option.name in seen and not option.may_repeat:
                raise RuntimeError(f"the option --{option.name} is given twice")
            seen.add(option.name)
            if not option.take(value):
                raise RuntimeError(f"'{value}' is no valid value for --{option.name}")
        return others

    def _help(self) -> str:
        groups: dict[str, str] = {}
        for option in self._options:
            line = f"  {option.spelling():25} {option.description}\n"
            groups[option.group] = groups.get(option.group, f"{option.group}:\n") + line
        return "".join(text + "\n" for text in groups.values())
