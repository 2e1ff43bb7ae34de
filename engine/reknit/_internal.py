"""All that the worker may import beyond the public names. It is no promise to anyone else.

No arrays, boards or algorithms pass through here, so the engine can change them without a look at the worker.
"""

from reknit._board.limits import calling_off_when
from reknit._closest import keeping_the_past, recover_toward
from reknit._events.apply import policy_for
from reknit._events.backlog import Backlog
from reknit._events.past import has_the_past_of, interrupted_between
from reknit._explain.advice import advice
from reknit._explain.check import check_a_version, check_but_for_overdue, feasible_schedule
from reknit._explain.compare import distance_of, order_changes, rerouted_between
from reknit._explain.plain_messages import plainly
from reknit._explain.roster import stints
from reknit._explain.routes_taken import changed_routes, in_force, ruled_out
from reknit._explain.stays import stays_of
from reknit._explain.why import Why
from reknit._explain.words import lag, stay, tie
from reknit._files.documents import reading, reading_only, replacing
from reknit._files.figures import FigureTable, write_figures
from reknit._files.notes import Advice, Caution, Summary
from reknit._files.options import Rows, shipped_profiles
from reknit._files.reading import export_asking, import_asking, read_events
from reknit._files.results import UnsettledError
from reknit._files.text import decode_file
from reknit._files.typed_times import typed_length, typed_time
from reknit._files.writing import write_back, write_tables, write_workbook_to_fill_in
from reknit._model.base import as_id, unknown_key, validated
from reknit._model.choice_edits import pruned
from reknit._model.choices import left_out_by, named_by, spare_in
from reknit._model.downtime import absences_of, downtime_of, zone_of
from reknit._model.event import DATA_MODELS, REPORTS, EventType, data_of
from reknit._model.export_dates import latest_time
from reknit._model.modes import mode_id
from reknit._model.options import MOST_THREADS, Objective, PlanObjective, chosen_options
from reknit._model.outcome import Reason
from reknit._model.parts import BREAKDOWN, is_partial, teams_of
from reknit._model.quantities import as_one, share_of, step_of
from reknit._model.rescaling import on_the_clock_of
from reknit._model.schedule import restamped
from reknit._model.schedule_fields import LATEST_FORMAT, has_started, is_finished, is_overdue, repair_time_of
from reknit._model.stopgap import Stopgap
from reknit._model.wall_clock import plain_length, plain_time, when
from reknit._recover import recover_after, try_out
from reknit._repair.soft_limits import breaches_of
from reknit._support.build import HOW_TO_COMPILE
from reknit._support.collector import CollectorPaused
from reknit._support.graphs import reached_from
from reknit._support.json_text import decode, parse_json
from reknit._time.clock import UNIT_SECONDS, spoken_length

__all__ = [
    "BREAKDOWN",
    "DATA_MODELS",
    "HOW_TO_COMPILE",
    "LATEST_FORMAT",
    "MOST_THREADS",
    "REPORTS",
    "UNIT_SECONDS",
    "Advice",
    "Backlog",
    "Caution",
    "CollectorPaused",
    "EventType",
    "FigureTable",
    "Objective",
    "PlanObjective",
    "Reason",
    "Rows",
    "Stopgap",
    "Summary",
    "UnsettledError",
    "Why",
    "absences_of",
    "advice",
    "as_id",
    "as_one",
    "breaches_of",
    "calling_off_when",
    "changed_routes",
    "check_a_version",
    "check_but_for_overdue",
    "chosen_options",
    "data_of",
    "decode",
    "decode_file",
    "distance_of",
    "downtime_of",
    "export_asking",
    "feasible_schedule",
    "has_started",
    "has_the_past_of",
    "import_asking",
    "in_force",
    "interrupted_between",
    "is_finished",
    "is_overdue",
    "is_partial",
    "keeping_the_past",
    "lag",
    "latest_time",
    "left_out_by",
    "mode_id",
    "named_by",
    "on_the_clock_of",
    "order_changes",
    "parse_json",
    "plain_length",
    "plain_time",
    "plainly",
    "policy_for",
    "pruned",
    "reached_from",
    "read_events",
    "reading",
    "reading_only",
    "recover_after",
    "recover_toward",
    "repair_time_of",
    "replacing",
    "rerouted_between",
    "restamped",
    "ruled_out",
    "share_of",
    "shipped_profiles",
    "spare_in",
    "spoken_length",
    "stay",
    "stays_of",
    "step_of",
    "stints",
    "teams_of",
    "tie",
    "try_out",
    "typed_length",
    "typed_time",
    "unknown_key",
    "validated",
    "when",
    "write_back",
    "write_figures",
    "write_tables",
    "write_workbook_to_fill_in",
    "zone_of",
]
