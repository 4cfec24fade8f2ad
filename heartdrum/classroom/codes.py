"""A class's code, which follows from the key that only its teacher's tab holds."""

import hashlib
import re
from typing import Any

from heartdrum.classroom import messages

ALPHABET = "ACDEFHJKMNPRTUVWXY3479"  # no two look alike
LENGTH = 6
# A key with a given code could take that class over after a restart. These make it slow to find.
_ROUNDS = 20_000


def checked_key(key: Any) -> str:
    if not re.fullmatch(r"[0-9a-f]{32}", messages.of_type(key, str, "the key")):
        raise messages.invalid("the key is not 32 hexadecimal digits")
    return str(key)


def code_of(key: str) -> str:
    number = int.from_bytes(hashlib.pbkdf2_hmac("sha256", key.encode(), b"class", _ROUNDS))
    base = len(ALPHABET)
    return "".join(ALPHABET[number // base**place % base] for place in range(LENGTH))


def as_typed(code: Any) -> str:
    """Capitals, spaces and dashes do not matter. What is too long stays wrong, but short."""
    return re.sub(r"[\s-]", "", messages.of_type(code, str, "the code")).upper()[: LENGTH + 1]
