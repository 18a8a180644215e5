"""Runs RC2, FM or LSU from PySAT with its defaults. The parent process enforces time and memory.

Usage: pysat_bridge.py rc2|fm|lsu FILE
"""

import signal
import sys

from bridge_io import Instance, finish, print_answer, read_instance
from pysat.formula import WCNF


def solve_rc2(instance: Instance, formula: WCNF) -> bool:
    from pysat.examples.rc2 import RC2

    solver = RC2(formula)
    model = solver.compute()
    if model is not None:
        print_answer(instance, solver.cost, model)
    return model is not None


def solve_fm(instance: Instance, formula: WCNF) -> bool:
    from pysat.examples.fm import FM

    solver = FM(formula, verbose=0)
    if not solver.compute():
        return False
    print_answer(instance, solver.cost, solver.model)
    return True


def solve_lsu(instance: Instance, formula: WCNF) -> bool:
    from pysat.examples.lsu import LSU

    class ReportingLSU(LSU):  # type: ignore[misc]
        """LSU cannot be stopped in time, so each model goes out as soon as LSU has scored it."""

        def _get_model_cost(self, formula: WCNF, model: list[int]) -> int:
            cost: int = super()._get_model_cost(formula, model)
            print_answer(instance, cost, model)
            return cost

    return bool(ReportingLSU(formula).solve())


def to_pysat(instance: Instance) -> WCNF:
    formula = WCNF()
    formula.nv = instance.variable_count
    formula.hard, formula.soft, formula.wght = instance.hard, instance.soft, instance.weights
    formula.topw = sum(instance.weights) + 1
    return formula


def main(name: str, path: str) -> None:
    # An interrupted RC2 would return as if the formula were unsatisfiable.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    instance = read_instance(path)
    if [] in instance.hard:
        finish("UNSATISFIABLE")
    if not instance.hard and not instance.soft:
        print_answer(instance, 0, [])
        finish("OPTIMUM FOUND")
    solve = {"rc2": solve_rc2, "fm": solve_fm, "lsu": solve_lsu}[name]
    finish("OPTIMUM FOUND" if solve(instance, to_pysat(instance)) else "UNSATISFIABLE")


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2])
