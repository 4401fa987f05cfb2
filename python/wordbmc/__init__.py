"""A bounded model checker for hardware that reasons on whole words. Start at `check`."""

from wordbmc._native import VERSION, Model, Solver, Term
from wordbmc.checker import Checker, Options, Progress, certify, check, check_many, prove, replay
from wordbmc.errors import CertificateError, Error, InputError, InternalError, ReplayError, UsageError
from wordbmc.report import Explanations, Property, Report, Stats
from wordbmc.trace import Trace
from wordbmc.values import Memory

__version__ = VERSION
__all__ = [
    "CertificateError",
    "Checker",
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
    "Solver",
    "Stats",
    "Term",
    "Trace",
    "UsageError",
    "certify",
    "check",
    "check_many",
    "prove",
    "replay",
]
