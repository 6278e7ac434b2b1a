"""Explains CP-SAT models, and reads traces. Both go through the cptrace program.

From the moment that this is imported, each CP-SAT model notes the lines that build it.
"""

from cptrace import _capture
from cptrace._notebook import Explanation, explain
from cptrace._program import Error
from cptrace._trace import Rows, Trace, open

__all__ = ["Error", "Explanation", "Rows", "Trace", "explain", "open"]

_capture.install()
