"""Runs the commands that the Markdown pages show in `console` blocks.

A line that starts with `$ ` is a command, and `\\` continues it. It must exit 0, or as a closing
`# exits N` says. The lines below it must appear in its output, in order; `...` stands for anything.
"""

import os
import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
CONSOLE_BLOCK = re.compile(r"^( *)```console\n(.*?)^ *```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)


def commands(page):
    for indent, block in CONSOLE_BLOCK.findall(page):
        yield from COMMAND.findall(re.sub(f"^{indent}", "", block, flags=re.MULTILINE))


def first_missing_line(shown, output):
    remaining = iter(output.splitlines())
    for line in map(str.strip, shown.splitlines()):
        pattern = ".*".join(re.escape(part.strip()) for part in line.split("..."))
        if line not in ("", "...") and not any(re.fullmatch(pattern, x.strip()) for x in remaining):
            return line
    return None


def check_page(page, scratch):
    programs, folder = scratch / "bin", scratch / "checkout"
    for made in (programs, folder):
        made.mkdir()
        (made / "dexspec").symlink_to(os.environ["DEXSPEC"])
    for entry in ROOT.iterdir():
        if not entry.name.startswith((".", "bazel-")) and entry.name != "dexspec":
            (folder / entry.name).symlink_to(entry)
    environment = os.environ | {"PATH": f"{programs}:{os.environ['PATH']}"}

    for command, shown in commands(page):
        result = subprocess.run(
            ["bash", "-c", command],
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=600,
        )
        status = re.search(r"# exits (\d+)", command)
        report = f"$ {command}\n{result.stdout[-4000:]}"
        assert result.returncode == (int(status[1]) if status else 0), report
        assert first_missing_line(shown, result.stdout) is None, report


def pages():
    folders = [x for x in ROOT.iterdir() if not x.is_symlink() and not x.name.startswith(".")]
    found = [*ROOT.glob("*.md"), *(page for x in folders for page in x.rglob("*.md"))]
    return sorted(str(x.relative_to(ROOT)) for x in found)


@pytest.mark.parametrize("name", [x for x in pages() if "```console" in (ROOT / x).read_text()])
def test_commands_do_what_the_page_shows(name, tmp_path):
    check_page((ROOT / name).read_text(), tmp_path)


def test_links_between_pages_lead_somewhere():
    broken = [
        f"{name}: {target}"
        for name in pages()
        for target in re.findall(r"\]\(([\w./-]+)(?:#[^)]*)?\)", (ROOT / name).read_text())
        if not ((ROOT / name).parent / target).exists()
    ]
    assert broken == []


@pytest.mark.parametrize(
    "session", ["$ false", "$ true  # exits 1", "$ echo 12\n1", "$ seq 2\n2\n1", "$ echo ab\nb..."]
)
def test_a_page_that_is_wrong_fails(session, tmp_path):
    with pytest.raises(AssertionError):
        check_page(f"```console\n{session}\n```\n", tmp_path)
