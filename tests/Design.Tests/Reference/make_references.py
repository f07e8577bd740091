#!/usr/bin/env python3
"""Writes the JSON files beside it, which ReferenceTests compares with the library. Needs NumPy and SciPy.

It takes other roads than the library does. Moments are sums over atoms, Riccati equations go to SciPy's Schur method,
cost and risk come from one Lyapunov equation for the plant and its filter together, and a horizon's totals from
every branch of its scenario tree.
"""
import itertools
import json
import pathlib
from dataclasses import dataclass, replace

import numpy as np
from scipy import linalg, optimize, signal


@dataclass
class Problem:
    """x⁺ = Ax + Bu + w, where w is one row of `atoms`; y = Cx + noise, unless the state is measured."""

    a: np.ndarray
    b: np.ndarray
    q: np.ndarray
    r: np.ndarray
    atoms: np.ndarray
    chances: np.ndarray
    c: np.ndarray = None
    noise: np.ndarray = None


def mixture(*parts):
    """Atoms with the first five moments of a mixture of Gaussians, each given as (weight, mean, variance)."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(3)
    return [(mean + node * variance**0.5, share * weight / weights.sum())
            for share, mean, variance in parts for node, weight in zip(nodes, weights)]


def independent(g, *channels):
    """The atoms and chances of w = Gd, for independent channels of d."""
    outcomes = np.array(list(itertools.product(*channels)))
    return outcomes[:, :, 0] @ g.T, outcomes[:, :, 1].prod(axis=1)


def moments(problem, qc):
    mean = problem.chances @ problem.atoms
    d = problem.atoms - mean
    w, penalty = (d.T * problem.chances) @ d, np.einsum("ki,ij,kj->k", d, qc, d)
    return mean, w, (problem.chances * penalty) @ d, problem.chances @ (penalty - np.trace(w @ qc)) ** 2


def lqr(a, b, q, r):
    v = linalg.solve_discrete_are(a, b, (q + q.T) / 2, r)
    return v, -np.linalg.solve(b.T @ v @ b + r, b.T @ v @ a)


def radius(matrix):
    return abs(linalg.eigvals(matrix)).max()


def steady_state(problem, mu):
    a, b, q, r, c = problem.a, problem.b, problem.q, problem.r, problem.c
    n, (mean, w, m3, m4) = len(a), moments(problem, q)
    p, one, zero = 4 * q @ w @ q, np.eye(n), np.zeros((n, n))
    v, k = lqr(a, b, q + mu * p, r)
    f, response = a + b @ k, -np.linalg.solve(b.T @ v @ b + r, b.T)
    l = 2 * mu * response @ np.linalg.solve(one - f.T, q) @ m3
    h = response @ (v + np.linalg.solve(one - f.T, f.T @ v)) @ mean
    x = np.linalg.solve(one - f, b @ (l + h) + mean)
    u = k @ x + l + h

    # The loop's state is x and the estimate's error e, so that u = K(x − e) + l + h.
    found, kept, jitter = {}, zero, zero
    if c is not None:
        prior = linalg.solve_discrete_are(a.T, c.T, w, problem.noise)
        found["L"] = gain = prior @ c.T @ np.linalg.inv(c @ prior @ c.T + problem.noise)
        kept, jitter = one - gain @ c, gain @ problem.noise @ gain.T
    loop, entry = np.block([[f, -b @ k], [zero, kept @ a]]), np.vstack([one, kept])
    joint = linalg.solve_discrete_lyapunov(loop, entry @ w @ entry.T + linalg.block_diag(zero, jitter))
    sigma, feedback = joint[:n, :n], np.hstack([k, -k])
    return found | {
        "mu": mu, "K": k, "l": l, "h": h, "V": v, "stateMean": x, "spectralRadius": radius(loop),
        "cost": np.trace(q @ sigma) + np.trace(r @ feedback @ joint @ feedback.T) + x @ q @ x + u @ r @ u,
        "risk": np.trace(p @ (sigma - w)) + x @ p @ x + 4 * x @ q @ m3 + m4,
        "moments": {"mean": mean, "W": w, "M3": m3, "m4": m4},
    }


def within_budget(problem, ratio):
    budget = ratio * steady_state(problem, 0)["risk"]
    exponent = optimize.brentq(lambda e: steady_state(problem, np.exp(e))["risk"] - budget, -20, 5, xtol=1e-14)
    return steady_state(problem, np.exp(exponent))


def horizon(problem, qc, mu, steps, start):
    a, b, q, r, chances = problem.a, problem.b, problem.q, problem.r, problem.chances
    mean, w, m3, _ = moments(problem, qc)
    weight = q + 4 * mu * qc @ w @ qc
    v, s, t, stages = weight, qc, 0 * q, []
    for _ in range(steps):
        response = -np.linalg.solve(b.T @ v @ b + r, b.T)
        stages.insert(0, {"K": response @ v @ a, "l": 2 * mu * response @ s @ m3, "h": response @ (v + t) @ mean})
        f = a + b @ stages[0]["K"]
        v, s, t = weight + a.T @ v @ f, qc + f.T @ s, f.T @ (v + t)

    def to_come(x, laws):
        if not laws:
            return np.array([x @ q @ x, 0])
        u = laws[0]["K"] @ x + laws[0]["l"] + laws[0]["h"]
        branches = a @ x + b @ u + problem.atoms
        penalty = np.einsum("ki,ij,kj->k", branches, qc, branches)
        now = [x @ q @ x + u @ r @ u, chances @ (penalty - chances @ penalty) ** 2]
        return now + chances @ [to_come(branch, laws[1:]) for branch in branches]

    cost, risk = to_come(np.array(start), stages)
    return {"stages": stages, "cost": cost, "risk": risk}


def paper():
    a, b = np.kron(np.eye(2), [[1, 0.5], [0, 1]]), np.kron(np.eye(2), [[0.125], [0.5]])
    wind = independent(b, mixture((0.8, 30, 30), (0.2, 80, 60)), mixture((1, 0, 5)))
    return Problem(a, b, np.diag([1, 0.1, 2, 0.1]), np.eye(2), *wind)


def skewed():
    matrices = [[1.1, 0.3], [-0.2, 0.8]], [[0.2], [1]], [[2, 0.5], [0.5, 1]], [[0.7]]
    return Problem(*map(np.array, (*matrices, [[0, 0.1], [3, -1], [-0.5, 0.4]], [0.6, 0.1, 0.3])))


def pendulum():
    """A pendulum on a cart, sampled at 50 Hz, with two sensors and its input one sample late."""
    a, b = np.array([[0, 1, 0, 0], [0, -0.2, -3, 0], [0, 0, 0, 1], [0, 0.4, 30, 0]]), np.array([[0], [2], [0], [-4]])
    a, b, c, _, _ = signal.cont2discrete((a, b, np.eye(4)[[0, 2]], np.zeros((2, 1))), 0.02)
    pushes = independent(np.vstack([b, 0]), mixture((0.9, 0, 0.1), (0.1, 3, 1)))
    delayed = Problem(np.block([[a, b], [np.zeros((1, 5))]]), np.eye(5)[:, 4:], np.diag([10, 1, 50, 1, 0]),
                      np.array([[0.1]]), *pushes)
    found = steady_state(replace(delayed, c=np.pad(c, [(0, 0), (0, 1)]), noise=np.diag([1e-6, 4e-6])), mu=2)
    plant = {key: value[(slice(4),) * value.ndim] for key, value in found["moments"].items()}
    return found | {"stateMean": found["stateMean"][:4], "moments": plant}


def random_plants():
    random = np.random.default_rng(1)
    for n, m in (1, 1), (2, 3), (3, 1), (5, 2), (8, 3):
        a, b, seen, paid = (random.integers(-99, 100, size) / 64 for size in [(n, n), (n, m), (n, n), (m + 1, m)])
        v, k = lqr(a, b, seen.T @ seen, paid.T @ paid)
        yield {"A": a, "B": b, "Q": seen.T @ seen, "R": paid.T @ paid, "V": v, "K": k,
               "spectralRadius": radius(a + b @ k)}


REFERENCES = {
    "paper": steady_state(paper(), mu=1),
    "paper-budget": within_budget(paper(), ratio=0.25),
    "skewed": steady_state(skewed(), mu=0.3),
    "skewed-horizon": horizon(skewed(), np.array([[1, 0.2], [0.2, 0.3]]), mu=0.3, steps=4, start=[1, -2]),
    "pendulum": pendulum(),
    "riccati": list(random_plants()),
}
for name, values in REFERENCES.items():
    text = json.dumps(values, default=np.ndarray.tolist).replace(', "', ',\n "')
    pathlib.Path(__file__).with_name(name + ".json").write_text(text + "\n")
