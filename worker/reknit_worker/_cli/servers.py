"""Commands that run a part of the service."""

import sys

import click

from reknit_worker._cli.common import NO_ANSWER, fail
from reknit_worker._cli.configured import ENGINE_SETTINGS, REDIS_SETTINGS, connected, with_settings
from reknit_worker._config.settings import Settings

_WORKER_SETTINGS = (
    *("concurrency", "metrics_port", "metrics_host", "log_level", "log_format", "redis_disk"),
    *("shorten_under_backlog", "date_guard", "max_attempts", "max_tasks_per_child"),
    *("max_event_bytes", "max_export_bytes"),
    *("cached_activities", "archive_after", "keep_versions", "keep_updates", "keep_dead_letters", "keep_seen"),
)


@click.command()
@with_settings(*REDIS_SETTINGS, *_WORKER_SETTINGS, *ENGINE_SETTINGS)
def worker(settings: Settings) -> None:
    """Run a worker: take events from Redis, repair, publish, and serve /metrics.

    Any number may run. SIGTERM finishes the events in hand and exits.
    """
    from reknit_worker._service.worker import run_worker

    with connected(settings):
        sys.exit(run_worker(settings))


@click.command()
@with_settings(*REDIS_SETTINGS, "http_host", "http_port", "log_level", "log_format")
def serve(settings: Settings) -> None:
    """Serve the HTTP API and the live Gantt chart.

    Tokens come from REKNIT_READ_TOKEN and REKNIT_WRITE_TOKEN, or from the settings file. REKNIT_READ_TOKENS and
    REKNIT_WRITE_TOKENS give them names, as in Ann=TOKEN,Ben=TOKEN.
    """
    from reknit_worker._http.server import listen, run_server

    with listen(settings) as listener, connected(settings) as store:
        run_server(store, listener)


@click.command()
@with_settings(*REDIS_SETTINGS, *(name for name in Settings.model_fields if name.startswith(("mqtt_", "log_"))))
def bridge(settings: Settings) -> None:
    """Carry events in from an MQTT broker, and updates out to it."""
    from reknit_worker._bridge.run import run_bridge
    from reknit_worker._bridge.session import BrokerError

    with connected(settings) as store:
        try:
            run_bridge(store)
        except BrokerError as error:
            fail(str(error), NO_ANSWER)


@click.command()
@click.option("--serve", "keep_serving", is_flag=True, help="Then keep the plant running, with its Gantt chart.")
@click.option("--http-port", type=click.IntRange(0, 65535), default=8080, show_default=True, help="The chart's port.")
def demo(keep_serving: bool, http_port: int) -> None:
    """Run the whole service on an embedded server: breakdowns and a hot order, start to finish."""
    from reknit_worker._demo.run import run_demo

    run_demo(http_port if keep_serving else None)
