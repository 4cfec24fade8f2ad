"""How much the readers accept. Each limit lies above real use and is checked before the work."""

from rhythm.errors import ReadError

MAX_BEATS = 3_000_000  # 14 days at 148 beats a minute
MAX_SAMPLES = 100_000_000  # a channel: 24 hours at 1,150 Hz
MAX_FILE_BYTES = 4 * 2**30  # unpacked
MAX_WHOLE_BYTES = 512 * 2**20  # formats that cannot be streamed
MAX_ARCHIVE_FILES = 20_000
MAX_PACKING = 300  # a day of beats or a Health export packs about 5 to 40 times
MAX_DURATION_S = 60 * 86_400.0


def check_limit(count: float, limit: float, what: str) -> None:
    """Refuse a file that holds more than `limit` of something. `what` names it, in the plural."""
    if count > limit:
        spelt = f"{count:,.0f}" if count < 1e12 else "over a trillion"
        raise ReadError(
            f"It holds {spelt} {what}; the limit is {limit:,.0f}. "
            "Export a shorter stretch, or split the file."
        )
