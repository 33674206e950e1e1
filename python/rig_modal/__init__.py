"""Finds the modes of a vibrating structure. Start with identify."""
from ._errors import InputError, RigError, RigWarning
from ._identify import identify
from ._results import Channel, Mode, Response, Result, StateSpace
from ._sources import Frf, Record

__all__ = [
    "Channel", "Frf", "InputError", "Mode", "Record", "Response", "Result", "RigError", "RigWarning", "StateSpace",
    "identify",
]
