"""Say what a long step is doing, and for how long, on a terminal and in Jupyter."""

from cyclolab.progress.steps import begin, end, pulse, reword, silenced, step

__all__ = ["begin", "end", "pulse", "reword", "silenced", "step"]
