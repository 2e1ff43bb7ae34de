"""The kinds of further table, and the fields of each."""

# Each field's header in an export.
HEADERS = {
    "resources": {
        **{field: field for field in ("resource", "capacity", "calendar", "name", "attributes")},
        **{field: field for field in ("aborted family", "aborted at", "restored at")},
        # A plain `Speed` is as likely to be revolutions, or pieces an hour.
        **{"speed": "speed factor", "repair_time": "repair time", "members": "members"},
    },
    "orders": {
        **{f: f for f in ("order", "release", "due", "deadline", "priority", "hot", "cancelled", "name", "attributes")},
        **{"held": "held", "breach_cost": "breach cost"},
    },
    "shifts": {f: f.replace("_", " ") for f in ("calendar", "days", "start", "end", "time_zone", "units")},
    "holidays": {"calendar": "calendar", "start": "date"},
    "downtime": {field: field for field in ("resource", "start", "end", "reason", "units", "note", "forecast")},
    "overtime": {field: field for field in ("resource", "start", "end")},
    "setups": {"resource": "resource", "before": "from", "after": "to", "duration": "duration", "working": "working"},
    "choices": {
        **{field: field for field in ("choice", "option", "chosen", "activities", "cost")},
        **{field: field for field in ("choice name", "option name", "choice attributes", "option attributes")},
    },
    "stopgaps": {
        **{field: field for field in ("stopgap", "resource down", "down since", "order held")},
        **{field: field for field in ("activity", "old machine", "old start", "old needs", "old pin")},
        **{field: field for field in ("choice", "old option")},
    },
    "memory": {"piece": "piece", "json": "json"},
    "settings": {"setting": "setting", "value": "value"},
}
KINDS = tuple(HEADERS)
REQUIRED = {
    "resources": {"resource"},
    "orders": {"order"},
    "shifts": {"start", "end"},
    "holidays": {"start"},
    "downtime": {"resource", "start"},
    "overtime": {"resource", "start", "end"},
    "setups": {"before", "after", "duration"},
    "choices": {"choice", "option", "activities"},
    "stopgaps": {"stopgap", "activity"},
    "memory": {"piece", "json"},
}

# Other people's tables may have these fields too.
_BESIDES = {
    "orders": ("product", "quantity"),
    "shifts": ("resource",),
    "holidays": ("end", "resource"),
    "downtime": ("duration",),
}
FIELDS_OF = {kind: (*HEADERS[kind], *_BESIDES.get(kind, ())) for kind in KINDS if kind != "settings"}
