"""Trying a draft, and keeping as much of it as fits together."""

from collections import Counter
from dataclasses import replace

from reknit._explain.violations import Violation
from reknit._files.notes import Advice, Caution
from reknit._files.tables.applying.plan import reports
from reknit._files.tables.applying.plan.machines import has_lists
from reknit._files.tables.applying.reading import Read, Reading
from reknit._files.tables.applying.table import THE_PLAN, CellError, some_rows
from reknit._files.tables.fields import WORK
from reknit._files.tables.finding.drafting import Draft
from reknit._files.tables.finding.marks import require_one_measure
from reknit._files.tables.finding.questions import OF_SETTINGS, QuestionError
from reknit._files.tables.finding.rereadings import Rereading, rereadings
from reknit._files.tables.profile.model import Profile
from reknit._files.tables.sheets.book import PLAN
from reknit._support.errors import InputError

_LISTS = "lists of machines"
# These add no rule that a plan could break, or are the plan itself.
_HARMLESS = {"name", "due", "priority", "pinned", "interruptible", "start", "end", "date", "machine", "quantity"}
_HARMLESS |= {
    "alternatives",
    "actual_end",
    "status",
    "resources",
    "overtime",
    "distinction",
    "route_cost",
    "machine_cost",
}
_LONG, _SAMPLED = 1000, 100
_OF_PIECES = ("quantity", "cycle_time", "rate", "base_quantity")


