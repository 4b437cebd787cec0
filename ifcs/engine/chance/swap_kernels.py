"""Compiled double edge swaps: a→b and c→d become a→d and c→b, unless that makes a loop or a pair that is tied already.

Each tied pair is a row of `slots`, and the pairs of one class are a run of rows. `buckets` is a hash table of the
pairs, chained through the column NEXT, so a look-up costs the same beside a hub as beside a leaf. Every move is as
likely as its reverse and a refused one counts as a step, so the shuffles that can be reached become equally likely.
"""

from ifcs.engine.runtime.kernel import Array, lean_helper, lean_kernel, widened

# A *stub* is one end of one of the real graph's pairs. It stays with its vertex, in whichever slot that end goes to.
TAIL, HEAD, TAIL_STUB, HEAD_STUB, NEXT = range(5)
NO_SLOT = -1


@lean_helper
def _bucket(buckets: Array, one: int, other: int) -> int:
    """The same for both orders of the two vertices. The number of buckets is a power of two."""
    mixed = (widened(min(one, other)) * 0x5851F42D + max(one, other)) * 0x2545F4914F6CDD1D
    return (mixed >> 32) & (len(buckets) - 1)


@lean_helper
def _slot_of(slots: Array, buckets: Array, one: int, other: int) -> int:
    slot = widened(buckets[_bucket(buckets, one, other)])
    while slot != NO_SLOT:
        tail, head = slots[slot, TAIL], slots[slot, HEAD]
        if (tail == one and head == other) or (tail == other and head == one):
            break
        slot = widened(slots[slot, NEXT])
    return slot


@lean_helper
def _link(slots: Array, buckets: Array, slot: int) -> None:
    bucket = _bucket(buckets, slots[slot, TAIL], slots[slot, HEAD])
    slots[slot, NEXT], buckets[bucket] = buckets[bucket], slot


@lean_helper
def _move(slots: Array, buckets: Array, slot: int, end: int, vertex: int, stub: int) -> None:
    """Put a vertex and its stub at one end of a pair."""
    bucket = _bucket(buckets, slots[slot, TAIL], slots[slot, HEAD])
    before = buckets[bucket]
    if before == slot:
        buckets[bucket] = slots[slot, NEXT]
    else:
        while slots[before, NEXT] != slot:
            before = slots[before, NEXT]
        slots[before, NEXT] = slots[slot, NEXT]
    slots[slot, end], slots[slot, TAIL_STUB + end] = vertex, stub
    _link(slots, buckets, slot)


@lean_kernel
def link_all(slots: Array, buckets: Array) -> None:
    """Enter every pair in `buckets`, which holds only NO_SLOT."""
    for slot in range(len(slots)):
        _link(slots, buckets, slot)


@lean_kernel
def swap(slots: Array, buckets: Array, starts: Array, is_symmetric: Array, step: int, draws: Array) -> None:
    """Offer each pair in turn a swap with a random one of its class, from step number `step` of the round.

    `starts` (classes + 1) bounds the classes. In one that `is_symmetric`, the two ends of a pair are alike.
    `draws` has a number in [0, 1) for each step.
    """
    own, group = step % len(slots), 0
    for draw in draws:
        if own == len(slots):
            own = group = 0
        while own >= starts[group + 1]:
            group += 1
        first, last = starts[group], starts[group + 1]
        choice = int(draw * 2 * (last - first))
        other, end = first + (choice >> 1), choice & 1 if is_symmetric[group] else HEAD
        a, b, c, d = slots[own, TAIL], slots[own, HEAD], slots[other, 1 - end], slots[other, end]
        b_stub, d_stub = slots[own, HEAD_STUB], slots[other, TAIL_STUB + end]
        if b == c and not is_symmetric[group]:
            # No chain of swaps turns the cycle a→b→d→a round, so that is a move of its own.
            third = _slot_of(slots, buckets, d, a)
            if first <= third < last and slots[third, TAIL] == d:
                _move(slots, buckets, other, end, a, slots[third, HEAD_STUB])
                _move(slots, buckets, third, end, b, b_stub)
                _move(slots, buckets, own, end, d, d_stub)
        elif a != d and c != b and _slot_of(slots, buckets, a, d) == _slot_of(slots, buckets, c, b) == NO_SLOT:
            _move(slots, buckets, own, widened(HEAD), d, d_stub)
            _move(slots, buckets, other, end, b, b_stub)
        own += 1
