"""Containers, job schedulers, Windows, and other programs' readers."""

import io
import os
import shlex
from itertools import pairwise
from types import SimpleNamespace
from xml.etree import ElementTree

import networkx as nx
import psutil
import pytest

from ifcs.formats.writers.xml_graphs import Network, xml_file
from ifcs.model.control import Control
from ifcs.system import machine
from ifcs.system.shell import command_text

MIB = 1 << 20


@pytest.fixture
def confine(tmp_path, monkeypatch):
    monkeypatch.setattr(machine, "PROC", tmp_path)
    monkeypatch.setattr(machine, "CGROUPS", tmp_path)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(total=24_000 * MIB, available=21_000 * MIB))
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1, 4, 5}, raising=False)

    def write(files):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n")
        machine._memory_limits.cache_clear()

    yield write
    machine._memory_limits.cache_clear()


def version_2(folder):
    values = {"memory.max": 512 * MIB, "memory.current": 300 * MIB, "memory.stat": f"inactive_file {100 * MIB}"}
    return {f"{folder}/{name}": value for name, value in values.items()}


def version_1(folder):
    values = {"limit_in_bytes": 512 * MIB, "usage_in_bytes": 300 * MIB, "stat": f"total_inactive_file {100 * MIB}"}
    return {f"memory/{folder}/memory.{name}": value for name, value in values.items()}


@pytest.mark.parametrize(
    "files",
    [
        {"cgroup": "0::/"} | version_2("."),
        {"cgroup": "0::/jobs/mine", "jobs/mine/memory.max": "max"} | version_2("jobs"),
        {"cgroup": "5:cpu,cpuacct:/\n4:memory:/jobs/mine"} | version_1("jobs/mine"),
        {"cgroup": "4:memory:/docker/abc"} | version_1("."),
    ],
    ids=["v2", "v2 nested", "v1 nested", "v1 container"],
)
def test_a_memory_limit_is_seen(confine, files):
    confine(files)
    assert machine.spare_bytes() / MIB == pytest.approx(512 - 200 - 51.2)


@pytest.mark.parametrize(
    ("files", "cores"),
    [
        ({"cgroup": "0::/", "cpu.max": "max 100000"}, 4),
        ({"cgroup": "0::/job", "job/cpu.max": "150000 100000"}, 2),
        ({"cgroup": "3:cpu:/", "cpu/cpu.cfs_quota_us": 100000, "cpu/cpu.cfs_period_us": 100000}, 1),
        ({"cgroup": "3:cpu:/", "cpu/cpu.cfs_quota_us": -1, "cpu/cpu.cfs_period_us": 100000}, 4),
    ],
)
def test_cores_follow_affinity_and_quota(confine, files, cores):
    confine(files)
    assert machine.usable_cores() == cores


@pytest.mark.parametrize(
    ("word", "for_cmd"),
    [
        ("--motif", "--motif"),
        ("(a:x)-->(b:y)<--(c:x)", '"(a:x)-->(b:y)<--(c:x)"'),
        ('a.name = "A & B"', '"a.name = ""A & B"""'),
        ("100%PATH%", '"100"^%"PATH"^%""'),
        ("C:\\my data\\", '"C:\\my data\\\\"'),
    ],
)
def test_a_command_is_quoted_for_its_shell(word, for_cmd):
    assert command_text(["ifcs", word], for_windows=True) == f"ifcs {for_cmd}"
    assert shlex.split(command_text(["ifcs", word], for_windows=False)) == ["ifcs", word]


@pytest.mark.parametrize(("kind", "read"), [("gexf", nx.read_gexf), ("graphml", nx.read_graphml)])
def test_ids_that_differ_only_in_control_characters_stay_apart(kind, read):
    ids = ["a\x01", "a\x02", "a\\u0001", "a\ufffd", "a\t", "a\n", "a "]
    path = Network(ids, ids, {}, [(*ends, 1) for ends in pairwise(ids)])
    copy = read(io.BytesIO(xml_file(path, kind, Control())))
    assert (len(copy), copy.number_of_edges()) == (7, 6)


def test_a_gexf_graph_has_only_the_attributes_that_the_schema_allows():
    element = ElementTree.fromstring(xml_file(Network(["a"], ["a"], {}, []), "gexf", Control())).find("{*}graph")
    assert set(element.attrib) == {"defaultedgetype", "mode"}