class Trials:
    """An optional part is left out if it is unreadable, or contradicts the plan. `left_out` has its labels."""

    def __init__(self, draft: Draft, read: Read) -> None:
        self._draft, self._read = draft, read
        self.profile = draft.profile
        self.notes: list[str] = []
        self.left_out: set[str] = set()
        self.advised: set[str] = set()
        self._tried: list[Profile] = []

    def without_faults(self) -> Reading:
        faults: list[InputError] = []
        while True:
            try:
                return self._reading(self.profile)
            except InputError as error:
                faults.append(error)
                feature = error.feature if isinstance(error, CellError) else None
                self._ask_if_it_matters(error)
                may_be_rounded = feature == "duration" and not self.profile.nearest_minute
                if may_be_rounded and (rounded := self._attempt(self.profile.but(nearest_minute=True))):
                    self.profile = rounded.profile
                    return rounded
                blamed = self._to_blame(feature)
                if not blamed:
                    is_unrelated = isinstance(error, CellError) and feature not in ("duration", "machine")
                    raise (error if is_unrelated else faults[0]) from None
                self._leave_out(self._with_company(blamed), f"it cannot be read ({error})")

    def without_contradictions(self, reading: Reading) -> Reading:
        """A misread column can hide a contradiction, and the other way round."""
        if self.profile.exact and not self._optional():
            return reading
        reread = self._reread(reading, advises=False)
        return self._reread(self._without_suspects(reread), advises=True)

    def _optional(self) -> list[str]:
        kept = {*self.profile.plan.columns, *self.profile.tables}
        return [feature for feature in self._draft.optional if feature in kept]

    def _ask_if_it_matters(self, error: InputError) -> None:
        """An unclear length or unit only costs an optional column its place. Anything else is asked."""
        if isinstance(error, CellError) and error.setting:
            is_spare = error.feature in WORK and error.feature in self._optional()
            is_anyones = error.feature in self._optional() and error.setting == "duration_unit"
            if not is_spare and not is_anyones:
                raise QuestionError(str(error), error.setting, OF_SETTINGS[error.setting]) from None

    def _to_blame(self, named: str | None) -> list[str]:
        """One column can spoil another, as when its dates stand beside plain numbers."""
        left = sorted(self._optional(), key=lambda feature: feature != "end")
        if named in left:
            return [named]
        if named == THE_PLAN or not left or self._attempt(self._without(left)) is None:
            return []
        return next(([f] for f in left if self._attempt(self._without(self._with_company([f])))), left)

    def _reread(self, reading: Reading, advises: bool) -> Reading:
        """Prefer a reading that ends all violations of some rule, and adds none."""
        has_places = any(activity.start is not None for activity in reading.schedule.activities)
        if self.profile.exact or not has_places:
            return reading
        for option in rereadings(reading, self._draft.columns):
            if option.rule in self.advised or option.profile in self._tried or not (option.is_evident or advises):
                continue
            self._tried.append(option.profile)
            other = self._attempt(option.profile) if self._may_help(option, reading) else None
            old, new = _by_rule(reading.violations), _by_rule(other.violations if other else [])
            if other is None or new[option.rule] or not new <= old:
                continue
            rules = f"{old[option.rule]:,} of its violations go" if new else "it is feasible as it stands"
            if option.is_evident:
                self.left_out.update(self.profile.plan.read())
                self.profile = option.profile
                self.notes.append(
                    Caution(f"The plan was read {option.said}: so {rules}. If that is wrong, use {option.how}.")
                )
                return self._reread(other, advises)
            self.advised.add(option.rule)
            self.notes.append(Advice(f"If the plan is read {option.said}, {rules}. For that, use {option.how}."))
        return reading

    def _may_help(self, option: Rereading, reading: Reading) -> bool:
        """A long plan is read again only if the rows of some violations no longer break the rule by themselves."""
        sheet, first = self._draft.layout[PLAN], reading.tables.plan.row_numbers[0]
        if len(sheet.rows) < _LONG:
            return True
        broken = [violation for violation in reading.violations if violation.rule == option.rule][:_SAMPLED]
        numbers = {reading.rows[name] for violation in broken for name in violation.activities}
        sample = replace(sheet, rows=[row for row in sheet.rows if row[0] <= first or row[0] in numbers])
        try:
            return not _by_rule(self._read(option.profile, self._draft.layout | {PLAN: sample}).violations)[option.rule]
        except InputError:  # such as for a predecessor that is not among them
            return True

    def _without_suspects(self, reading: Reading) -> Reading:
        optional = self._optional()
        suspects = [feature for feature in optional if feature not in _HARMLESS]
        suspects = list(dict.fromkeys([*[field for field in reports.FIELDS if field in optional][:1], *suspects]))
        # An export's planned times count for nothing against the schedule's rules.
        if known := reading.tables.plan.known:
            suspects = [feature for feature in suspects if not known.uses(feature)]
        suspects += [_LISTS] if has_lists(reading.tables.plan) and not self._draft.insists else []
        for suspect in suspects:
            features = [f for f in reports.FIELDS if f in self._optional()] if suspect in reports.FIELDS else [suspect]
            other = self._attempt(self._without(features)) if features and reading.violations else None
            if other and len(other.violations) < len(reading.violations):
                self._leave_out(features, _contradiction(reading, other))
                reading = other
        return reading

    def _leave_out(self, features: list[str], reason: str) -> None:
        uses = self.profile.plan.columns
        labels = [label for feature in features if feature in uses for label in uses[feature].column]
        names = [*map(repr, labels), *(str(self._draft.layout[f]) for f in features if f in self.profile.tables)]
        self.left_out.update(labels)
        self.profile = self._without(features)
        self.notes.append(
            Caution(f"Left out: {' and '.join(names) or 'the reading of `M1/M2` as two machines'}, since {reason}.")
        )

    def _with_company(self, features: list[str]) -> list[str]:
        """An actual start without its end would make finished work seem to be running, and a cycle needs its count."""
        company = [*reports.FIELDS] if not {"actual_start", "actual_end"}.isdisjoint(features) else []
        company += _OF_PIECES if "quantity" in features else ()
        return list(dict.fromkeys(features + [field for field in company if field in self._optional()]))

    def _without(self, features: list[str]) -> Profile:
        profile = self.profile.using(**{field: None for field in features if field in self.profile.plan.columns})
        sheets = [self._draft.layout[kind].name for kind in features if kind in profile.tables]
        return profile.but(
            tables={kind: table for kind, table in profile.tables.items() if kind not in features},
            unread_sheets=profile.unread_sheets + sheets,
            machine_lists=profile.machine_lists and _LISTS not in features,
        )

    def _attempt(self, profile: Profile) -> Reading | None:
        try:
            return self._reading(profile)
        except InputError:
            return None

    def _reading(self, profile: Profile) -> Reading:
        require_one_measure(profile, self._draft.headers)
        return self._read(profile, self._draft.layout)


def _by_rule(violations: list[Violation]) -> Counter[str]:
    return Counter(violation.rule for violation in violations)


def _contradiction(reading: Reading, other: Reading) -> str:
    remaining = {violation.message for violation in other.violations}
    example = next((v for v in reading.violations if v.message not in remaining), reading.violations[0])
    place = some_rows(reading.rows[name] for name in example.activities)
    return f"it contradicts the plan ({place}: {example.message}); --insist would keep it"
