"""The standard HRV figures, with the spectrum and the Poincaré plot."""

from heartdrum.methods import hrv, selection
from heartdrum.text import number
from heartdrum.ui.kit import controls, state
from heartdrum.ui.kit.blocks import aside, cautions, figures
from heartdrum.ui.kit.chart import show
from rhythm.hrv import BANDS
from rhythm.recording import Recording


def hrv_view(recording: Recording) -> None:
    options = state.options()
    found = hrv.result(recording, options)
    figures(
        ("Mean RR", number(found.mean_rr_ms, 0, "ms"), "the mean interval"),
        ("SDNN", number(found.sdnn_ms, 1, "ms"), "the overall spread"),
        ("RMSSD", number(found.rmssd_ms, 1, "ms"), "beat-to-beat change"),
        ("pNN50", number(found.pnn50_percent, 1, "%"), "changes over 50 ms"),
        ("SD1", number(found.sd1_ms, 1, "ms"), "across the diagonal"),
        ("SD2", number(found.sd2_ms, 1, "ms"), "along the diagonal"),
    )
    powers = found.vlf_ms2, found.lf_ms2, found.hf_ms2
    figures(
        *(
            (name, number(power, 0, "ms²"), f"{band.low_hz:g} to {band.high_hz:g} Hz")
            for (name, band), power in zip(BANDS.items(), powers, strict=True)
        ),
        ("LF/HF", number(found.lf_hf), "slow breathing raises it"),
    )
    show(*hrv.figures(recording, options), widths=(3, 2))
    cautions([*hrv.cautions(recording, options), *selection.cautions(recording)])
    controls.buttons(
        "detrend",
        "Detrending",
        {"none": "None", "smoothness-priors": "Smoothness priors"},
        "Removes waves slower than 0.035 Hz, as Kubios usually does. "
        "It lowers SDNN, SD2 and VLF, and barely moves the rest.",
    )
    aside(
        f"{hrv.ABOUT} These figures change with the recording's length, posture and breathing, "
        "so compare like with like."
    )
