"""Builds the package with maturin, and puts the command itself into the wheel.

A command that starts Python takes longer to start than many checks take, and cannot give CaDiCaL its own allocator.
"""

import json
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import maturin
from maturin import (
    build_editable,
    build_sdist,
    get_requires_for_build_editable,
    get_requires_for_build_sdist,
    get_requires_for_build_wheel,
)

__all__ = [
    "build_editable",
    "build_sdist",
    "build_wheel",
    "get_requires_for_build_editable",
    "get_requires_for_build_sdist",
    "get_requires_for_build_wheel",
]

Settings = Mapping[str, Any] | None


def build_command(settings: Settings) -> Path:
    """Builds it with the profile and for the target that maturin was given."""
    words = [word for argument in maturin.get_maturin_pep517_args(settings) for word in argument.split("=", 1)]
    given = {flag: words[words.index(flag) + 1] for flag in ("--profile", "--target") if flag in words}
    flags = [f"{flag}={value}" for flag, value in ({"--profile": "release"} | given).items()]
    cargo = ["cargo", "build", "--manifest-path=bmc/Cargo.toml", "--message-format=json-render-diagnostics", *flags]
    output = subprocess.run(cargo, check=True, stdout=subprocess.PIPE, text=True).stdout
    return Path(next(path for line in output.splitlines() if (path := json.loads(line).get("executable"))))


def build_wheel(wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        name: str = maturin.build_wheel(scratch, config_settings, metadata_directory)
        subprocess.run([sys.executable, "-m", "wheel", "unpack", "--dest", scratch, Path(scratch, name)], check=True)
        (metadata,) = Path(scratch).glob("*/*.dist-info")
        # That entry point serves the builds that do not come through here, such as `maturin develop`.
        (metadata / "entry_points.txt").unlink()
        scripts = metadata.with_suffix(".data") / "scripts"
        scripts.mkdir(parents=True)
        shutil.copy(build_command(config_settings), scripts)
        subprocess.run(
            [sys.executable, "-m", "wheel", "pack", "--dest-dir", wheel_directory, metadata.parent], check=True
        )
    return name
