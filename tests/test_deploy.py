"""The Compose and Kubernetes files describe one set-up, and it is the one that nginx.conf needs."""

import re

import pytest
import yaml

from tests.support.cluster import SHIPPED
from tests.support.outside import ROOT

DEPLOY = ROOT / "deploy"
COMPOSE = yaml.safe_load((DEPLOY / "compose.yaml").read_text())["services"]
KUBERNETES = {
    (item["kind"], item["metadata"]["name"]): item["spec"]
    for item in yaml.safe_load_all((DEPLOY / "kubernetes.yaml").read_text())
}
REPLICAS, NGINX = KUBERNETES["StatefulSet", "sir-lab-replica"], KUBERNETES["Deployment", "sir-lab"]


def container(workload):
    (only,) = workload["template"]["spec"]["containers"]
    return only


def test_each_upstream_of_nginx_is_one_replica():
    upstreams = sorted(set(re.findall(r"server (\w+):(\d+)", SHIPPED)))
    assert [name for name, _ in upstreams] == sorted(COMPOSE.keys() - {"nginx"})
    assert len(upstreams) == REPLICAS["replicas"]
    for number, (name, port) in enumerate(upstreams):
        service = KUBERNETES["Service", name]
        assert [*service["selector"].values()] == [f"sir-lab-replica-{number}"]
        assert service["ports"] == [{"port": int(port)}]
        assert container(REPLICAS)["ports"] == [{"containerPort": int(port)}]
        assert f"PORT={port}" in (ROOT / "Dockerfile").read_text()


def test_visitors_reach_the_same_nginx():
    (port,) = re.findall(r"listen (\d+)", SHIPPED)
    service = KUBERNETES["Service", "sir-lab"]
    assert service["selector"] == NGINX["template"]["metadata"]["labels"]
    assert service["ports"][0]["targetPort"] == int(port)
    assert COMPOSE["nginx"]["ports"] == [f"{port}:{port}"]
    assert container(NGINX)["image"] == COMPOSE["nginx"]["image"]
    (made,) = yaml.safe_load((DEPLOY / "kustomization.yaml").read_text())["configMapGenerator"]
    assert made["files"] == ["nginx.conf"]
    assert NGINX["template"]["spec"]["volumes"][-1]["configMap"] == {"name": made["name"]}


@pytest.mark.parametrize(
    ("name", "workload"), [("app1", REPLICAS), ("app2", REPLICAS), ("nginx", NGINX)]
)
def test_memory_and_settings_agree(name, workload):
    ours, theirs = COMPOSE[name], container(workload)
    assert [ours[key].replace("m", "Mi") for key in ("mem_reservation", "mem_limit")] == [
        theirs["resources"][key]["memory"] for key in ("requests", "limits")
    ]
    settings = {entry["name"]: entry["value"] for entry in theirs.get("env", [])}
    assert ours.get("environment", {}) == settings
