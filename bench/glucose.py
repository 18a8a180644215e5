"""Times PySAT's Glucose 4 on a CNF file, apart from the loading: the yardstick of the SAT benchmark.

Usage: glucose.py FILE.cnf SECONDS
"""

import json
import sys
import time

from pysat.solvers import Glucose4


def main(path: str, limit: float) -> None:
    solver = Glucose4()
    with open(path, encoding="ascii") as lines:
        next(lines)
        for line in lines:
            solver.add_clause([int(token) for token in line.split()[:-1]])
    start = time.perf_counter()
    answer = None
    while answer is None and time.perf_counter() - start < limit:
        solver.conf_budget(5000)
        answer = solver.solve_limited()
    print(json.dumps({"seconds": time.perf_counter() - start, "answer": answer}))


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]))
