"""The `autoc` command in the wheel."""

import importlib.metadata
import importlib.resources
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest
from support import EXAMPLES, python

import autoc

SCRIPT = Path(sysconfig.get_path("scripts"), "autoc")


@pytest.mark.parametrize("command", [[SCRIPT], [sys.executable, "-m", "autoc"]])
@pytest.mark.parametrize(("word", "status", "start"), [("ab", 0, b"accept"), ("é", 1, b"reject"), ("--no", 2, b"")])
def test_it_takes_arguments_and_standard_input_and_gives_a_status(command, word, status, start):
    done = subprocess.run([*command, "run", "-", word], input=b"S -> aSb | ab", capture_output=True, check=False)
    assert (done.returncode, done.stdout[:6]) == (status, start)


def test_the_command_the_module_and_the_wheel_have_one_version():
    assert python("-m", "autoc", "--version").stdout == f"autoc {autoc.__version__}\n"
    assert importlib.metadata.version("autoc") == autoc.__version__


def test_the_wheel_has_its_types():
    files = importlib.resources.files("autoc")
    assert (files / "py.typed").is_file()
    assert (files / "_core.pyi").is_file()


def test_the_optional_libraries_are_not_imported():
    code = "import autoc, sys; autoc.read('S -> a').parse('a'); print({'nltk', 'pyformlang'} & set(sys.modules))"
    assert python("-c", code).stdout == "set()\n"


@pytest.mark.skipif(sys.platform == "win32", reason="there a process is not sent SIGINT")
def test_ctrl_c_ends_it():
    def as_in_a_terminal():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    command = [SCRIPT, "words", EXAMPLES / "parens.auto"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, preexec_fn=as_in_a_terminal) as it:  # noqa: PLW1509
        assert it.stdout.readline() == "ε\n".encode()
        it.send_signal(signal.SIGINT)
        assert it.wait() == -signal.SIGINT
        assert b"KeyboardInterrupt" not in it.stderr.read()
