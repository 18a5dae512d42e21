"""Reruns the book's table 5.3: newuoa on Moré, Garbow and Hillstrom's problems at n = 100.

    python benchmarks/table_5_3.py [PROBLEM...]

All of it takes several minutes. Each row is printed as it is finished.
"""

import argparse
from time import perf_counter

import measure  # noqa: F401

# isort: split
import onl_course as onl

# Evaluations and the least value found, from Diniz-Ehrhardt, Lopes and Pedroso (2012).
BOOK = {
    21: (73030, 4.03244524365e-8),
    22: (146803, 1.36997550215e-9),
    23: (48424, 9.02490976826e-4),
    24: (33937, 9.70960839546e4),
    25: (152525, 4.34587701001e-9),
    26: (11209, 1.85702203535e-7),
    27: (342130, 3.11784326225e-9),
    30: (2661, 6.62843877667e-10),
    31: (4915, 2.91005647371e-9),
    32: (423, 49.9999999999),
    33: (1545, 37.1262458471),
    34: (1603, 38.6262626262),
    35: (117300, 8.21466042244e-3),
}


def row(number: int) -> str:
    problem, began = onl.problems.mgh(number, n=100), perf_counter()
    run = onl.newuoa(problem, rho_beg=0.2 * abs(problem.start[0]) or 0.2, tol=1e-6, progress=True)
    evaluations, least = BOOK[number]
    ending = "" if run.success else f" ({run.status})"
    return (
        f"| {number} {problem.name} | {run.nfev:,}{ending} | {evaluations:,} "
        f"| {run.fun:.6g} | {least:.6g} | {perf_counter() - began:.0f} |"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Rerun table 5.3, or some of its problems.")
    parser.add_argument("problems", nargs="*", type=int, metavar="PROBLEM")
    chosen = parser.parse_args().problems or list(BOOK)
    if unknown := set(chosen) - set(BOOK):
        parser.error(f"the table has problems {list(BOOK)}, and not {sorted(unknown)}")
    print("| problem | evaluations | book's | least f | book's | seconds |\n" + "|---" * 6 + "|")
    for number in chosen:
        print(row(number), flush=True)
