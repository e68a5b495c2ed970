"""Traces as people really bring them, the limits on input, and the safety of output files."""

import codecs
import gzip
import json
import os
import re
import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
CLEAN = (ROOT / "examples" / "spot-auction.jsonl").read_text().replace("Two sells", "Deux é 🙂")
CLEAN = CLEAN.replace("0.040600000000000000", "0.0406")
LINES = [json.loads(line) for line in CLEAN.splitlines()]
HEADER = b'{"dexspec_trace":1,"genesis":"standard"}\n'


def camel_case(text):
    def convert(key):
        return re.sub(r"_([a-z])", lambda letter: letter[1].upper(), key[0])

    return re.sub(r'"[a-z_]+":', convert, text)


def as_numbers(text):
    return re.sub(r'"(-?\d+(?:\.\d+)?)"(?!:)', r"\1", text)


def enums_as_numbers(text):
    for name, number in ("BUY", 1), ("SELL", 2), ("Active", 1), ("LimitMatchNewOrder", 4):
        text = text.replace(f'"{name}"', str(number))
    return text


FORMS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 big-endian, unmarked": CLEAN.encode("utf-16-be"),
    "UTF-32": codecs.BOM_UTF32_LE + CLEAN.encode("utf-32-le"),
    "CRLF": CLEAN.replace("\n", "\r\n").encode(),
    "CR": CLEAN.replace("\n", "\r").encode(),
    "blank lines": ("\n" + CLEAN.replace("\n", "\n \t\n\n")).encode(),
    "no last line break": CLEAN.rstrip().encode(),
    "gzip": gzip.compress(CLEAN.encode()),
    "gzip of UTF-16, twice": gzip.compress(gzip.compress(CLEAN.encode("utf-16"))),
    "gzip in pieces": b"".join(gzip.compress(line.encode()) for line in CLEAN.splitlines(True)),
    "pretty": "\n".join(json.dumps(line, indent=2) for line in LINES).encode(),
    "pretty, flush left": "\n".join(json.dumps(line, indent=0) for line in LINES).encode(),
    "array": json.dumps(LINES).encode(),
    "pretty array, sorted keys": json.dumps(LINES, indent=4, sort_keys=True).encode(),
    "camel case": camel_case(CLEAN).encode(),
    "enums as numbers": enums_as_numbers(CLEAN).encode(),
    "numbers as numbers": as_numbers(CLEAN).encode(),
    "exponents": CLEAN.replace('"10.2"', "1.02e1").replace('"0.0406"', "406E-4").encode(),
    "zone offset": CLEAN.replace("2024-01-01T00:00:01Z", "2023-12-31T18:30:01.000-05:30").encode(),
}


@pytest.mark.parametrize("impl", ["ref", "engine"])
@pytest.mark.parametrize("form", FORMS)
def test_another_form_gives_the_same_result(dexspec, tmp_path, form, impl):
    assert FORMS[form] != CLEAN.encode()
    path = tmp_path / "ma trace préférée.txt"
    path.write_bytes(FORMS[form])
    done = dexspec("run", "--impl", impl, path)
    assert done.returncode == 0, done.stdout + done.stderr
    assert dexspec("fill", "--impl", impl, path).stdout == dexspec("fill", "-", input=CLEAN).stdout


def with_hashes(change):
    return re.sub(r'(?<=")[\w+/]{43}=(?=")', lambda found: change(found[0]), CLEAN)


def test_base64_may_be_url_safe_but_has_no_blanks_or_spare_bits(dexspec):
    def status(change):
        assert with_hashes(change) != CLEAN
        return dexspec("run", "-", input=with_hashes(change)).returncode

    assert status(lambda text: text.replace("+", "-").replace("/", "_")) == 0
    assert status(lambda text: text[:-1]) == 0
    assert status(lambda text: " " + text[:-1]) == 1
    assert status(lambda text: text[:-2] + chr(ord(text[-2]) + 1) + "=") == 1


def timed(genesis, *blocks):
    header = {"dexspec_trace": 1, "genesis": {"base": "standard", "time": genesis}}
    return "\n".join(json.dumps(line) for line in [header, *blocks])


SENDER = "inj15kh2qfsx47h7fagtz3cvwdc9vm8a8tptt2exzq"
REDEEM = [
    {
        "@type": "/injective.insurance.v1beta1.MsgCreateInsuranceFund",
        "sender": SENDER,
        "ticker": "ATOM/USDT PERP",
        "quote_denom": "usdt",
        "oracle_base": "ATOM",
        "oracle_quote": "USDT",
        "oracle_type": "PriceFeed",
        "expiry": -1,
        "initial_deposit": {"denom": "usdt", "amount": 1000000},
    },
    {
        "@type": "/injective.insurance.v1beta1.MsgRequestRedemption",
        "sender": SENDER,
        "market_id": "0x6cd1d23a653180c451c5b01c1927f55e71c6cb467de65585aaa3f752b32e6da2",
        "amount": {"denom": "share1", "amount": 1000},
    },
]
EDGES = {
    "1969-12-31T00:01:00Z": timed("1970-01-01T00:00:00+23:59", {}),
    "2262-01-01T23:58:59Z": timed("1970-01-01T00:00:00Z", {"time": "2261-12-31T23:59:59-23:59"}),
    "2262-01-01T00:00:00Z": timed("2261-12-31T23:59:59Z", {}),
    "2262-01-14T00:00:01Z": timed("2261-12-31T00:00:00Z", {"txs": [REDEEM]}),
}


