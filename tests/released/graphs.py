"""Reachability, for the graphs of includes and of linked targets."""

from collections.abc import Mapping


def reachable(edges: Mapping[str, set[str]], start: str) -> set[str]:
    """Includes `start` itself."""
    seen = {start}
    waiting = [start]
    while waiting:
        fresh = edges.get(waiting.pop(), set()) - seen
        seen |= fresh
        waiting += fresh
    return seen
