"""`python -m sseq`: the command line, which here runs `#script (python)` blocks."""

from ._command import with_scripts

if __name__ == "__main__":
    with_scripts()