@pytest.mark.parametrize("written", EDGES)
def test_a_time_beyond_the_years_reads_back(dexspec, written):
    filled = dexspec("fill", "-", input=EDGES[written]).stdout
    assert written in filled
    assert dexspec("run", "-", input=filled).returncode == 0
    assert dexspec("fill", "-", input=filled).stdout == filled


def cap_memory():
    resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))


def bomb(start, filler, mebibytes, end=b""):
    """A small gzip file that holds `start`, then very much of `filler`."""
    piece = gzip.compress(filler * ((1 << 20) // len(filler)))
    return gzip.compress(start) + piece * mebibytes + gzip.compress(end)


BATCH = b'{"txs":[[{"@type":"/injective.exchange.v2.MsgBatchCreateSpotLimitOrders","orders":['
PRICES = b'{"txs":[[{"@type":"/injective.oracle.v1beta1.MsgRelayProviderPrices","prices":['
REFUSED = {
    "endless string": (
        bomb(HEADER + b'{"txs":"', b"a", 4096),
        ":2: this line is longer than 64 MiB",
    ),
    "endless blanks": (bomb(HEADER, b" ", 4096), "longer than 64 MiB"),
    "endless nesting": (bomb(HEADER + b'{"txs":', b"[", 4096), "nested more than 64 levels"),
    "empty records": (bomb(HEADER + BATCH, b"{},", 60, b"{}]}]]}"), "too many records"),
    "short numbers": (bomb(HEADER + PRICES, b"0.1,", 60, b"0]}]]}"), "too many numbers"),
    "long number": (bomb(HEADER + PRICES, b"1", 1, b"]}]]}"), "longer than 256 characters"),
    "huge exponent": (HEADER + PRICES + b"1e999999999]}]]}", "prices[0]: expected a decimal"),
    "19 places": (HEADER + PRICES + b"0.0000000000000000001]}]]}", "at most 18 places"),
    "cut-off text": (CLEAN.encode()[:-40], "cut off"),
    "cut-off gzip": (gzip.compress(CLEAN.encode())[:-4], "cut off"),
    "cut-off UTF-16": (CLEAN.encode("utf-16")[:-1], "cut off"),
    "damaged gzip": (gzip.compress(CLEAN.encode())[:-8] + bytes(8), "damaged"),
    "early genesis": (timed("1969-12-30T23:59:59Z").encode(), ":1: genesis.time: 1969-12-30T"),
    "late default time": (
        timed("2262-02-28T23:59:59Z", {}).encode(),
        ":2: time: 2262-03-01T00:00:00Z is out of range",
    ),
    "zip": (b"PK\3\4" + bytes(40), "this is a zip file"),
    "export": (b'{"app_state":{}}', "try `dexspec audit`"),
    "misspelt expectation": (CLEAN.replace('"is_buy"', '"is_by"').encode(), 'mean "is_buy"?'),
}


@pytest.mark.parametrize("case", REFUSED)
def test_bad_input_is_refused_within_two_gibibytes(dexspec, tmp_path, case):
    content, message = REFUSED[case]
    (tmp_path / "t.jsonl").write_bytes(content)
    done = dexspec("run", "t.jsonl", cwd=tmp_path, preexec_fn=cap_memory)
    assert done.returncode == 2
    assert done.stderr.startswith("dexspec: t.jsonl") and message in done.stderr


@pytest.fixture
def kept(tmp_path):
    """An output file that a failed command must leave as it was, with nothing beside it."""
    path = tmp_path / "kept.jsonl"
    path.write_text("precious")
    yield path
    assert path.read_text() == "precious"
    assert list(tmp_path.iterdir()) == [path]


def test_bad_input_leaves_the_output_alone(dexspec, kept):
    assert dexspec("fill", "-", "-o", kept, input=CLEAN + "{").returncode == 2


def test_a_full_disk_leaves_the_output_alone(dexspec, kept):
    def cap_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    done = dexspec("fill", "-", "-o", kept, input=CLEAN, preexec_fn=cap_files)
    assert done.returncode == 2 and "kept.jsonl: cannot be written" in done.stderr


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_an_interruption_leaves_the_output_alone(kept, ending):
    def heed_interrupts():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    command = [os.environ["DEXSPEC"], "fill", "-", "-o", kept]
    with subprocess.Popen(command, stdin=subprocess.PIPE, preexec_fn=heed_interrupts) as process:
        process.stdin.write(CLEAN.encode())
        process.stdin.flush()
        while (
            process.poll() is None and "wchar: 0\n" in Path(f"/proc/{process.pid}/io").read_text()
        ):
            time.sleep(0.01)
        process.send_signal(ending)
        assert process.wait() == -ending


def test_the_output_may_be_the_input_even_through_a_link(dexspec, tmp_path):
    path, link = tmp_path / "t.jsonl.gz", tmp_path / "link.gz"
    path.write_text(CLEAN)
    path.chmod(0o640)
    link.symlink_to(path)
    assert dexspec("fill", path, "-o", link).returncode == 0
    assert gzip.decompress(path.read_bytes()).decode() == dexspec("fill", "-", input=CLEAN).stdout
    assert link.is_symlink() and path.stat().st_mode & 0o777 == 0o640


@pytest.mark.parametrize("command", ["run", "fill"])
def test_a_closed_pipe_is_quiet(dexspec, command):
    reading, writing = os.pipe()
    os.close(reading)
    streams = {"stdout": writing, "stderr": subprocess.PIPE, "capture_output": False}
    done = dexspec(command, "-", input=CLEAN, restore_signals=False, **streams)
    os.close(writing)
    assert (done.returncode, done.stderr) == (-signal.SIGPIPE, "")
