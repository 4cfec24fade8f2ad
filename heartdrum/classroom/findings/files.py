"""What a teacher takes away: the class's sessions, its table and its report, in one zip."""

import io
import zipfile

from heartdrum.classroom.findings import SCREENS, measures
from heartdrum.classroom.findings.screen import Hearts, is_simulated, stem_of
from heartdrum.methods import table_row
from heartdrum.methods.options import Options
from heartdrum.report import TEMPLATES
from heartdrum.report.sections import picture
from heartdrum.text import csv_text, file_stem
from rhythm.readers.session_file import SUFFIX, session_bytes


def class_zip(hearts: Hearts, options: Options) -> bytes:
    """A rehearsal says "simulated" in each file's name and in its content."""
    stem, stated = stem_of(hearts), options.stated(simulated=is_simulated(hearts))
    settings = table_row({"settings": stated})
    rows = [row | settings for row in measures.table(measures.design(hearts, options))]
    files = {
        f"{stem}-report.html": class_report(hearts, options).encode(),
        f"{stem}-table.csv": csv_text(rows).encode("utf-8-sig"),
    }
    for member in measures.labelled(hearts).members:
        name = file_stem(f"{stem} {member.labels.subject}").lower()
        files[f"sessions/{name}{SUFFIX}"] = session_bytes(member.session)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def class_report(hearts: Hearts, options: Options) -> str:
    """The screens as the class saw them. It has no part on any single heart."""
    screens = {title: screen(hearts, options) for title, screen in SCREENS.items()}
    return TEMPLATES.get_template("classroom.html").render(
        title=f"a {stem_of(hearts).replace('-', ' ')} of {len(hearts)} hearts",
        screens=screens,
        pictures={title: picture(one.figure) for title, one in screens.items() if one.figure},
        settings=table_row(options.stated(simulated=is_simulated(hearts))),
    )
