"""The Debian package and the tarball work on their own, outside the checkout."""

import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="module")
def packages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("packages")
    return subprocess.check_output([ROOT / "tools/package", folder], text=True).splitlines()


@pytest.fixture(scope="module", params=["deb", "tarball"])
def prefix(request, packages, tmp_path_factory):
    deb, tarball = packages
    folder = tmp_path_factory.mktemp("installed") / "a place"
    folder.mkdir()
    unpack = {"deb": ["dpkg-deb", "-x", deb, folder], "tarball": ["tar", "-xf", tarball]}
    subprocess.run(unpack[request.param], cwd=folder, check=True)
    (prefix,) = folder.iterdir()
    return prefix


def run(prefix, *arguments):
    environment = {name: value for name, value in os.environ.items() if "DEXSPEC" not in name}
    command = [prefix / "bin/dexspec", *arguments]
    return subprocess.check_output(command, cwd=prefix.parent, env=environment, text=True)


def test_runs_a_recording(prefix):
    assert "PASS" in run(prefix, "run", prefix / "share/dexspec/examples/spot-auction.jsonl")


def test_conforms_on_the_built_in_suite(prefix):
    assert "accounts" in run(prefix, "conform", "--against", "engine", "--area", "accounts")


def test_proves(prefix):
    assert "proved" in run(prefix, "prove", "funding_is_capped")


def test_holds_the_suite_the_adapter_and_the_help(prefix):
    share = prefix / "share"
    traces = "conformance/*/*.jsonl*"
    assert len(list((share / "dexspec").glob(traces))) == len(list(ROOT.glob(traces)))
    assert (share / "dexspec/adapters/injectived/__main__.py").is_file()
    assert b".TH DEXSPEC" in subprocess.check_output(["zcat", share / "man/man1/dexspec.1.gz"])
    completion = ["bash", "-c", 'source "$0" && complete -p dexspec']
    subprocess.run([*completion, share / "bash-completion/completions/dexspec"], check=True)


def test_the_package_names_its_libraries(packages):
    depends = subprocess.check_output(["dpkg-deb", "--field", packages[0], "Depends"], text=True)
    assert "libz3" in depends and "libsimdjson" in depends
