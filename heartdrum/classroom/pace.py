"""How fast a tab may send, and how fast an address may try codes."""

import ipaddress
from collections import deque
from contextlib import suppress

from heartdrum.classroom import limits
from heartdrum.classroom.messages import RefusedError

_MOST_ADDRESSES = 5000  # remembered; the one longest unheard makes room


class Allowance:
    """So many `at_once`, which come back at a steady rate (a token bucket)."""

    def __init__(self, at_once: float, a_second: float) -> None:
        self._at_once, self._a_second = at_once, a_second
        self._left, self._at = at_once, 0.0

    def wait_s(self, now: float) -> float:
        """Until one more is allowed."""
        earned = max(0.0, now - self._at) * self._a_second
        self._left, self._at = min(self._at_once, self._left + earned), now
        return max(0.0, (1 - self._left) / self._a_second)

    def take(self) -> None:
        self._left -= 1


class Tries:
    """Each new code from an address waits its turn, right or wrong, or the wait would tell which.

    Asking again for a recent code is free, as a room does whose teacher is not back yet.
    """

    def __init__(self) -> None:
        self._by_address: dict[str, tuple[Allowance, deque[tuple[str, float]]]] = {}

    def wait_s(self, address: str, code: str, now: float) -> float:
        allowance, recent = self._by_address.pop(
            address,
            (
                Allowance(limits.CODES_AT_ONCE, limits.CODES_A_SECOND),
                deque[tuple[str, float]](maxlen=limits.CODES_AT_ONCE),
            ),
        )
        self._by_address[address] = allowance, recent
        if len(self._by_address) > _MOST_ADDRESSES:
            del self._by_address[next(iter(self._by_address))]
        if (turn := dict(recent).get(code)) is not None:
            return max(0.0, turn - now)
        if (wait_s := allowance.wait_s(now)) > limits.LONGEST_WAIT_S:
            raise RefusedError("flood", "Many codes were tried from this network. Wait a moment.")
        allowance.take()
        recent.append((code, now + wait_s))
        return wait_s


def network_of(host: str) -> str:
    """What counts as one address. With IPv6, one household has a whole network of them."""
    with suppress(ValueError):
        address = ipaddress.IPv6Address(host)
        return str(address.ipv4_mapped or ipaddress.IPv6Network((int(address), 64), strict=False))
    return host
