"""Has slang elaborate a design, and writes it as the tree that `tree.rs` describes.

The folder of this program holds the request, and gets the answer. Nothing here decides what a design means.

For a small design most of the time goes into starting. So nothing is imported before it is needed.
"""

import gc
import os
import sys

SLANG_RELEASE = 12
"""The major release of pyslang whose interface this program uses."""
NO_SLANG = 3
"""The exit code which says that another Python has to be tried."""
STACK_BYTES = 64 << 20
PYTHON_FRAMES = 20_000
FOLDER = os.path.dirname(os.path.abspath(__file__))


def start_compiling() -> int:
    """Has another process compile the modules while this one loads pyslang, and gives its number."""
    if compiler := os.fork():
        return compiler
    try:
        import py_compile

        for name in os.listdir(FOLDER):
            if name.endswith(".py"):
                py_compile.compile(os.path.join(FOLDER, name))
    finally:
        os._exit(0)


def answer(compiler: int) -> str:
    import json
    from pathlib import Path

    request = json.loads(Path(FOLDER, "request.json").read_bytes())
    os.chdir(request["folder"])
    os.waitpid(compiler, 0)

    from elaborate import Elaboration
    from hierarchy import Hierarchy
    from tables import Refusal, Unbound

    elaboration = Elaboration(request)

    def design(*, mends_ranges: bool) -> dict[str, object]:
        return {"Design": Hierarchy(elaboration.run(mends_ranges=mends_ranges), request["black_boxes"]).tree()}

    try:
        try:
            found = design(mends_ranges=False)
        except Unbound:
            found = design(mends_ranges=True)
    except Refusal as refusal:
        found = {"Refusal": {"file": refusal.file, "line": refusal.line, "cause": refusal.cause}}
    return json.dumps(found, separators=(",", ":"), check_circular=False)


def work(compiler: int) -> None:
    """Ends the process at once, since taking slang's tree apart is slow and makes its bindings complain."""
    try:
        with open(os.path.join(FOLDER, "answer.json"), "w", encoding="utf-8") as file:
            file.write(answer(compiler))
    except BaseException as error:
        sys.excepthook(type(error), error, error.__traceback__)
        sys.stderr.flush()
        os._exit(1)
    os._exit(0)


def has_slang() -> bool:
    try:
        import pyslang
    except ImportError:
        return False
    return bool(pyslang.VersionInfo.getMajor() == SLANG_RELEASE)


def main() -> None:
    gc.disable()
    sys.path.insert(0, FOLDER)
    compiler = start_compiling()
    if not has_slang():
        sys.exit(NO_SLANG)

    import threading

    sys.setrecursionlimit(PYTHON_FRAMES)
    threading.stack_size(STACK_BYTES)
    threading.Thread(target=work, args=[compiler]).start()


if __name__ == "__main__":
    main()
