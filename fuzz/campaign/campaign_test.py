"""`gen`, `shrink` and `campaign`, as a user runs them."""

import json
import os
import resource
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
WRONG_FEES = shlex.join([sys.executable, str(HERE / "wrong_fee_adapter.py")])
SMALL = ["--against", "engine", "--seeds", "1..24", "--blocks", "20"]
LATER_FORK = ["--rules", "injective-1.20", "--chain", "prefix=byb,denom=ubyb"]


def report(folder):
    return json.loads((folder / "report.json").read_text())


def journal(folder):
    path = folder / "journal.jsonl"
    return path.read_text().splitlines() if path.exists() else []


def messages(path):
    blocks = [json.loads(line) for line in path.read_text().splitlines()[1:]]
    return sum(len(tx) for block in blocks for tx in block["txs"])


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


@pytest.fixture(scope="module")
def baseline(dexspec, tmp_path_factory):
    folder = tmp_path_factory.mktemp("baseline")
    done = dexspec("campaign", *SMALL, "--jobs", 1, "--out", folder)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "rules reached" in done.stdout and "no findings" in done.stdout
    assert report(folder)["traces"] == 24
    return report(folder)


@pytest.mark.parametrize(
    "options", [[], ["--generator", "unconstrained", "--rules", "documents"], LATER_FORK]
)
def test_gen_writes_a_filled_trace_that_its_own_about_repeats(dexspec, options):
    trace = dexspec("gen", "--seed", 4, "--blocks", 12, *options).stdout
    lines = [json.loads(line) for line in trace.splitlines()]
    assert len(lines) == 13 and all("expect" in line for line in lines)
    assert dexspec("run", "-", input=trace).returncode == 0
    assert dexspec(*lines[0]["about"].split()[1:]).stdout == trace
    assert dexspec("gen", "--seed", 5, "--blocks", 12, *options).stdout != trace


def test_shrink_cuts_a_wrong_fee_down_to_a_few_messages(dexspec, tmp_path):
    long, short = tmp_path / "long.jsonl", tmp_path / "short.jsonl"
    dexspec("gen", "--seed", 1, "--blocks", 60, "--focus", "spot", "-o", long)
    done = dexspec("shrink", long, "--against", WRONG_FEES, "-o", short, "--json")
    assert done.returncode == 0, done.stderr
    assert "fee" in json.loads(done.stdout)["cause"]
    assert messages(long) > 100 and messages(short) <= 6
    assert dexspec("run", short).returncode == 0
    assert dexspec("conform", "--against", WRONG_FEES, short).returncode == 1


def test_shrink_keeps_a_violated_invariant(dexspec, tmp_path):
    trace, short = "conformance/faults/matching-one-sided-fill-under-cap.jsonl.gz", tmp_path / "s"
    refused = dexspec("shrink", trace, "-o", short)
    assert refused.returncode == 2 and "--strict" in refused.stderr and not short.exists()
    assert dexspec("shrink", trace, "--strict", "-o", short).returncode == 0
    assert "one_sided_fill" in dexspec("run", "--strict", short).stdout


def test_two_jobs_give_the_same_result(dexspec, baseline, tmp_path):
    assert dexspec("campaign", *SMALL, "--jobs", 2, "--out", tmp_path).returncode == 0
    assert report(tmp_path) == baseline


def test_a_killed_campaign_resumes_with_nothing_lost_or_counted_twice(dexspec, baseline, tmp_path):
    command = [os.environ["DEXSPEC"], "campaign", *SMALL, "--jobs", "2", "--out", tmp_path]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as running:
        wait_until(lambda: len(journal(tmp_path)) >= 2)
        running.send_signal(signal.SIGSTOP)
        second = dexspec(*command[1:])
        running.kill()
    assert second.returncode == 2 and "another campaign" in second.stderr
    assert len(journal(tmp_path)) < 24
    with (tmp_path / "journal.jsonl").open("a") as file:
        file.write('{"seed":24,"generator":"gui')
    assert dexspec(*command[1:]).returncode == 0
    assert report(tmp_path) == baseline
    assert sorted(json.loads(line)["seed"] for line in journal(tmp_path)) == list(range(1, 25))


def test_a_full_disk_is_a_clear_error_and_loses_nothing(dexspec, baseline, tmp_path):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (4500, 4500))

    full = dexspec("campaign", *SMALL, "--out", tmp_path, preexec_fn=limit_files)
    assert full.returncode == 2 and "journal.jsonl: cannot be written" in full.stderr
    assert dexspec("campaign", *SMALL, "--out", tmp_path).returncode == 0
    assert report(tmp_path) == baseline


