"""The rig program. It stands apart from rig_modal so that the command starts without importing NumPy."""
import os
import signal
import sys


def path() -> str:
    """The program in this package, unless the environment variable RIG_PROGRAM names another."""
    return os.environ.get("RIG_PROGRAM") or os.path.join(os.path.dirname(__file__), "rig")


def main() -> None:
    """Becomes the program, so that signals and the exit status are its own."""
    # Python ignores these two, and a new program would inherit that.
    for number in signal.SIGPIPE, signal.SIGXFSZ:
        signal.signal(number, signal.SIG_DFL)
    os.execv(path(), ["rig", *sys.argv[1:]])
