"""Run the Dockerfile's steps in an empty folder and a new environment, without a Docker engine.

This checks the install, the files copied, the start, the health check and a clean stop. It does
not check the base image or the change of user.
"""

import json
import os
import shutil
import subprocess
import tempfile
import urllib.request
import venv
from pathlib import Path

from benchmarks import rig


def replay(folder: Path) -> None:
    """Follow each instruction, and raise if one fails."""
    venv.create(folder / "python", with_pip=True)
    image = folder / "image"
    image.mkdir()
    settings = {
        "PATH": f"{folder / 'python' / 'bin'}{os.pathsep}{os.environ['PATH']}",
        "PYTHONPATH": "",
    }
    commands = {}
    for line in (rig.ROOT / "Dockerfile").read_text().replace("\\\n", "").splitlines():
        word, _, rest = line.partition(" ")
        if word == "ENV":
            settings |= dict(pair.split("=", 1) for pair in rest.split())
        elif word == "COPY":
            *sources, target = rest.split()
            for source in sources:
                copy = shutil.copytree if (rig.ROOT / source).is_dir() else shutil.copy
                copy(rig.ROOT / source, image / target)
        elif word == "RUN":
            subprocess.run(
                rest,
                shell=True,
                check=True,
                cwd=image,
                env=os.environ | settings,
                stdout=subprocess.DEVNULL,
            )
        elif word in ("CMD", "HEALTHCHECK"):
            commands[word] = json.loads(rest[rest.index("[") :])
    settings |= {"HOST": rig.LOOPBACK, "PORT": str(rig.free_port())}
    url = f"http://{rig.LOOPBACK}:{settings['PORT']}/"
    with rig.running(commands["CMD"], url, cwd=image, **settings) as server:
        subprocess.run(commands["HEALTHCHECK"], check=True, env=os.environ | settings)
        urllib.request.urlopen(f"{url}_lab/frame?maths=on").close()
    if server.returncode:
        raise SystemExit(f"The server stopped with status {server.returncode}.")
    print("The image's steps install, start, pass their health check and stop cleanly.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        replay(Path(scratch))
