"""A bounded model checker for hardware that reasons on whole words. Start at `check`."""

from wordbmc._native import VERSION, Model, Solver, Term
from wordbmc.checker import Checker, Options, Progress, binary_aiger, certify, replay
from wordbmc.errors import CertificateError, Error, InputError, InternalError, ReplayError, UsageError
from wordbmc.questions import check, cover, equiv, live, prove
from wordbmc.report import Constraint, Explanations, Property, Report, Reuse, Stats, merge
from wordbmc.spread import check_many
from wordbmc.tasks import RunReport, TaskReport, run
from wordbmc.trace import Trace
from wordbmc.values import Memory
from wordbmc.verilog import Verilog

__version__ = VERSION
__all__ = [
    "CertificateError",
    "Checker",
    "Constraint",
    "Error",
    "Explanations",
    "InputError",
    "InternalError",
    "Memory",
    "Model",
    "Options",
    "Progress",
    "Property",
    "ReplayError",
    "Report",
    "Reuse",
    "RunReport",
    "Solver",
    "Stats",
    "TaskReport",
    "Term",
    "Trace",
    "UsageError",
    "Verilog",
    "binary_aiger",
    "certify",
    "check",
    "check_many",
    "cover",
    "equiv",
    "live",
    "merge",
    "prove",
    "replay",
    "run",
]
