"""Importing this makes `import clingo` give sseq, for the whole process. It lets no program run its scripts."""

import sys

from ._alias import answer_to_clingo, is_answering

if "clingo" in sys.modules and not is_answering():
    raise ImportError("clingo has been imported already; import `sseq.as_clingo` before all that uses it")
answer_to_clingo()
