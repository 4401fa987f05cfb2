"""The `wordbmc` command."""

import os
import signal
import sys

from wordbmc import _native


def main() -> None:
    # The command catches the signals that it can answer. Python's own handler would only delay the others.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # Each manager of decision diagrams would reserve 1 GiB of address space for a thread that gets no work.
    os.environ.setdefault("OXIDD_STACK_SIZE", str(1 << 20))
    # CaDiCaL would log its calls to a file that one of these names, and abort as soon as there is a second solver.
    for name in [name for name in os.environ if name.startswith("CADICAL")]:
        del os.environ[name]
    # It has flushed its output, and an engine that is still freeing memory need not be waited for.
    os._exit(_native.main(["wordbmc", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
