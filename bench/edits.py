"""Designs in checkouts of public projects, and edits that make other versions of them."""

import re
from dataclasses import dataclass
from pathlib import Path

import cases

Edit = tuple[str, str]
"""A regular expression, in which a space stands for any white space and `.` for any character, and its replacement."""

PRIMITIVES = "ibex/vendor/lowrisc_ip/ip/prim/rtl"
IBEX_INCLUDES = ("-I", PRIMITIVES, "-I", "ibex/vendor/lowrisc_ip/dv/sv/dv_utils")
SCRATCH = cases.ROOT / "bench/out/inputs"


@dataclass(frozen=True)
class Design:
    """Its paths start in the folder that holds the checkouts."""

    file: str
    """The one that is edited."""
    top: str
    others: tuple[str, ...] = ()
    flags: tuple[str, ...] = ()

    def edited(self, edits: list[Edit], version: str) -> list[str]:
        """The files of a version. Each edit changes the first place that it fits."""
        text = Path(self.file).read_text()
        for pattern, replacement in edits:
            text, count = re.subn(pattern.replace(" ", r"\s+"), replacement, text, count=1, flags=re.DOTALL)
            if count == 0:
                raise SystemExit(
                    f"{self.file} has no `{pattern}`; is the checkout at the commit that the manual names?"
                )
        target = SCRATCH / version / Path(self.file).name
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_text(text)
        return [*self.others, str(target)]
