"""Solves the market's equivalent convex problem centrally, with CVXOPT and a sparse factorisation.

central_qp.py MARKET.json RUNS prints "seconds cost" for each run. Only the solve is timed.
"""
import json
import sys
import time

from cvxopt import matrix, solvers, spdiag, spmatrix


def sparse(entries, rows, columns):
    row, column, value = zip(*entries)
    return spmatrix(value, row, column, (rows, columns))


def main(path, runs):
    with open(path, encoding="utf-8") as file:
        market = json.load(file)
    homes, a, limits = market["prosumers"], market["elasticities"], market["limits"]
    buy, sell = market["utility"]["buyPrice"], market["utility"]["sellPrice"]
    n, m = len(homes), len(a)
    # Variables: generation, purchase and share of each prosumer, then each export. Sales follow from the balance.
    p, u, x, y, size = 0, n, 2 * n, 3 * n, 3 * n + m
    quadratic = [h["costQuadratic"] for h in homes] + [0.0] * n + [a[i] for i in market["communities"]] + a
    linear = [h["costLinear"] - sell for h in homes] + [buy - sell] * n + [sell] * n + [0.0] * m
    g, bounds = [], []
    for j, h in enumerate(homes):
        g += [(4 * j, p + j, 1.0), (4 * j + 1, p + j, -1.0), (4 * j + 2, u + j, -1.0)]
        g += [(4 * j + 3, p + j, -1.0), (4 * j + 3, u + j, -1.0), (4 * j + 3, x + j, 1.0)]
        bounds += [h["maxGenerationKw"], -h["minGenerationKw"], 0.0, -h["demandKw"]]
    for limit in limits:
        for sign in (1, -1):
            g += [(len(bounds), y + i, sign * f) for i, f in enumerate(limit["factors"]) if f]
            bounds.append(limit["limitKw"])
    sums = [(i, x + j, -1.0) for j, i in enumerate(market["communities"])]
    sums += [(row, y + i, 1.0) for i in range(m) for row in (i, m)]
    problem = (spdiag(quadratic), matrix(linear), sparse(g, len(bounds), size), matrix(bounds),
               sparse(sums, m + 1, size), matrix(0.0, (m + 1, 1)))
    for _ in range(runs):
        start = time.perf_counter()
        z = solvers.qp(*problem, options={"show_progress": False})["x"]
        seconds = time.perf_counter() - start
        print(seconds, sum((h["costQuadratic"] / 2 * z[p + j] + h["costLinear"]) * z[p + j] + buy * z[u + j]
                           - sell * (z[p + j] + z[u + j] - z[x + j] - h["demandKw"]) for j, h in enumerate(homes)))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
