"""Replicas and nginx on loopback."""

import contextlib
import shutil
import sys
import tempfile
import types
from pathlib import Path

import pytest

from benchmarks import rig

NGINX = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
needs_nginx = pytest.mark.skipif(
    not NGINX, reason="nginx is not installed: apt-get install nginx-light"
)

SHIPPED = (rig.ROOT / "deploy" / "nginx.conf").read_text()
# A balancer that only takes turns.
ROUND_ROBIN = """
pid /tmp/nginx.pid;
events {}
http {
    access_log /dev/stdout;
    client_body_temp_path /tmp/body;
    proxy_temp_path /tmp/proxy;
    fastcgi_temp_path /tmp/fastcgi;
    uwsgi_temp_path /tmp/uwsgi;
    scgi_temp_path /tmp/scgi;
    upstream replicas { server app1:8050; server app2:8050; }
    server { listen 8080; location / { proxy_pass http://replicas; } }
}
"""


def replica(port, cwd=rig.ROOT, **settings):
    command = [sys.executable, "-m", "gunicorn", "app:server"]
    usual = {
        "HOST": rig.LOOPBACK,
        "PORT": str(port),
        "WEB_CONCURRENCY": "1",
        "SIR_LAB_PREFIX": "/sir/",
        "PYTHONPATH": "",
    }
    return rig.running(command, f"http://{rig.LOOPBACK}:{port}/health", cwd, **usual | settings)


@contextlib.contextmanager
def nginx(app1, app2, text=SHIPPED, port=None):
    """Run a configuration in front of two ports, with only its addresses and folders changed."""
    port = port or rig.free_port()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        folder.chmod(0o755)
        for old, new in {
            "/tmp/": f"{folder}/",
            "/dev/stdout": f"{folder}/access.log",
            "app1:8050": f"{rig.LOOPBACK}:{app1}",
            "app2:8050": f"{rig.LOOPBACK}:{app2}",
            "listen 8080": f"listen {rig.LOOPBACK}:{port}",
        }.items():
            text = text.replace(old, new)
        (folder / "nginx.conf").write_text(text)
        command = [NGINX, "-e", "stderr", "-c", str(folder / "nginx.conf"), "-g", "daemon off;"]
        url = f"http://{rig.LOOPBACK}:{port}"
        with rig.running(command, f"{url}/health"):
            yield types.SimpleNamespace(port=port, url=url, log=folder / "access.log")
