"""Finds voles' fastest way to a given largest error on the test equation, and prints it as JSON.

Usage: voles_peer.py LAMBDA GAMMA TOLERANCE [METHOD INTERVALS]

Given the method and the intervals that an earlier call found, it only times those again.
"""

import json
import math
import statistics
import sys
import timeit
from collections.abc import Callable, Iterator

import numpy as np
import voles

LAMBDA, GAMMA, TOLERANCE = map(float, sys.argv[1:4])
END = 5.0

# A job solves on a mesh that is already set up, and gives the points and the values there.
Job = Callable[[], tuple[np.ndarray, np.ndarray]]
Method = Callable[[int], Job]


def error(job: Job) -> float:
    x, w = job()
    exact = sum(np.exp(m * x) for m in np.roots([1, -LAMBDA, -GAMMA])).real
    return float(np.max(np.abs(w - exact)))


def sampled(divisions: int, choices: list[int], quadrature: str) -> Method:
    """The solver for arrays, judged at its mesh points only, where it is most accurate."""
    stride = divisions**2 if quadrature == "collocation" else divisions

    def on_mesh(intervals: int) -> Job:
        x = np.linspace(0, END, intervals * stride + 1)
        kernel, a, g = (np.full_like(x, value) for value in (GAMMA, LAMBDA, -LAMBDA))
        settings = dict(coll_divs=divisions, coll_choices=choices, quadrature=quadrature, show_warnings=False)
        data = dict(kernel_values=kernel, a_values=a, g_values=g, soln_init_value=2.0, time_step=x[1])
        return lambda: (x[::stride], voles.solve_VIDE(**data, **settings)[::stride])

    return on_mesh


def graded(count: int, grading: int) -> Method:
    """The solver for functions, with Radau nodes on a mesh that crowds towards the start."""
    nodes = voles.radau_iia_nodes(count)
    kernel, a, g = (lambda t, value=value: value + 0 * t for value in (GAMMA, LAMBDA, -LAMBDA))

    def on_mesh(intervals: int) -> Job:
        mesh = END * np.linspace(0, 1, intervals + 1) ** grading
        data = dict(kernel=kernel, a=a, g=g, soln_init_value=2.0, mesh_breakpoints=mesh, coll_nodes=nodes)
        return lambda: (mesh[1:], voles.function_solve_VIDE(**data, show_warnings=False)[:, -1])

    return on_mesh


def methods() -> Iterator[tuple[str, Method, int]]:
    """Each with a description, and the most intervals that are worth trying."""
    for divisions, choices in voles.fast_coll_settings_VIDE:
        if len(choices) >= 3:
            for quadrature in ("collocation", "product"):
                yield f"{quadrature}, nodes {choices} of {divisions}", sampled(divisions, choices, quadrature), 3000
    for count in (4, 5, 6, 8):
        for grading in (1, 2, 3, 4):
            yield f"{count} Radau nodes, grading {grading}", graded(count, grading), 40


def fewest_intervals(method: Method, most: int) -> int | None:
    def is_enough(intervals: int) -> bool:
        try:
            return error(method(intervals)) <= TOLERANCE
        except (ValueError, NotImplementedError, np.linalg.LinAlgError):
            return False

    low, high = 3, 4
    while not is_enough(high):
        low, high = high, 2 * high
        if low > most:
            return None
    while high - low > max(1, high // 30):
        middle = (low + high) // 2
        low, high = (low, middle) if is_enough(middle) else (middle, high)
    return high


def milliseconds(job: Job, rounds: int) -> float:
    count = math.ceil(0.02 / timeit.timeit(job, number=1))
    return 1e3 * statistics.median(timeit.repeat(job, number=count, repeat=rounds)) / count


def fastest_settings() -> tuple[str, int]:
    found = []
    for name, method, most in methods():
        if intervals := fewest_intervals(method, most):
            found.append((milliseconds(method(intervals), 3), name, intervals))
    _, name, intervals = min(found)
    return name, intervals


def main() -> None:
    np.seterr(all="ignore")
    name, intervals = (sys.argv[4], int(sys.argv[5])) if sys.argv[4:] else fastest_settings()
    job = next(method for other, method, _ in methods() if other == name)(intervals)
    result = {"method": name, "intervals": intervals, "milliseconds": milliseconds(job, 9), "error": error(job)}
    print(json.dumps(result))


main()
