import subprocess
import sys

import reknit
from tests.support.builders import plant, task

SHOP = plant(
    [
        task("A", 10, "busy spare", 0),
        task("B", 10, "spare busy", 0),
        task("C", 10, "only", 0),
        task("parked", 1, "only"),
    ],
    machines={"idle": {}},
)


def verdicts(risks):
    return [(risk.resource, risk.verdict, risk.cost) for risk in risks]


def test_resources_are_ranked_by_risk_and_progress_is_reported():
    seen = []
    risks = reknit.audit(SHOP, progress=seen.append)
    assert verdicts(risks) == [
        ("only", "does_not_fit", 0),
        ("busy", "fits", 20),
        ("spare", "fits", 20),
        ("idle", "fits", 0),
    ]
    assert risks[0].parked[0].activities == ["C"]
    assert len(seen) == 4


def test_a_failure_can_have_a_time_and_a_length():
    assert ("only", "fits", 19) in verdicts(reknit.audit(SHOP, at=4, length=5))
    assert {risk.verdict for risk in reknit.audit(SHOP, at=10)} == {"fits"}


def test_competition_between_orders_is_proven_by_search_or_left_unknown():
    orders = [{"id": name, "deadline": 15} for name in "XY"]
    schedule = plant([task("A", 10, "M1 M2", 0, order="X"), task("B", 10, "M2 M1", 0, order="Y")], orders=orders)
    assert {risk.verdict for risk in reknit.audit(schedule)} == {"does_not_fit"}
    assert {risk.verdict for risk in reknit.audit(schedule, proof_seconds=0)} == {"unknown"}


def test_the_solver_is_loaded_only_when_a_proof_needs_it():
    audit = f"reknit.audit(reknit.Schedule.model_validate({SHOP.model_dump()}))"
    script = f"import sys, reknit; {audit}; print('ortools' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\n"
