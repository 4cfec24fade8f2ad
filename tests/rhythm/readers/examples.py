"""Small files in each format, written from one known series."""

import gzip
import io
import json
import struct
import zipfile
from datetime import datetime, timedelta

import edfio
import numpy as np
import openpyxl
from fitdecode.utils import compute_crc

from rhythm import ReadOptions
from rhythm.readers.many.batch import read_all
from rhythm.readers.source import Source
from tests.support import ecg, intervals

RR = intervals(40).astype(int)
ENDS = np.cumsum(RR) / 1000
START = datetime(2024, 3, 9, 23, 59, 45)
PRIVATE = "Quillfeather"


def readings(files, **options):
    sources = [
        Source.from_bytes(n, d.encode() if isinstance(d, str) else d) for n, d in files.items()
    ]
    return read_all(sources, ReadOptions(**options))


def opened(data, name="file", **options):
    (reading,) = readings({name: data}, **options)
    if reading.error:
        raise reading.error
    return reading.session.recording


def rows(header, row):
    """`row` is a template of the interval `rr`, its end `t`, and the clock `at` then."""
    lines = (
        row.format(
            i=i + 1,
            rr=rr,
            s=rr / 1000,
            t=t,
            at=START + timedelta(seconds=t),
            bpm=60_000 / rr,
            unix=1.7e12 + 1000 * t,
        )
        for i, (rr, t) in enumerate(zip(RR.tolist(), ENDS.tolist(), strict=True))
    )
    return header + "\n".join(lines) + "\n"


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def workbook():
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Notes on the lesson"])
    sheet = book.create_sheet("Beats")
    for row in (
        ["Class 9b"],
        [],
        ["Time (s)", "RR (ms)"],
        *zip(ENDS.tolist(), RR.tolist(), strict=True),
    ):
        sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


def fit(values=RR, slots=5):
    definition = struct.pack("<BBBHBBBB", 0x40, 0, 0, 78, 1, 0, 2 * slots, 0x84)
    body = definition + b"".join(
        struct.pack(f"<B{slots}H", 0, rr, *[65535] * (slots - 1)) for rr in values
    )
    data = struct.pack("<BBHI4s", 12, 16, 2000, len(body), b".FIT") + body
    return data + struct.pack("<H", compute_crc(data))


def health_record(day, skipped=()):
    beats = "".join(
        f'<InstantaneousBeatsPerMinute bpm="{60_000 / rr:.0f}" time="00:20:{t:05.2f}"/>'.replace(
            ".", ","
        )
        for i, (rr, t) in enumerate(zip(RR, ENDS, strict=True))
        if i not in skipped
    )
    return (
        f'<Record type="HKQuantityTypeIdentifierHeartRateVariabilitySDNN" sourceName="{PRIVATE}" '
        f'startDate="2024-03-{day:02} 00:20:00 +0100"><HeartRateVariabilityMetadataList>{beats}'
        "</HeartRateVariabilityMetadataList></Record>\n"
    )


def health_export(records):
    return (
        '<?xml version="1.0"?>\n<!DOCTYPE HealthData [<!ELEMENT broken (>]>\n<HealthData>'
        f'<Me DateOfBirth="1961-02-03"/><Record type="StepCount" value="9"/>{records}</HealthData>'
    )


LISTED = " ".join(map(str, RR))
LINES = rows("", "{rr}")

