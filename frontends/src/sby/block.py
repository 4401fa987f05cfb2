"""Runs one block of a task file, and writes down what it hands to `output`.

The folder of this program holds the request, and gets the answer.
"""

import importlib
import json
import os
import traceback
from pathlib import Path

BLOCK = "<task file>"
MODULES = ["json", "os", "platform", "re", "shutil", "sys", "tempfile", "time"]
"""Under SymbiYosys a block can use these without importing them."""


def run(code: str, task: str | None, tags: list[str]) -> dict[str, object]:
    lines: list[str] = []
    names: dict[str, object] = {name: importlib.import_module(name) for name in MODULES if name in code}
    names |= {"task": task, "tags": set(tags), "output": lambda line: lines.append(str(line))}
    try:
        exec(compile(code, BLOCK, "exec"), names)
    except SyntaxError as error:
        return {"Error": {"line": error.lineno or 0, "cause": f"SyntaxError: {error.msg}"}}
    except BaseException as error:
        frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename == BLOCK]
        return {"Error": {"line": frames[-1].lineno, "cause": f"{type(error).__name__}: {error}"}}
    return {"Lines": lines}


if __name__ == "__main__":
    here = Path(__file__).resolve().parent
    request = json.loads((here / "request.json").read_bytes())
    os.chdir(request["folder"])
    (here / "answer.json").write_text(json.dumps(run(request["code"], request["task"], request["tags"])))
