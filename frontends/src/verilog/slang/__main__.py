"""Has slang elaborate a design, and writes it as the tree that `tree.rs` describes.

The folder of this program holds the request, and gets the answer. Nothing here decides what a design means.
"""

import gc
import json
import os
import sys
import threading
import traceback
from pathlib import Path

SLANG_RELEASE = 12
"""The major release of pyslang whose interface this program uses."""
NO_SLANG = 3
"""The exit code which says that another Python has to be tried."""
STACK_BYTES = 64 << 20
PYTHON_FRAMES = 20_000


def answer(request_file: Path) -> dict[str, object]:
    from elaborate import Elaboration
    from hierarchy import Hierarchy
    from tables import Refusal, Unbound

    request = json.loads(request_file.read_bytes())
    os.chdir(request["folder"])
    elaboration = Elaboration(request)

    def design(*, mends_ranges: bool) -> dict[str, object]:
        return {"Design": Hierarchy(elaboration.run(mends_ranges=mends_ranges), request["black_boxes"]).tree()}

    try:
        try:
            return design(mends_ranges=False)
        except Unbound:
            return design(mends_ranges=True)
    except Refusal as refusal:
        return {"Refusal": {"file": refusal.file, "line": refusal.line, "cause": refusal.cause}}


def work(folder: Path) -> None:
    """Ends the process at once, since taking slang's tree apart is slow and makes its bindings complain."""
    try:
        text = json.dumps(answer(folder / "request.json"), separators=(",", ":"), check_circular=False)
        (folder / "answer.json").write_text(text, encoding="utf-8")
    except BaseException:
        traceback.print_exc()
        sys.stderr.flush()
        os._exit(1)
    os._exit(0)


def has_slang() -> bool:
    try:
        import pyslang
    except ImportError:
        return False
    return bool(pyslang.VersionInfo.getMajor() == SLANG_RELEASE)


if __name__ == "__main__":
    if not has_slang():
        sys.exit(NO_SLANG)
    gc.disable()
    sys.setrecursionlimit(PYTHON_FRAMES)
    threading.stack_size(STACK_BYTES)
    threading.Thread(target=work, args=[Path(__file__).resolve().parent]).start()