# Name: (content, format).
INTERVAL_FILES = {
    "ms.txt": (LINES, "Table"),
    "seconds.txt": (rows("# exported\n", "{s}"), "Table"),
    "decimal comma.txt": (rows("", "{s:.3f}").replace(".", ","), "Table"),
    "beat times.txt": (rows("0.0\n", "{t}"), "Table"),
    "time and rr.csv": (rows("time,rr\n", "{t},{rr}"), "Table"),
    "numbered.csv": (rows("", "{i},{rr}"), "Table"),
    "heart rate.txt": (rows("", "{t:.3f} {bpm:.5f}"), "Table"),
    "german.csv": (
        rows("Messung März\n\nZeit (s);RR-Intervall (ms)\n", "{t:.3f};{rr}")
        .replace(".", ",")
        .encode("cp1252"),
        "Table",
    ),
    "russian.csv": (rows("Время;Интервал, мс\n", "{t};{rr}").encode("cp1251"), "Table"),
    "utf-16.txt": (rows("時間\t間隔\r\n", "{t}\t{rr}\r").encode("utf-16"), "Table"),
    "quoted.csv": (rows('\ufeff"Beat","RR"\n', '"{i}","{rr}"') + "Total,35000\n", "Table"),
    "first row marked.csv": (rows("Lap,RR\n1", ",{rr}"), "Table"),
    "pasted": (LISTED.replace(" ", ", "), "Table"),
    "packed.txt.gz": (gzip.compress(LINES.encode(), mtime=0), "Table"),
    "book.xlsx": (workbook(), "Spreadsheet"),
    "polar_RR.txt": (
        rows("Phone timestamp;RR-interval [ms]\n", "{at:%Y-%m-%dT%H:%M:%S.%f};{rr}"),
        "Polar Sensor Logger",
    ),
    "midnight_RR.txt": (
        rows("Phone timestamp;RR-interval [ms]\n", "{at:%H:%M:%S.%f};{rr}"),
        "Polar Sensor Logger",
    ),
    "flow.csv": (rows("duration,offline\n", "{rr},false"), "Polar Flow"),
    "watch.hrm": (
        f"[Params]\nDate=20240309\nStartTime=9:05:00.0\nInterval=238\n\n[Note]\n{PRIVATE}\n\n[HRData]\n{LINES}",
        "Polar HRM",
    ),
    "2024-03-09 23-59-45.txt": (LINES, "Elite HRV"),
    "logger.csv": (
        rows("timestamp, rr, since_start \n\n", "{unix:.0f}, {rr}, {t:.0f}"),
        "HRV Logger",
    ),
    "openhrv.csv": (
        rows(
            "event,value,timestamp\nAnnotation,a, b,2024\n",
            "InterBeatInterval,{rr},{at:%Y-%m-%dT%H:%M:%S.%f}\nHrvTarget,200,{at}",
        ),
        "OpenHRV",
    ),
    "run.FIT": (fit(), "FIT"),
    "one slot.fit": (fit(slots=1), "FIT"),
    "suunto.json": (
        json.dumps({"DeviceLog": {"Header": {"Owner": PRIVATE}, "R-R": {"Data": RR.tolist()}}}),
        "Suunto JSON",
    ),
    "suunto.sml": (
        f'<sml xmlns="http://www.suunto.com/schemas/sml"><DeviceLog><R-R><Data>{LISTED}</Data></R-R></DeviceLog></sml>',
        "Suunto SML",
    ),
    "firstbeat.sdf": (
        f"[HEADER]\nNAME={PRIVATE} ä\nSTARTTIME=09.03.2024 23:59.45\n[CUSTOM1]\n{LINES}".encode(
            "latin-1"
        ),
        "Firstbeat SDF",
    ),
    "bodyguard.csv": (
        rows(
            f"Name: {PRIVATE}\nStart time: 09.03.2024 23:59:45\nDevice: "
            "Bodyguard\n\nRR;Artifact corrected RR;Raw artifact\n",
            "{rr};{rr};0",
        ),
        "Table",
    ),
    "emwave.csv": (rows("time,SampledIBI,rawIBI\n", "{i}.5,8{i:02},{rr}"), "Table"),
    "IBI.csv": (rows("1700000000.000000, IBI\n", "{t},{s}"), "Empatica E4"),
}