def test_shards_merge_to_the_same_result_and_a_missing_one_fails(dexspec, baseline, tmp_path):
    shards = [tmp_path / str(index) for index in (1, 2, 3)]
    for shard in shards:
        dexspec("campaign", *SMALL, "--shard", f"{shard.name}/3", "--out", shard)
    partial = dexspec("campaign", "--merge", *shards[:2], "--out", tmp_path / "all")
    assert partial.returncode == 1 and "seeds not run: 8" in partial.stdout
    assert dexspec("campaign", "--merge", *shards, "--out", tmp_path / "all").returncode == 0
    assert report(tmp_path / "all") == baseline


def test_time_ends_a_campaign_early(dexspec):
    done = dexspec(
        "campaign",
        "--against",
        "ref",
        "--seeds",
        "1..999999999",
        "--blocks",
        5,
        "--time",
        "1s",
        "--json",
    )
    result = json.loads(done.stdout)
    assert done.returncode == 0 and result["traces"] > 0
    assert result["traces"] + result["seeds_not_run"] == 999999999


def test_findings_are_grouped_shrunk_and_kept_by_a_merge(dexspec, tmp_path):
    options = ["--seeds", "1..4", "--blocks", 20, "--focus", "spot", "--generator", "guided"]
    done = dexspec("campaign", "--against", WRONG_FEES, *options, "--out", tmp_path / "a", "--json")
    (finding,) = json.loads(done.stdout)["findings"]
    assert done.returncode == 1 and len(finding["seeds"]) > 1
    assert messages(Path(finding["trace"])) <= 6
    assert finding["reproduce"] in Path(finding["trace"]).with_suffix(".txt").read_text()
    assert dexspec(*shlex.split(finding["reproduce"])[1:]).returncode == 1
    assert dexspec("campaign", "--merge", tmp_path / "a", "--out", tmp_path / "b").returncode == 1
    assert report(tmp_path / "b") == report(tmp_path / "a")


def test_an_adapter_that_supports_nothing_or_dies_does_not_pass(dexspec, tmp_path):
    refusing = """while read -r line; do echo '{"unsupported": "not yet"}'; done"""
    options = ["--seeds", "1..2", "--blocks", 2]
    skipped = dexspec("campaign", "--against", refusing, *options)
    assert skipped.returncode == 1 and "SKIPPED 2 traces" in skipped.stdout
    dead = dexspec("campaign", "--against", "echo oops >&2", *options, "--out", tmp_path)
    assert (
        dead.returncode == 1 and "breakdown of the adapter" in dead.stdout and "oops" in dead.stdout
    )


def test_skips_may_be_allowed_once_the_adapter_has_run_something(dexspec):
    serve = shlex.join([os.environ["DEXSPEC"], "serve"])
    tiring = f"""{serve} | sed -u '6s/.*/{{"unsupported": "tired"}}/'"""
    options = ["campaign", "--against", tiring, "--seeds", 1, "--blocks", 9]
    assert dexspec(*options).returncode == 1
    done = dexspec(*options, "--allow-skips")
    assert done.returncode == 0 and "seed 1 at block 6" in done.stdout


def test_a_folder_of_other_files_or_settings_is_left_alone(dexspec, tmp_path):
    (tmp_path / "report.json").write_text("mine")
    tiny = ["campaign", "--against", "ref", "--seeds", 1, "--blocks"]
    assert dexspec(*tiny, 1, "--out", tmp_path).returncode == 2
    assert (tmp_path / "report.json").read_text() == "mine"
    assert dexspec(*tiny, 1, "--out", tmp_path / "run").returncode == 0
    assert '--blocks "1", not "2"' in dexspec(*tiny, 2, "--out", tmp_path / "run").stderr
    (tmp_path / "run" / "journal.jsonl").write_text('{"seed": "x"}\n')
    assert "journal.jsonl:1: seed" in dexspec(*tiny, 1, "--out", tmp_path / "run").stderr


@pytest.mark.parametrize(
    "options",
    [
        ["--seeds", "9..1"],
        ["--seeds", "1..x"],
        ["--shard", "4/3"],
        ["--shard", "0/0"],
        ["--time", "soon"],
    ],
)
def test_bad_options_are_named(dexspec, options):
    seeds = [] if "--seeds" in options else ["--seeds", "1..2"]
    done = dexspec("campaign", "--against", "ref", *seeds, *options)
    assert done.returncode == 2 and options[0] in done.stderr


