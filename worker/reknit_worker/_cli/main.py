"""The command group, and how failures become messages and exit statuses."""

import sys
import warnings
from importlib.metadata import version
from typing import Any

import click

import reknit
from reknit._internal import HOW_TO_COMPILE
from reknit_worker._cli import export, files, offline, schedules, servers, service
from reknit_worker._cli.common import BAD_INPUT, fail
from reknit_worker._render import printable


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        warnings.showwarning = lambda message, *_, **__: click.echo(f"warning: {printable(str(message))}", err=True)
        try:
            return super().invoke(ctx)
        except reknit.InputError as error:
            fail(str(error), BAD_INPUT)


def _print_version(ctx: click.Context, _: click.Parameter, wanted: bool) -> None:
    if wanted:
        kernel = "compiled kernel" if reknit.COMPILED else f"pure Python kernel, which is slow: {HOW_TO_COMPILE}"
        click.echo(f"reknit {version('reknit')} ({kernel}, Python {sys.version.split()[0]})")
        ctx.exit()


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_print_version,
    help="Show the version and the kernel in use.",
)
def main() -> None:
    """Repair a factory's schedule after a breakdown or a hot order, as close to the old plan as can be.

    Start with `reknit demo`, or with `reknit example` and `reknit recover`.

    Exit status: 0 done; 1 work is parked, or the schedule is infeasible; 2 bad input; 3 Redis or the workers did
    not answer.
    """


for _command in (
    *offline.COMMANDS,
    *files.COMMANDS,
    export.export,
    *servers.COMMANDS,
    *service.COMMANDS,
    schedules.schedule,
):
    main.add_command(_command)