def samples(header, row, rate_hz):
    """`row` is a template of the time `t`, the ECG in `mv` and `uv`, and a breathing `belt`."""
    lines = (
        row.format(
            i=i % 16,
            t=i / rate_hz,
            ns=6 * 10**17 + round(i * 1e9 / rate_hz),
            mv=mv,
            uv=1000 * mv,
            belt=np.sin(1.6 * i / rate_hz),
        )
        for i, mv in enumerate(ecg(RR, rate_hz)[0].tolist())
    )
    return header + "\n".join(lines) + "\n"


def edf():
    wave = ecg(RR, 250)[0][:9000]
    signals = [
        edfio.EdfSignal(np.random.default_rng(0).normal(size=3600), 100, label="EEG Fpz"),
        edfio.EdfSignal(-np.resize(wave, 9000), 250, label="EKG"),
        edfio.EdfSignal(np.sin(np.arange(900) / 16), 25, label="Thorax"),
    ]
    buffer = io.BytesIO()
    edfio.Edf(signals, patient=edfio.Patient(name=PRIVATE)).write(buffer)
    return buffer.getvalue()


def apple_ecg(rate_line):
    header = (
        f"Name,{PRIVATE}\nDate of Birth,1961-02-03\nRecorded Date,2024-03-09 10:00:00 "
        f"+0100\nDevice,Watch6\n{rate_line}\n\n\nLead,Lead I\nUnit,µV\n\n"
    )
    return header, samples("", "{uv:.3f}", 511.5)


_DEVICE = {
    "00:07": {
        "sampling rate": 200,
        "column": ["nSeq", "A1", "A2"],
        "label": ["A1", "A2"],
        "sensor": ["ECGBIT", "RESP"],
    }
}
LABCHART = samples(
    "Interval=\t0.005 "
    "s\r\nExcelDateTime=\t45360.5\t9.3.2024\r\nChannelTitle=\tECG\tRespiration\r\nRange=\t2 "
    "mV\t1 V\r\n",
    "{t:.3f}\t{mv:.4f}\t{belt:.3f}\r",
    200,
)
_GERMAN = apple_ecg("Messrate,511,5\xa0Hertz")

# Name: (content, format, whether it has breathing).
WAVE_FILES = {
    "ecg.csv": (samples("Time (s),ECG,Resp\n", "{t:.4f},{mv:.4f},{belt:.3f}", 200), "Table", True),
    "polar_ECG.txt": (
        samples(
            "Phone timestamp;sensor timestamp [ns];timestamp [ms];ecg [uV]\n",
            "2024-03-09T10:00:00.000;{ns};0;{uv:.0f}",
            130,
        ),
        "Polar Sensor Logger",
        False,
    ),
    "night.edf": (edf(), "EDF", True),
    "watch.csv": ("".join(apple_ecg("Sample Rate,511.5 hertz")), "Apple Watch ECG", False),
    "uhr.csv": (_GERMAN[0] + _GERMAN[1].replace(".", ","), "Apple Watch ECG", False),
    "opensignals.txt": (
        samples(
            f"# OpenSignals Text File Format\n# {json.dumps(_DEVICE)}\n# EndOfHeader\n",
            "{i}\t{uv:.0f}\t{belt:.2f}\t",
            200,
        ),
        "OpenSignals",
        True,
    ),
    "labchart.txt": (LABCHART, "LabChart text", True),
    "biopac.txt": (
        samples(
            "a.acq\n5 msec/sample\n2 channels\nECG\nmV\nRSP\nVolts\nsec\tCH1\tCH2\n\t7000\t7000\n",
            "{t:.3f}\t{mv:.4f}\t{belt:.3f}",
            200,
        ),
        "BIOPAC text",
        True,
    ),
    "bids.zip": (
        zipped(
            {
                "task-rest_physio.json": json.dumps(
                    {"SamplingFrequency": 200, "Columns": ["ecg", "respiratory"]}
                ),
                "sub-01/sub-01_task-rest_physio.tsv.gz": gzip.compress(
                    samples("", "{mv:.4f}\t{belt:.3f}", 200).encode(), mtime=0
                ),
            }
        ),
        "BIDS physio",
        True,
    ),
}