def test_a_folder_and_its_findings_keep_the_chain(dexspec, tmp_path):
    seeds = ["--against", WRONG_FEES, "--seeds", 1, "--blocks", 20, "--focus", "spot"]
    seeds += ["--shrink-time", 2, "--out", tmp_path]
    done = dexspec("campaign", *seeds, *LATER_FORK, "--json")
    (finding,) = json.loads(done.stdout)["findings"]
    header = json.loads(Path(finding["trace"]).read_text().splitlines()[0])
    assert header["chain"] == report(tmp_path)["plan"]["chain"]
    assert header["chain"] == {"prefix": "byb", "denom": "ubyb"}
    assert header["about"].endswith(" ".join(LATER_FORK))
    assert dexspec("run", finding["trace"]).returncode == 0
    assert dexspec(*shlex.split(finding["reproduce"])[1:]).returncode == 1
    other = dexspec("campaign", *seeds, *LATER_FORK[:2])
    assert other.returncode == 2 and "--chain" in other.stderr


def test_coverage_counts_only_the_rules_of_the_rule_set(dexspec):
    def missed(rules):
        options = ["--against", "ref", "--seeds", 1, "--blocks", 0, "--rules", rules, "--json"]
        return set(json.loads(dexspec("campaign", *options).stdout)["rules"]["never_reached"])

    first, last = missed("injective-1.17"), missed("injective-1.20")
    assert {"liquidation.batch", "liquidation.direct-offset"} <= last - first
    assert first - last == {
        "liquidation.offset",
        "liquidation.offset-book",
        "oracle.band",
        "oracle.chainlink",
    }


@pytest.mark.parametrize("command", [["gen", "--seed", 1], ["campaign", *SMALL]])
def test_a_later_message_needs_its_rules(dexspec, command):
    done = dexspec(*command, "--messages", "MsgClaimVoucher")
    assert done.returncode == 2 and "only from injective-1.20" in done.stderr


def test_a_folder_of_format_1_opens(dexspec, tmp_path):
    done = dexspec("campaign", "--merge", HERE / "format-1", "--out", tmp_path, "--json")
    result = json.loads(done.stdout)
    assert result["traces"] == 3 and result["seeds_not_run"] == 0
    assert dexspec("run", result["findings"][0]["trace"]).returncode == 0


def test_dask_does_not_trust_stored_shards(tmp_path):
    distributed = pytest.importorskip("distributed")
    script, out = tmp_path / "adapter.sh", tmp_path / "out"
    with distributed.LocalCluster(
        n_workers=1, host="127.0.0.1", dashboard_address="127.0.0.1:0", protocol="tcp://"
    ) as cluster:
        driver = [sys.executable, HERE / "dask_campaign.py", "--shards", "3", "--out", out]
        driver += ["--scheduler", cluster.scheduler_address, "--dexspec", os.environ["DEXSPEC"]]
        driver += ["--against", f"sh {script}", "--seeds", "1..2", "--blocks", "3"]
        serve = shlex.join([os.environ["DEXSPEC"], "serve"])
        for text, status, set_aside in [(serve, 0, 0), (serve, 0, 0), ("exit 1", 1, 1)]:
            script.write_text(text)
            assert subprocess.run(driver, check=False).returncode == status
            assert len(list(out.glob("superseded-*"))) == set_aside


def test_dask_gives_the_same_result_when_a_worker_is_killed(baseline, tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")
    psutil = pytest.importorskip("psutil")
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    out = tmp_path / "out"
    cluster = distributed.LocalCluster(
        n_workers=0,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        processes=True,
        scheduler_kwargs={"dashboard": False},
    )
    worker = [sys.executable, "-m", "distributed.cli.dask_worker", cluster.scheduler_address]
    worker += [
        "--host",
        "127.0.0.1",
        "--nthreads",
        "1",
        "--no-nanny",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
    ]
    driver = [sys.executable, HERE / "dask_campaign.py", "--scheduler", cluster.scheduler_address]
    driver += ["--dexspec", os.environ["DEXSPEC"], "--shards", "8", "--out", out, *SMALL]
    processes = [subprocess.Popen(worker), subprocess.Popen(worker)]
    try:
        wait_until(lambda: len(cluster.scheduler.workers) == 2)
        processes.append(subprocess.Popen(driver))
        wait_until(psutil.Process(processes[0].pid).children)  # It is running a shard.
        processes[0].kill()
        assert processes[2].wait(timeout=300) == 0
        assert len(cluster.scheduler.workers) == 1
    finally:
        for process in processes:
            process.kill()
            process.wait()
        cluster.close()
    assert report(out / "merged") == baseline
