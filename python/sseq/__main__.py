"""`python -m sseq`: the command line, which here runs `#script (python)` blocks, and has the command `run`."""

import sys

from ._command import run_as_clingo, with_scripts

if __name__ == "__main__":
    if sys.argv[1:2] == ["run"]:
        run_as_clingo(sys.argv[2:])
    else:
        with_scripts()
