"""Chebyshev collocation in NumPy. Reads linear systems x' = A x + B x(t - tau) as JSON, and prints times and roots."""
import json
import sys
import time

import numpy as np

job = json.load(sys.stdin)
count = job["nodes"]
nodes = (np.cos(np.pi * np.arange(count) / (count - 1)) - 1) / 2
weights = (-1.0) ** np.arange(count)
weights[[0, -1]] /= 2
slopes = weights[None] / weights[:, None] / (nodes[:, None] - nodes[None] + np.eye(count))
np.fill_diagonal(slopes, 0)
slopes -= np.diag(slopes.sum(axis=1))
systems = [(np.array(s["present"]), np.array(s["delayed"]), s["tau"]) for s in job["systems"]]
size = len(systems[0][0])


def solver(kept):
    """Keeps a history for the states in `kept`."""
    width = len(kept)
    template = np.zeros((size + width * (count - 1),) * 2)
    template[size:, size:] = np.kron(slopes[1:, 1:], np.eye(width))
    template[size:, kept] = np.kron(slopes[1:, :1], np.eye(width))

    def solve(present, delayed, tau):
        generator = present + delayed
        if tau > 0:
            generator = template / tau
            generator[:size, :size] = present
            generator[:size, -width:] = delayed[:, kept]
        roots = np.linalg.eigvals(generator)
        rightmost = roots[np.argmax(roots.real)]
        return {"re": rightmost.real, "im": abs(rightmost.imag), "unstableRoots": int((roots.real > 0).sum())}

    return solve


def measure(solve):
    seconds = []
    for _ in range(5):
        start = time.perf_counter()
        points = [solve(*system) for system in systems]
        seconds.append(time.perf_counter() - start)
    return {"milliseconds": 1000 * float(np.median(seconds)), "points": points}


delayed_states = np.flatnonzero(sum(abs(system[1]) for system in systems).sum(axis=0))
json.dump({"whole": measure(solver(np.arange(size))), "reduced": measure(solver(delayed_states))}, sys.stdout)
