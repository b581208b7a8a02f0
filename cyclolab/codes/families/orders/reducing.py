"""The floating LLL, which lives in the engine."""

from cyclolab.engine.reduction.floating import reducing_change as reducing_change
