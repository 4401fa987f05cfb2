"""Runs one block of a task file, and writes down what it hands to `output`.

The folder of this program holds the request, and gets the answer. It starts for each block, and so imports little.
"""

import json
import os

BLOCK = "<task file>"
MODULES = ["json", "os", "platform", "re", "shutil", "sys", "tempfile", "time"]
"""Under SymbiYosys a block can use these without importing them."""


def run(code: str, task: str | None, tags: list[str]) -> dict[str, object]:
    lines: list[str] = []
    names: dict[str, object] = {name: __import__(name) for name in MODULES if name in code}
    names |= {"task": task, "tags": set(tags), "output": lambda line: lines.append(str(line))}
    try:
        exec(compile(code, BLOCK, "exec"), names)
    except SyntaxError as error:
        return {"Error": {"line": error.lineno or 0, "cause": f"SyntaxError: {error.msg}"}}
    except BaseException as error:
        import traceback

        frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename == BLOCK]
        return {"Error": {"line": frames[-1].lineno, "cause": f"{type(error).__name__}: {error}"}}
    return {"Lines": lines}


if __name__ == "__main__":
    here = os.path.dirname(os.path.abspath(__file__))
    with (
        open(os.path.join(here, "request.json"), "rb") as given,
        open(os.path.join(here, "answer.json"), "w") as answer,
    ):
        request = json.load(given)
        os.chdir(request["folder"])
        json.dump(run(request["code"], request["task"], request["tags"]), answer)
