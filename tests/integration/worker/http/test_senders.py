"""Tokens with names, and the codes of errors."""

import re

import pytest

import reknit
from reknit_worker._config.settings import load_settings
from reknit_worker._store import overview
from tests.support.api import connect
from tests.support.builders import overrun, small_plant
from tests.support.servers import eventually

ANN, MES, UNNAMED, READER = ("a" * 16 + "=", "m" * 16, "u" * 16, "r" * 16)


def by(token):
    return {"Authorization": f"Bearer {token}"}


def test_the_history_names_the_token_and_no_event_can_claim_another_name(cluster):
    cluster.start_worker()
    api = connect(cluster, write_tokens=f"Ann Ž={ANN}, MES={MES}", write_token=UNNAMED, read_tokens=f"Ben={READER}")
    api.put("/schedules/plant", json=small_plant(), headers=by(ANN))
    for token in (MES, UNNAMED):
        api.post("/events?wait=30", json=overrun(reknitsender="Ann Ž"), headers=by(token))
    api.post("/schedules/plant/sync?wait=30", json=small_plant(), headers=by(MES))
    eventually(lambda: overview.workers(cluster.store()))
    api.post("/schedules/plant/versions/2/undo", headers=by(ANN))
    history = api.get("/schedules/plant/versions", headers=by(READER)).json()
    assert [entry.get("sender") for entry in history] == ["Ann Ž", "MES", None, "MES", "Ann Ž"]
    assert "takes back version 2, by Ann Ž" in cluster.cli("schedule", "history", "plant").stdout

    answers = {
        "unauthorized": api.get("/schedules"),
        "read_only": api.post("/events", json=overrun(), headers=by(READER)),
        "not_found": api.get("/schedules/other", headers=by(READER)),
        "invalid": api.post("/what-if", json={}, headers=by(READER)),
        "version_conflict": api.post("/what-if", json=overrun(reknitifversion=1), headers=by(READER)),
        "too_large": api.post("/events", json=overrun(padding=" " * 2**22), headers=by(ANN)),
    }
    cluster.server.kill()
    answers["redis_unavailable"] = api.get("/schedules", headers=by(ANN))
    assert {code: answer.json()["code"] for code, answer in answers.items()} == {code: code for code in answers}


@pytest.mark.parametrize(
    "tokens", [ANN[:-1], f"Ann={ANN},Ann={MES}", "Ann=secret", f"Ann={MES};Ben={READER}", f"={ANN}"]
)
def test_wrong_tokens_are_refused_without_being_shown(monkeypatch, tokens):
    monkeypatch.setenv("REKNIT_WRITE_TOKENS", tokens)
    with pytest.raises(reknit.InputError, match=r"setting write_tokens \(REKNIT_WRITE_TOKENS\)") as refusal:
        load_settings()
    assert not re.search("secret|aaaa", str(refusal.value))


def test_one_token_cannot_have_two_names(bare_cluster):
    refused = bare_cluster.cli("serve", redis_url="", write_tokens=f"Ann={ANN}", read_tokens=f"Ben={ANN}")
    assert (refused.returncode, "a token is given twice" in refused.stderr) == (2, True)
