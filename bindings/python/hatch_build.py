"""Builds the shared library and the command, and puts them in the wheel with their licence notices.

The wheel is for this machine, unless FDFS_PLATFORM names one of PORTABLE.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from importlib.resources import files
from pathlib import Path
from typing import Any, NamedTuple

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from packaging.tags import platform_tags


class Target(NamedTuple):
    system: str
    architecture: str
    compiler: str
    # The licences of the start-up code that the compiler links in. A relative path is one in Zig's package.
    licences: tuple[str, ...]


ZIG_LICENCES = ("LICENSE", "lib/libc/glibc/LICENSES")
PORTABLE = {
    "manylinux_2_17_x86_64": Target("linux", "amd64", "zig cc -target x86_64-linux-gnu.2.17", ZIG_LICENCES),
    "manylinux_2_17_aarch64": Target("linux", "arm64", "zig cc -target aarch64-linux-gnu.2.17", ZIG_LICENCES),
    "win_amd64": Target("windows", "amd64", "x86_64-w64-mingw32-gcc", ("/usr/share/doc/mingw-w64-common/copyright",)),
}
HOST = {"win32": "windows"}.get(sys.platform, sys.platform)
LIBRARIES = {"windows": "fdfs.dll", "darwin": "libfdfs.dylib"}
NOTICES = "THIRD_PARTY_NOTICES.txt"


def zig_folder() -> Path:
    return Path(str(files("ziglang")))


def host_platform() -> str:
    """The library may need all of this machine's glibc, so the tag names its release. `linux_*` would suit any."""
    tags = list(platform_tags())
    return next((tag for tag in tags if not tag.startswith("linux_")), tags[0])


class LibraryHook(BuildHookInterface):  # type: ignore[type-arg]
    """Runs the project's own build command, which names a missing C compiler."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return  # a bundled copy would go stale; FDFS_LIBRARY names the library instead
        if shutil.which("go") is None:
            sys.exit("fdfs needs Go to build its library, and `go` was not found on PATH. Install Go, or use a wheel.")
        platform = os.environ.get("FDFS_PLATFORM")
        if platform and platform not in PORTABLE:
            sys.exit(f"FDFS_PLATFORM is {platform!r}, and must be one of {', '.join(PORTABLE)}.")
        target = PORTABLE[platform] if platform else None
        system = target.system if target else HOST

        self.scratch = tempfile.TemporaryDirectory()
        library = Path(self.scratch.name, LIBRARIES.get(system, "libfdfs.so"))
        command = Path(self.scratch.name, "fdfs.exe" if system == "windows" else "fdfs")
        notices = Path(self.scratch.name, NOTICES)
        self.build_library(library, target)
        self.build_command(command, target)
        notices.write_bytes(self.notices([library, command], target))

        # ctypes ties the wheel to a platform, but to no version of Python.
        build_data.update(tag=f"py3-none-{platform or host_platform()}", pure_python=False)
        build_data["force_include"] |= {str(path): f"fdfs/{path.name}" for path in (library, notices)}
        build_data["shared_scripts"][str(command)] = command.name

    def build_library(self, output: Path, target: Target | None) -> None:
        flags, environment = [], {}
        if target:
            flags = ["-os", target.system, "-arch", target.architecture, "-cc", target.compiler]
            environment = {"PATH": f"{zig_folder()}{os.pathsep}{os.environ['PATH']}"}
        if self.go("run", "./capi/build", *flags, output, **environment).returncode:
            sys.exit("fdfs could not build its library, which needs Go and a C compiler. The cause is above.")

    def build_command(self, output: Path, target: Target | None) -> None:
        environment = {"GOOS": target.system, "GOARCH": target.architecture} if target else {}
        flags = ["-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o"]
        if self.go("build", *flags, output, "./bindings/cli", CGO_ENABLED="0", **environment).returncode:
            sys.exit("fdfs could not build its command. The cause is above.")

    def notices(self, binaries: list[Path], target: Target | None) -> bytes:
        collected = self.go("run", "./capi/build/notices", *binaries)
        if not target:
            # Some distributions keep Go's licence elsewhere, which must not stop an install.
            return b"The notices could not be collected.\n" if collected.returncode else collected.stdout
        if collected.returncode:
            sys.exit("A wheel for other machines needs its licence notices. The cause is above.")
        return collected.stdout + b"".join(
            f"==== {target.compiler}: {Path(path).name} ====\n\n".encode() + (zig_folder() / path).read_bytes() + b"\n"
            for path in target.licences
        )

    def go(self, *arguments: str | Path, **environment: str) -> subprocess.CompletedProcess[bytes]:
        command = ["go", *map(str, arguments)]
        return subprocess.run(command, cwd=self.root, env=os.environ | environment, stdout=subprocess.PIPE, check=False)
