"""A remembered pass of clang-tidy is forgotten when anything that it depends on changes."""

from pathlib import Path

import pytest

from tools.cached_tidy import cache_key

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
