"""Left out: sseq has no theory atoms."""

from ._left_out import absent

TheoryAtom = absent("TheoryAtom", "theory atoms")
TheoryElement = absent("TheoryElement", "theory atoms")
TheoryTerm = absent("TheoryTerm", "theory atoms")
TheoryTermType = absent("TheoryTermType", "theory atoms")
