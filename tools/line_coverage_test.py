"""The coverage gate fails when it should."""

from tools.line_coverage import add_lcov, add_unlinked_sources, meets_floor


def record(file, counts):
    lines = "".join(f"DA:{number},{count}\n" for number, count in enumerate(counts, start=1))
    return f"SF:/proc/self/cwd/./{file}\n{lines}end_of_record\n"


def measured(*records):
    hits = {}
    for text in records:
        add_lcov(hits, text)
    return hits


def test_the_floor_is_exact():
    assert meets_floor("ref", measured(record("ref/a.cc", [1] * 95 + [0] * 5)))
    assert not meets_floor("ref", measured(record("ref/a.cc", [1] * 1899 + [0] * 100)))


def test_tests_add_up_and_their_own_lines_do_not_count():
    first, second = record("ref/a.cc", [1, 0]), record("ref/a.cc", [0, 1])
    assert meets_floor("ref", measured(first, second))
    assert not meets_floor("ref", measured(first, record("ref/a_test.cc", [1] * 100)))
    assert not meets_floor("ref", measured(first, record("ref/tests/scene.cc", [1] * 100)))


def test_each_folder_stands_alone():
    assert not meets_floor("engine", measured(record("ref/a.cc", [1] * 100)))


def test_a_source_that_no_test_links_is_uncovered(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "ref").mkdir()
    (tmp_path / "ref/orphan.cc").write_text("// Comment.\n\nint orphan() {\n  return 1;\n}\n")
    hits = measured(record("ref/a.cc", [1] * 20))
    add_unlinked_sources(hits)
    assert not meets_floor("ref", hits)
