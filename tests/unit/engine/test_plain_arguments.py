import json

import pytest

import reknit
from tests.support.builders import small_plant


def test_functions_take_plain_dicts_and_refuse_anything_else_by_name(tmp_path):
    before, after = small_plant(), small_plant()
    after["activities"][2]["start"] = 125
    assert ([change.activity for change in reknit.changes(before, after)], reknit.distance(before, after).moved) == (
        ["C"],
        1,
    )
    assert [line.start for line in reknit.dispatch_lists(after, before, "M2")[0].next] == [125]
    reknit.export(after, tmp_path / "plan.csv")
    assert reknit.import_schedule(tmp_path / "plan.csv", {"id": "hall"}).schedule.id == "hall"
    for call in (lambda: reknit.dispatch_lists(after, 1), lambda: reknit.export("plan.json", tmp_path / "new.csv")):
        with pytest.raises(reknit.InputError, match=r"should be a reknit\.Schedule or its dict"):
            call()


def test_options_that_only_a_table_heeds_are_noted_for_any_other_file(tmp_path):
    (tmp_path / "plant.json").write_text(json.dumps(small_plant()))
    options = reknit.ImportOptions(now="08:00", time_zone="Asia/Tokyo", date_order="dmy")
    notes = reknit.import_schedule(tmp_path / "plant.json", options).notes
    assert notes == ["This file is no table, so --now and --time-zone had no effect on it."]
