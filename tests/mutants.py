#!/usr/bin/env python3
"""Plants faults in a copy of the sources, one at a time, and says which test notices each.

All faults are compiled in at once, each behind a test of the variable MUTANT, so there is only one build.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import threading
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PATIENCE = 600  # seconds for one test program

# Each is a file, an expression that stands in it once, and the wrong expression.
FAULTS = [
    ("engine/src/explain/forbidden.rs", "e2.minus(&e1).next()", "e2.minus(&e1)"),
    ("engine/src/explain/forbidden.rs", "self.require_within(sample, lower, upper)", "()"),
    (
        "engine/src/explain/cover.rs",
        "!linked || baseline.sum != longest.lower.sum",
        "baseline.sum != longest.lower.sum",
    ),
    ("engine/src/explain/egraph.rs", "self.crowded.extend(false_by_values)", "()"),
    ("engine/src/explain/chains.rs", "core.extend(path(&order, a, b)?)", "()"),
    ("engine/src/explain/substitute.rs", "solution.to_term(terms)", "solution.negated().to_term(terms)"),
    ("engine/src/mcsat/reuse.rs", "premises.is_pinned() || premises.step() > self.step", "false"),
    ("engine/src/mcsat/reuse.rs", "clause.premises.shares_family(self.retired)", "false"),
    ("engine/src/mcsat/theory.rs", "lemma.premises.join(demand.premises)", "lemma.premises"),
    ("engine/src/sat/analyze.rs", "out.premises.join(trail.premises(lit))", "out.premises"),
    ("engine/src/sat/minimise.rs", "premises.join(trail.premises(lit))", "*premises"),
    ("engine/src/sat/propagate.rs", "premises.join(trail.premises(lit))", "premises"),
    ("engine/src/sat/mod.rs", "premises.join(self.trail.premises(lit))", "premises"),
    ("engine/terms/src/rewrite/compare.rs", "self.ult(y, x)", "self.ult(x, y)"),
    ("engine/terms/src/rewrite/arithmetic.rs", "(op == Op::Urem || divisor.is_some())", "true"),
    ("engine/terms/src/rewrite/mux.rs", "(at == index)", "true"),
    ("engine/src/arrays/refine.rs", "terms.implies(same_place, same_value)", "same_value"),
    ("engine/src/arrays/refine.rs", "terms.implies(holds, same_there)", "same_there"),
    ("engine/src/sweep.rs", "answer == Some(false)", "true"),
    ("engine/src/mcsat/congruence/explain.rs", "so_far.join(edge.premises)", "so_far"),
    ("engine/src/mcsat/congruence/graph.rs", "lit.negate_if(!value)", "lit"),
    ("engine/src/arrays/named.rs", "VIEWPOINT + own - step", "VIEWPOINT"),
    ("engine/src/ic3/solver/search.rs", "self.core_frame.min(self.frame_of(reason))", "self.core_frame"),
    ("engine/src/ic3/solver/search.rs", "frame.min(self.frame_of(clause))", "frame"),
    ("engine/src/ic3/queries.rs", "has_initial_state && self.machine.excludes_start(lit)", "false"),
    ("engine/src/ic3/queries.rs", "goal.extend(&self.machine.constraints)", "()"),
    ("engine/src/ic3/guess.rs", "!can_differ([!a, b])?", "true"),
    (
        "bmc/src/strategies/induction/history.rs",
        "terms.ite(past.exists, stepped, started)",
        "terms.implies(past.exists, stepped)",
    ),
    ("engine/src/explain/collapse.rs", "needed.insert(position, dropped)", "()"),
    ("bmc/src/unroll/walk.rs", "visit.registers == self.registers", "true"),
    ("bmc/src/unroll/assumed.rs", "frame <= last", "true"),
    ("bmc/src/passes/words.rs", "a[1] != b[1]", "true"),
    ("bmc/src/passes/split/mod.rs", "terms.all(lanes)", "lanes[0]"),
    ("bmc/src/passes/lanes/mod.rs", "count <= 1", "true"),
    ("bmc/src/passes/lanes/matching.rs", "self.pair_sets(&constraints, &constraints)", "true"),
    ("bmc/src/passes/reliance.rs", "a[1] + b[1]", "a[1].max(b[1])"),
    ("bmc/src/passes/reliance.rs", "to_be_true(constraint) == 0", "true"),
    ("bmc/src/passes/shrink/mod.rs", "usage.gate.is_none()", "true"),
    ("bmc/src/passes/shrink/code.rs", "words.checked_add(constants.len() as u64)", "Some(constants.len() as u64 + 1)"),
    ("bmc/src/passes/memories/flattener.rs", "terms.ite(select, pair[1], pair[0])", "terms.ite(select, pair[0], pair[1])"),
    ("bmc/src/passes/tables.rs", "is_inverted == first_is_inverted", "true"),
    ("bmc/src/passes/relations/mod.rs", "relations.len() == solved.len()", "true"),
    ("bmc/src/strategies/induction/mod.rs", "start::is_special(system)", "false"),
    ("engine/src/integers/simplex.rs", "reasons.join(limit.reasons)", "reasons"),
    ("engine/src/integers/cases.rs", "reasons.join(why)", "why"),
    ("engine/src/integers/eliminate.rs", "origins | because", "origins"),
    ("engine/src/integers/translate.rs", "vec![at_most(&result, &a), b]", "vec![at_most(&result, &a)]"),
    ("engine/src/explain/invertible.rs", "is_left == positive", "is_left"),
    ("engine/src/explain/specialise.rs", "interpolant.push(terms.make(Op::Neq, &[operand, value]))", "()"),
    ("engine/terms/src/rewrite/polynomial.rs", "terms.width(term) == width || cannot_wrap(terms, term)", "true"),
    ("bmc/src/strategies/word_ic3/frames.rs", "at >= level", "at + 1 >= level"),
    ("bmc/src/strategies/word_ic3/prover.rs", "self.frames.refute_start(core)?.is_some()", "true"),
    ("bmc/src/strategies/word_ic3/mod.rs", "Some(lemma.level)", "Some(lemma.level + 1)"),
    ("engine/src/ic3/mod.rs", "last as usize", "last as usize + 1"),
    ("engine/src/sat/minimise.rs", "self.follows(trail, clauses, other, 0, premises)", "true"),
    ("bmc/src/passes/tables.rs", "left[i].1 != right[j].1", "true"),
    ("bmc/src/unroll/exchange.rs", "s.value != lit.is_negative()", "s.value"),
    ("bmc/src/strategies/jumps/mod.rs", "paths.solver.terms().and(is_reached, holds)", "is_reached"),
    ("bmc/src/strategies/jumps/mod.rs", "0..=self.frames.start", "0..=self.frames.end - 1"),
    ("engine/src/ic3/mod.rs", "self.allows(FOREVER, goal)", "self.allows(1, goal)"),
]


def planted() -> dict[str, str]:
    """The text of each file that has faults."""
    texts: dict[str, str] = {}
    for number, (name, right, wrong) in enumerate(FAULTS):
        text = texts.get(name) or (ROOT / name).read_text(encoding="utf-8")
        if text.count(right) != 1:
            raise SystemExit(f"{name}: `{right}` stands there {text.count(right)} times, not once")
        is_on = f'std::env::var("MUTANT").is_ok_and(|n| n == "{number}")'
        switch = f"{{ static ON: std::sync::LazyLock<bool> = std::sync::LazyLock::new(|| {is_on}); *ON }}"
        texts[name] = text.replace(right, f"(if {switch} {{ {wrong} }} else {{ {right} }})")
    return texts


def build(texts: dict[str, str]) -> list[str]:
    """The test programs of the copy, the quickest first."""
    copy = ROOT / "target/mutants"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns("target", ".*", "bench", "fuzz"), dirs_exist_ok=True)
    for name, text in texts.items():
        (copy / name).write_text(text, encoding="utf-8")
    command = ["cargo", "test", "--workspace", "--no-run", "--quiet", "--message-format=json"]
    lines = subprocess.run(command, cwd=copy, check=True, stdout=subprocess.PIPE, text=True).stdout.splitlines()
    made = [m for m in map(json.loads, lines) if m.get("executable") and m["profile"]["test"]]
    return [
        m["executable"] for m in sorted(made, key=lambda m: ("/engine/" not in m["manifest_path"], m["executable"]))
    ]


def first_failure(programs: list[str], number: int, tests: list[str]) -> str | None:
    for program in programs:
        environment = {**os.environ, "MUTANT": str(number)}
        with subprocess.Popen(
            [program, *tests], env=environment, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        ) as run:
            timer = threading.Timer(PATIENCE, run.kill)
            timer.start()
            failed = next((line.split()[1].decode() for line in run.stdout or [] if line.endswith(b"FAILED\n")), None)
            timer.cancel()
            if failed or run.wait() != 0:
                run.kill()
                return failed or "a crash or a hang"
    return None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("numbers", nargs="*", type=int, help="only these faults")
    parser.add_argument("--test", action="append", default=[], help="run only the tests with this in their names")
    parser.add_argument("--dry-run", action="store_true", help="only see that each fault can still be planted")
    parser.add_argument("--no-baseline", dest="baseline", action="store_false", help="trust that the tests pass")
    args, texts = parser.parse_args(), planted()
    if args.dry_run:
        return 0
    programs, survivors = build(texts), 0
    if args.baseline and (failure := first_failure(programs, -1, args.test)):
        raise SystemExit(f"{failure} fails with no fault planted")
    for number in args.numbers or range(len(FAULTS)):
        failure = first_failure(programs, number, args.test)
        survivors += failure is None
        print(f"{number} {FAULTS[number][0]}: {f'caught by {failure}' if failure else 'SURVIVED'}", flush=True)
    return int(survivors > 0)


if __name__ == "__main__":
    sys.exit(main())
