"""Left out: sseq has no propagators."""

from ._left_out import absent

Assignment = absent("Assignment", "propagators")
PropagateControl = absent("PropagateControl", "propagators")
PropagateInit = absent("PropagateInit", "propagators")
Propagator = absent("Propagator", "propagators")
PropagatorCheckMode = absent("PropagatorCheckMode", "propagators")
PropagatorUndoMode = absent("PropagatorUndoMode", "propagators")
Trail = absent("Trail", "propagators")
