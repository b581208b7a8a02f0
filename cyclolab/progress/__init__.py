"""Say what a long step is doing, and for how long, on a terminal and in Jupyter."""

from cyclolab.progress.steps import begin, end, pulse, silenced, step, tally

__all__ = ["begin", "end", "pulse", "silenced", "step", "tally"]
