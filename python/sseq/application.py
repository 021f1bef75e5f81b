"""Left out. `python -m sseq` runs a script with a function `main` within the command line."""

from ._left_out import absent

Application = absent("Application", "application class")
ApplicationOptions = absent("ApplicationOptions", "application class")
Flag = absent("Flag", "application class")
clingo_main = absent("clingo_main", "application class")
