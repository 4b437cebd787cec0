import pytest

import ifcs
from tests.support.harness import free_port
from tests.support.mirror import mirror


@pytest.fixture
def download(ifcs_command, monkeypatch, tmp_path):
    def run(mode, address=None):
        with mirror() as own:
            monkeypatch.setenv("no_proxy", "127.0.0.1")
            monkeypatch.setenv("IFCS_MIRROR", f"{address or own}/{mode}")
            return ifcs_command("download", "imdb", "--to", tmp_path / "imdb")

    return run


def test_a_download_states_its_terms_and_is_saved_as_tables(download, tmp_path):
    ran = download("good")
    graph = ifcs.load(tmp_path / "imdb")
    assert (ran.status, dict(graph.types), graph.edge_count) == (0, {"movie": 1, "director": 1, "actor": 2}, 6)
    assert "No licence is stated" in ran.err
    assert "already in use" in download("good").err


@pytest.mark.parametrize(
    ("mode", "message"),
    [
        ("gone", "Not Found"),
        ("page", "did not send a zip"),
        ("cut", "broke off after 100"),
        ("vast", "larger than the limit"),
    ],
)
def test_a_failed_download_says_why_and_leaves_nothing(download, tmp_path, mode, message):
    ran = download(mode)
    assert (ran.status, list(tmp_path.iterdir())) == (2, [])
    assert message in ran.err


def test_no_server(download):
    assert "Could not download" in download("good", f"http://127.0.0.1:{free_port()}").err
