"""The worker: a parent that routes events and serves metrics, and Celery children that repair."""
