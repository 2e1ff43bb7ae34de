"""The steps from a situation to an outcome, which all algorithms share."""
