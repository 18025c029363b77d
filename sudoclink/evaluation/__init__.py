"""How well a run agrees with a sample of links that someone has checked."""

from sudoclink.evaluation.figures import Evaluation, evaluate
from sudoclink.evaluation.sample import Checked, Label, read_sample

__all__ = ["Checked", "Evaluation", "Label", "evaluate", "read_sample"]
