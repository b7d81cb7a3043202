"""Build the Dockerfile with Buildah and start it: `python -m scripts.check_image [--stand-in]`.

It needs Linux, root and `buildah`, but no daemon. `--stand-in` is for a machine that reaches no
image registry: it makes the base image from Debian 12's Python 3.11, with `mmdebstrap`.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import urllib.request
from pathlib import Path

import psutil

from benchmarks import rig

IMAGE = "localhost/sir-lab"
_PYTHON = "python3,python3-pip,python-is-python3"


class Buildah:
    """Buildah with a store of its own, which needs no privileges of the kernel."""

    def __init__(self, folder: Path) -> None:
        stores = ["--root", str(folder / "store"), "--runroot", str(folder / "run")]
        self.command = ["buildah", *stores, "--storage-driver", "vfs"]

    def __call__(self, *arguments: str | Path) -> str:
        """Run it, and give what it printed."""
        return subprocess.check_output([*self.command, *arguments], text=True).strip()


def make_stand_in(buildah: Buildah, folder: Path) -> list[str]:
    """Make an image under the base's name, and give the options that build on it offline."""
    if sys.version_info[:2] != (3, 11):
        raise SystemExit(f"--stand-in needs Python 3.11, got {sys.version.split()[0]}.")
    (base,) = re.findall(r"(?m)^FROM (\S+)", (rig.ROOT / "Dockerfile").read_text())
    system, wheels = folder / "system.tar", folder / "wheels"
    debian = ["mmdebstrap", "--quiet", "--variant=minbase", f"--include={_PYTHON}"]
    subprocess.run([*debian, "bookworm", system], check=True)
    download = [sys.executable, "-m", "pip", "download", "--quiet", "--dest", str(wheels)]
    subprocess.run([*download, "--requirement", rig.ROOT / "requirements.txt"], check=True)
    container = buildah("from", "scratch")
    buildah("add", "--quiet", container, system, "/")
    settings = ["PIP_NO_INDEX=1", "PIP_FIND_LINKS=/wheels", "PIP_BREAK_SYSTEM_PACKAGES=1"]
    settings.append("PATH=/usr/local/bin:/usr/bin:/usr/sbin")
    buildah("config", *(f"--env={setting}" for setting in settings), container)
    buildah("commit", "--quiet", "--rm", container, f"docker.io/library/{base}")
    return ["--pull-never", "--volume", f"{wheels}:/wheels:ro"]


def check(buildah: Buildah) -> None:
    """Start the image's own command as its own user, use it, and stop it."""
    config = json.loads(buildah("inspect", "--type", "image", IMAGE))["Docker"]["config"]
    port = rig.free_port()
    inside = [*buildah.command, "run", "--isolation", "chroot"]
    inside += [f"--env=HOST={rig.LOOPBACK}", f"--env=PORT={port}"]
    inside += [buildah("from", "--pull-never", IMAGE), "--"]
    url = f"http://{rig.LOOPBACK}:{port}"
    with rig.running([*inside, *config["Cmd"]], f"{url}/health") as outer:
        server = next(
            process
            for process in psutil.Process(outer.pid).children(recursive=True)
            if process.name() == config["Cmd"][0]
        )
        try:
            user = server.uids().effective
            if user == 0:
                raise SystemExit("The server must not run as root, got user 0.")
            subprocess.run([*inside, *config["Healthcheck"]["Test"][1:]], check=True)
            _use(url)
        finally:
            server.terminate()
        if status := outer.wait(30):
            raise SystemExit(f"The server must stop with status 0, got {status}.")
    print(f"The image builds, serves as user {user}, passes its health check and stops cleanly.")


def _use(url: str) -> None:
    """Fetch the page, its files and a frame, and upload counts. Any refusal raises."""

    def fetch(path: str, body: bytes | None = None) -> bytes:
        with urllib.request.urlopen(url + path, body, timeout=60) as response:
            return bytes(response.read())

    for path in re.findall(r'(?:src|href)="(/[^"]+)"', fetch("/").decode()):
        fetch(path)
    fetch("/_lab/frame?maths=on")
    # So many rows are read in a child process.
    rows = "".join(f"{day},{day % 90}\n" for day in range(6000))
    fetch("/_lab/counts", f"day,cases\n{rows}".encode())


def main() -> None:
    """Build and check, and leave nothing behind."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stand-in", action="store_true", help="make the base image here")
    options = parser.parse_args()
    tools = ["buildah", "mmdebstrap"] if options.stand_in else ["buildah"]
    if not all(map(shutil.which, tools)) or os.geteuid() != 0:
        raise SystemExit(f"Run this as root, after: apt-get install {' '.join(tools)}")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        folder.chmod(0o755)
        buildah = Buildah(folder)
        offline = make_stand_in(buildah, folder) if options.stand_in else []
        # Only Docker's format keeps a health check.
        build = ["bud", "--isolation", "chroot", "--format", "docker", "--tag", IMAGE]
        buildah(*build, *offline, rig.ROOT)
        check(buildah)


if __name__ == "__main__":
    main()
