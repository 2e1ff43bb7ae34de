"""Reknit's own attributes of an event. CloudEvents allows only lower-case letters and digits in their names."""

OBJECTIVE, IF_VERSION, PREVIEW, SENDER = "reknitobjective", "reknitifversion", "reknitpreview", "reknitsender"
