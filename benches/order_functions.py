#!/usr/bin/env python3
"""Writes .cargo/function-order.ld from the functions that the release build runs on the examples. Needs valgrind.

A function that the list misses still works, and only costs some memory. So it is enough to run this before a release.
"""

import re
import subprocess
import tempfile
from collections import Counter, defaultdict
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BINARY = ROOT / "target/release/sseq"
SINGLE_FILES = [".", "classics", "large", "tutorial"]
# What the first command needs goes first, the commonest at the front, and the next command adds to that.
COMMANDS = [["ground", "--output", "aspif"], ["solve", "--output", "json"], ["solve"]]
# Hashes of crates and references back into a name change with the compiler.
UNSTABLE = re.compile(r"Cs[0-9a-zA-Z]{9,11}_|B[0-9a-zA-Z]{0,2}_")
LONGEST_PATTERN = 200
# What the C library runs before `main`.
START_UP = "*crt1.o(.text) *crtbegin*.o(.text)"


def programs() -> list[list[Path]]:
    suite = ROOT / "instances/suite"
    single = [[path] for folder in SINGLE_FILES for path in sorted((ROOT / "instances" / folder).glob("*.lp"))]
    families = [[path.parent / "encoding.lp", path] for path in sorted(suite.glob("*/[0-9]*.lp"))[1::2]]
    # Together they have as many statements as a real encoding, for which sorting takes other paths.
    together = [path for [path] in single] + sorted(suite.glob("*/encoding.lp"))
    return [*single, *families, together, [ROOT / "benches/wide.lp"]]


def aliases() -> dict[str, list[str]]:
    """All names of each function. Equal functions are merged, and the linker may know them by any of these."""
    by_address: dict[str, list[str]] = defaultdict(list)
    for line in subprocess.check_output(["nm", "--defined-only", BINARY], text=True).splitlines():
        address, _, name = line.split()
        by_address[address].append(name)
    return {name: names for names in by_address.values() for name in names}


def functions(command: list[str], files: list[Path]) -> set[str]:
    with tempfile.NamedTemporaryFile("r") as calls:
        tracer = ["valgrind", "--tool=callgrind", "--demangle=no", f"--callgrind-out-file={calls.name}"]
        subprocess.run([*tracer, BINARY, *command, "--time-limit", "3", *files], capture_output=True, check=False)
        names = set(re.findall(r"fn=\(\d+\) (_R[\w.]+)", calls.read()))
    if not names:
        raise SystemExit("no function was traced: run `cargo build --release`, without RUSTFLAGS")
    return names


def pattern(function: str) -> str:
    return re.sub(r"\*+", "*", UNSTABLE.sub("*", function.partition(".")[0])[:LONGEST_PATTERN] + "*")


def main() -> None:
    patterns = {"main": None}
    names = aliases()
    for command in COMMANDS:
        runs: Counter[str] = Counter()
        for files in programs():
            runs.update({pattern(alias) for name in functions(command, files) for alias in names[name]})
        patterns |= dict.fromkeys(sorted(runs, key=lambda needed: (-runs[needed], needed)))
    lines = f"{START_UP}\n" + "".join(f"*(.text.*{pattern})\n" for pattern in patterns)
    script = (
        f"/* Written by benches/order_functions.py. */\nSECTIONS {{ .text.hot : {{\n{lines}}} }} INSERT BEFORE .text;\n"
    )
    (ROOT / ".cargo/function-order.ld").write_text(script)


if __name__ == "__main__":
    main()
