"""Neither remembering passes nor checking files together hides a finding of clang-tidy."""

import shutil
from pathlib import Path

import pytest

from tools.cached_tidy import cache_key, passes

FILES = {
    "a.cc": '#include "b.h"\n#include <map>\n',
    "b.h": '#include "c.h"\n',
    "c.h": '#include "b.h"\n',
    "unrelated.h": "",
    ".clang-tidy": "",
    "compile_flags.txt": "",
}


@pytest.mark.parametrize("edited", FILES)
def test_the_key_follows_the_source_its_headers_and_the_settings(tmp_path, monkeypatch, edited):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)
    before = cache_key(Path("a.cc"))
    Path(edited).write_text(FILES[edited] + "\n")
    assert (cache_key(Path("a.cc")) == before) == (edited == "unrelated.h")


@pytest.mark.skipif(not shutil.which("clang-tidy-16"), reason="tools/lint installs clang-tidy")
@pytest.mark.parametrize(
    ("first", "verdict"), [("int* a() { return 0; }", False), ("static int clash = 1;", True)]
)
def test_a_batch_fails_on_a_finding_but_not_on_a_clash(tmp_path, monkeypatch, first, verdict):
    for name in (".clang-tidy", "compile_flags.txt"):
        shutil.copy(Path(__file__).parent.parent / name, tmp_path)
    monkeypatch.chdir(tmp_path)
    sources = [Path("ref/a.cc"), Path("ref/b.cc")]
    Path("ref").mkdir()
    sources[0].write_text(first + "\n")
    sources[1].write_text("static int clash = 2;\n" if verdict else "")
    assert passes(sources, tmp_path) == verdict
    assert Path(cache_key(sources[0])).exists() == verdict
