"""Motifs tried a second by `ifcs.discover`."""

import argparse
import time

import ifcs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graph", nargs="?", default="baseball")
    parser.add_argument("type", nargs="?", default="player")
    arguments = parser.parse_args()
    graph = ifcs.load(arguments.graph)
    ifcs.discover(graph, arguments.type, max_vertices=3, against_chance=False)  # loads the kernels
    start = time.perf_counter()
    found = ifcs.discover(graph, arguments.type, against_chance=False)
    taken = time.perf_counter() - start
    print(f"{found.notes[0]} {taken:.1f} s: {found.tried / taken:.1f} a second, {len(found)} findings")


if __name__ == "__main__":
    main()
