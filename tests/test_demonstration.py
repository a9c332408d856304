"""The command line."""

import subprocess
import sys

import pytest

from sage_hermcode.__main__ import main


def test_demonstration_in_a_new_process(tmp_path):
    run = subprocess.run(
        [sys.executable, "-m", "sage_hermcode"],
        capture_output=True,
        encoding="utf-8",
        check=True,
        cwd=tmp_path,
    )
    assert "(0, 1, 0, 2, 1, 2)" in run.stdout
    assert run.stdout.endswith("Recovered the codeword that was sent.\n")
    assert run.stderr == ""


def test_options(capsys, tmp_path):
    def output(*arguments):
        main(list(arguments))
        return capsys.readouterr().out

    options = ["--order", "16", "--length", "17", "--errors", "6", "--seed", "5"]
    first = output(*options)
    assert "[17, 3, 15]" in first
    assert "errors      6, at" in first
    assert first == output(*options) != output(*options[:-1], "6")
    assert "beyond the radius" in output("-q", "16", "-e", "8", "--plot", str(tmp_path / "failure.png"))
    assert (tmp_path / "failure.png").exists()


@pytest.mark.parametrize(
    "options",
    [
        "-q 6",
        "-q x",
        "-q 4099",
        "-n 7",
        "-e 7",
        "-e -1",
        "-s -1",
        "--other",
        "-p a.txt",
        "-p /no/such/folder/a.png",
    ],
)
def test_bad_option_gets_one_line(options, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(options.split())
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert err.startswith("error: ")
