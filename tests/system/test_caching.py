import threading
from concurrent.futures import ThreadPoolExecutor

from ifcs.system.caching import cached_property, computed_once


def test_one_objects_slow_property_holds_up_no_other_objects():
    together, computed = threading.Barrier(2, timeout=10), []

    class Slow:
        @cached_property
        def value(self):
            computed.append(together.wait())
            return object()

    both = [Slow(), Slow()]
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(lambda each: each.value, both)) == [each.value for each in both]
    assert len(computed) == 2


def test_threads_that_ask_at_once_share_one_value_and_other_keys_do_not_wait():
    begun, may_end, computed = threading.Event(), threading.Event(), []

    @computed_once
    def load(name):
        computed.append(name)
        begun.set()
        return object() if name == "quick" or may_end.wait(10) else None

    with ThreadPoolExecutor(4) as pool:
        waiting = [pool.submit(load, "slow") for _ in range(4)]
        begun.wait()
        load("quick")
        may_end.set()
    assert (len({each.result() for each in waiting} - {None}), sorted(computed)) == (1, ["quick", "slow"])
