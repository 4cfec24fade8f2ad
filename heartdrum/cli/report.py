"""`heartdrum report`: one page for all the recordings that can be read and drawn."""

from argparse import Namespace

from heartdrum.cli import inputs
from heartdrum.cli.messages import complain, complaint, status_of
from heartdrum.cli.outputs import check_output
from heartdrum.cli.walk import Walk
from heartdrum.cohort.conditions import ByLabel
from heartdrum.cohort.members import members_of
from rhythm.faults import explained
from rhythm.files import replacing
from rhythm.readers.many.reading import Reading


def run(arguments: Namespace) -> int:
    check_output(arguments.output, arguments)
    readings = list(Walk(arguments).readings())
    status = _complain_of(readings)
    readings = [reading for reading in readings if reading.session]
    try:
        html = _html(readings, arguments)
    except Exception:
        # Find the recordings at fault, and leave them out. The others' results are cached.
        readings = [_tried_alone(reading, arguments) for reading in readings]
        status = max(status, _complain_of(readings))
        html = _html(readings, arguments)
    if html:
        with replacing(arguments.output) as target:
            target.write(html.encode("utf-8", "replace"))
        if status:
            complain(f"{arguments.output} is written, without the files above.")
    return status


def _html(readings: list[Reading], arguments: Namespace) -> str:
    from heartdrum.report import report_html

    recordings = [reading.session.selected for reading in readings if reading.session]
    if not recordings:
        return ""
    labelled = ByLabel(members_of(readings), lambda m: inputs.asked_span(m.session, arguments))
    circumstances = inputs.circumstances(arguments)
    if arguments.by_label:
        circumstances["by_label"] = True
    return report_html(recordings, inputs.options(arguments), circumstances, labelled=labelled)


def _tried_alone(reading: Reading, arguments: Namespace) -> Reading:
    try:
        _html([reading], arguments)
    except Exception as error:
        return Reading(reading.file, error=explained(error))
    return reading


def _complain_of(readings: list[Reading]) -> int:
    for reading in readings:
        if reading.error:
            complain(complaint(reading))
    return max((status_of(reading.error) for reading in readings if reading.error), default=0)
