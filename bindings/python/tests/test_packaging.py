"""Each way to install gives a package that solves a problem away from the checkout."""

import os
import platform
import re
import shutil
import subprocess
import sys
import tarfile
import venv
import zipfile
from pathlib import Path

import pytest
from problems import ROOT, run_python

SOLVE = """
import fdfs
result = fdfs.minimize(lambda x: x[0] + x[1], [2, 2], constraints={"type": "ineq", "fun": lambda x: 2 - x @ x})
print(result.success, round(result.fun, 3), fdfs.__file__)
"""
BUILD = ["-m", "build", "--no-isolation"]
VERSION = re.search(r'FDFS_VERSION "(.*)"', (ROOT / "include/fdfs.h").read_text())[1]
ARM_SYSTEM = Path("/usr/aarch64-linux-gnu")  # where Debian's libc6-arm64-cross puts glibc


def run(*command, **keywords):
    done = subprocess.run(command, capture_output=True, text=True, timeout=900, **keywords)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def dist(tmp_path_factory):
    """Holds the sdist, and the wheel that is built from it."""
    directory = tmp_path_factory.mktemp("dist")
    run_python(*BUILD, "--outdir", directory, ROOT, cwd=directory)
    return directory


@pytest.fixture(scope="module")
def portable(tmp_path_factory):
    """Holds the wheels for Linux that `make wheels` builds and audits, each also unpacked in a folder."""
    directory, machines = tmp_path_factory.mktemp("wheels"), ["x86_64", "aarch64"]
    platforms = " ".join(f"manylinux_2_17_{machine}" for machine in machines)
    this_environment = [f"VENV={sys.prefix}", f"--old-file={sys.prefix}/ready"]
    run("make", "-C", ROOT, "wheels", f"DIST={directory}", f"PLATFORMS={platforms}", *this_environment)
    for machine in machines:
        with zipfile.ZipFile(only(directory, f"*{machine}.whl")) as archive:
            archive.extractall(directory / machine)
    return directory


@pytest.fixture(scope="module")
def clean_python(tmp_path_factory):
    """The tests share one environment, which only ever holds what fdfs asks for: SciPy takes long to install."""
    directory = tmp_path_factory.mktemp("venv")
    venv.create(directory, symlinks=True)
    return directory / "bin/python"


def only(directory, pattern):
    (path,) = directory.glob(pattern)
    return path


def repository(dist, directory):
    with tarfile.open(only(dist, "*.tar.gz")) as archive:
        archive.extractall(directory, filter="data")
    source = only(directory, "fdfs-*")
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
    for command in (["init"], ["add", "."], ["commit", "-m", "Add everything"]):
        subprocess.run(["git", *identity, *command], cwd=source, check=True, capture_output=True)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("source", ["*.whl", "*.tar.gz", "git", "portable"])
def test_install_and_solve_without_go(source, dist, clean_python, tmp_path, request):
    pip = ["-m", "pip", "--python", clean_python]
    if source == "portable":
        target = only(request.getfixturevalue("portable"), f"*{platform.machine()}.whl")
    else:
        target = repository(dist, tmp_path) if source == "git" else only(dist, source)
    run_python(*pip, "install", "--no-compile", target, cwd=tmp_path)
    try:
        output = run_python("-c", SOLVE, python=clean_python, cwd=tmp_path, env={"PATH": ""})
        assert VERSION in run(clean_python.with_name("fdfs"), "--version", env={"PATH": ""})
    finally:
        run_python(*pip, "uninstall", "--yes", "fdfs", cwd=tmp_path)
    assert output.startswith(f"True -2.0 {clean_python.parents[1]}")


def test_wheel_suits_any_python_and_no_older_glibc(dist):
    wheel = only(dist, "*.whl")
    glibc = platform.libc_ver()[1].replace(".", "_")
    assert wheel.name.endswith(f"-py3-none-manylinux_{glibc}_{platform.machine()}.whl")
    with zipfile.ZipFile(wheel) as archive:
        others = {name for name in archive.namelist() if name.startswith("fdfs/") and not name.endswith(".py")}
        metadata = archive.read(f"fdfs-{VERSION}.dist-info/METADATA").decode()
    assert others == {"fdfs/libfdfs.so", "fdfs/py.typed", "fdfs/THIRD_PARTY_NOTICES.txt"}
    assert "import fdfs" in metadata
    assert not re.search(r"\]\((?!https?://)", metadata), "a relative link leads nowhere from a package's page"


def test_portable_wheel_has_the_notice_of_all_that_it_carries(portable):
    unpacked = portable / "aarch64"
    built = run("go", "version", "-m", unpacked / "fdfs/libfdfs.so", only(unpacked, "*.data/scripts/fdfs"))
    modules = re.findall(r"\tdep\t(\S+)", built)
    notices = (unpacked / "fdfs/THIRD_PARTY_NOTICES.txt").read_text()
    assert "gonum.org/v1/gonum" in modules
    assert [module for module in modules if f"==== {module} v" not in notices] == []
    assert all(owner in notices for owner in ("The Go Authors", "The Gonum Authors", "Zig contributors"))


def test_arm_wheel_runs_the_c_example_and_the_command(portable, tmp_path):
    if os.environ.get("CI") != "true" and not (shutil.which("qemu-aarch64") and ARM_SYSTEM.is_dir()):
        pytest.skip("needs qemu-user and libc6-arm64-cross")
    library = shutil.copy(portable / "aarch64/fdfs/libfdfs.so", tmp_path / f"libfdfs.so.{VERSION.split('.')[0]}")
    compiler = [sys.executable, "-m", "ziglang", "cc", "-target", "aarch64-linux-gnu.2.17", "-O2", f"-I{ROOT}/include"]
    run(*compiler, ROOT / "examples/c/welded_beam.c", library, "-lm", "-o", tmp_path / "beam")
    qemu = ["qemu-aarch64", "-L", ARM_SYSTEM, "-E", f"LD_LIBRARY_PATH={tmp_path}"]
    cost = re.search(r"^cost (\S+) after", run(*qemu, tmp_path / "beam"), re.MULTILINE)[1]
    assert float(cost) == pytest.approx(1.724852, rel=1e-4)
    command = only(portable, "aarch64/*.data/scripts/fdfs")
    command.chmod(0o755)
    assert VERSION in run(*qemu, command, "--version")


@pytest.mark.parametrize(("tools", "text"), [([], "`go` was not found"), (["go"], 'C compiler "gcc" was not found')])
def test_missing_tool_is_named(tools, text, tmp_path):
    for tool in tools:
        (tmp_path / tool).symlink_to(Path(shutil.which(tool)).resolve())
    command = [sys.executable, *BUILD, "--wheel", "--outdir", tmp_path, ROOT]
    environment = os.environ | {"PATH": str(tmp_path), "CC": "gcc"}
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=300)
    assert done.returncode != 0
    assert text in done.stdout + done.stderr
