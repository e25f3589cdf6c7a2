#!/usr/bin/env python3
"""Bids for one home and prints each award as a JSON line. Reads its key from COMMONWATT_KEY. See docs/protocol.md."""
import argparse
import http.client
import json
import os
import random
import sys
import time


def own(home, s, a):
    """What the home would share at the price s if it had no retailer and paid no charges."""
    x = (s - home.b - home.c * home.demand) / (home.c + a)
    return min(max(x, home.min - home.demand), home.max - home.demand)


def on_terms(home, s, a, terms):
    """On its own prices the home sells only what it makes, and buys only what it uses."""
    earned, paid = s - terms["chargeOnSold"], s + terms["chargeOnBought"]
    sold, bought = own(home, earned, a), own(home, paid, a)
    if "tariff" in terms:
        sold = min(sold, (earned - terms["tariff"]["sellPrice"]) / a)
        bought = max(bought, (paid - terms["tariff"]["buyPrice"]) / a)
    return max(sold, 0) + min(bought, 0)


def response(home, s, a, quote):
    """The kW that the home shares if the sharing price ends at s."""
    x = own(home, s, a)
    if "terms" in quote:
        x = on_terms(home, s, a, quote["terms"][home.prosumer])
    elif "utility" in quote:
        x = min(max(x, (s - quote["utility"]["buyPrice"]) / a), (s - quote["utility"]["sellPrice"]) / a)
    cap = quote.get("maxShareKw", {}).get(home.prosumer, float("inf"))
    return min(max(x, -cap), cap)


def bid(home, quote):
    a = quote["elasticity"]
    if "averaging" not in quote:
        return [response(home, s, a, quote) for s in quote["prices"]]
    rho, previous = quote["averaging"]["rho"], quote["averaging"]["previousKw"][home.prosumer]
    return [previous + rho * (response(home, s + a * previous, 2 * a, quote) - previous) for s in quote["prices"]]


def poll(node, key, body):
    scheme, _, host = node.rstrip("/").partition("://")  # http.client follows no redirect, so the key stays here
    connection = (http.client.HTTPConnection if scheme == "http" else http.client.HTTPSConnection)(host, timeout=60)
    connection.request("POST", "/api/v1/bids", json.dumps(body),
                       {"Authorization": f"Bearer {key}", "Content-Type": "application/json", "Connection": "close"})
    with connection.getresponse() as answer:
        return answer.status, answer.headers.get("Retry-After", ""), answer.read()


def run(home, key):
    node, nodes, state, bids, pause = home.node, [home.node], {"prosumers": [home.prosumer]}, {}, 0.1
    while True:
        try:
            status, retry_after, text = poll(node, key, {**state, **bids})
            message = json.loads(text) if status == 200 else {}
        except (OSError, ValueError, http.client.HTTPException) as error:
            status, retry_after, text, message = 0, "", error, {}
        kind = message.get("type")
        nodes = [n for n in message.get("nodes", []) if n.startswith("https:") or node.startswith("http:")] or nodes
        if status != 200:
            print(f"{node}: {status or 'no answer'}: {text}", file=sys.stderr)
        if kind == "moved":
            node = nodes[0]
        elif status in (0, 401, 429) or status >= 500:  # keep the bids: a repeat is harmless
            node = nodes[(nodes.index(node) + 1) % len(nodes)] if node in nodes else nodes[0]
        else:  # the bids were taken or refused
            bids = {}
        if kind == "quote":
            bids = {"quote": message["quote"]["id"], "bids": {home.prosumer: bid(home, message["quote"])}}
            if "terms" in message["quote"]:
                bids["onTerms"] = True
        elif kind == "award":
            print(json.dumps(message["award"]), flush=True)
            state["seenClearing"] = message["award"]["outcome"]["clearing"]
        if kind in ("quote", "award", "idle") or status in (409, 422):
            pause = 0.1
        else:
            time.sleep(int(retry_after) if retry_after.isdigit() else pause * random.uniform(0.5, 1))
            pause = min(2 * pause, 5)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("node", help="the node's address, such as https://node.example")
    parser.add_argument("prosumer", help="the home's id")
    for name, meaning in [("demand", "demand, kW"), ("min", "least generation, kW"), ("max", "most generation, kW"),
                          ("b", "b in the hourly cost c/2*p^2 + b*p"), ("c", "c in that cost")]:
        parser.add_argument(f"--{name}", type=float, default=0.0, help=f"{meaning} (default 0)")
    run(parser.parse_args(), os.environ.get("COMMONWATT_KEY") or sys.exit("Set COMMONWATT_KEY to the agent's key."))
