"""The two ends of the bridge: reading the harness's normalised file, and printing the protocol."""

import os
import sys
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NoReturn

EXIT_CODES = {"OPTIMUM FOUND": 30, "UNSATISFIABLE": 20, "SATISFIABLE": 10}


@dataclass
class Instance:
    variable_count: int
    hard: list[list[int]] = field(default_factory=list)
    soft: list[list[int]] = field(default_factory=list)
    weights: list[int] = field(default_factory=list)
    # The weight of the empty soft clauses, which the solvers cannot take.
    fixed_cost: int = 0


def read_instance(path: str) -> Instance:
    """Reads a `p wcnf` header with a top weight, then a clause per line."""
    with open(path, encoding="ascii") as lines:
        _, _, variables, _, top = next(lines).split()
        instance = Instance(int(variables))
        hard_weight = int(top)
        for line in lines:
            weight, *literals, _ = map(int, line.split())
            if weight >= hard_weight:
                instance.hard.append(literals)
            elif literals:
                instance.soft.append(literals)
                instance.weights.append(weight)
            else:
                instance.fixed_cost += weight
    return instance


def print_answer(instance: Instance, cost: int, model: Iterable[int]) -> None:
    bits = bytearray(b"0" * instance.variable_count)
    for literal in model:
        if 0 < literal <= instance.variable_count:
            bits[literal - 1] = ord("1")
    sys.stdout.write(f"o {cost + instance.fixed_cost}\nv {bits.decode()}\n")
    sys.stdout.flush()


def finish(verdict: str) -> NoReturn:
    """Leaves at once: freeing gigabytes of clauses would count as solving time."""
    print(f"s {verdict}", flush=True)
    os._exit(EXIT_CODES[verdict])
