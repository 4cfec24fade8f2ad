"""This machine's own certificate, which lets browsers in the room use their cameras."""

import ipaddress
import os
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from rhythm.errors import HeartdrumError

_LIFETIME = timedelta(days=397)  # the longest that every browser accepts
_MARGIN = timedelta(days=2)
_PEM = serialization.Encoding.PEM


def own_certificate(folder: Path, hosts: Iterable[str]) -> tuple[Path, Path]:
    """The certificate and its key. They are made anew only if they must be, as browsers that have
    accepted them would warn again."""
    certificate, key = folder / "certificate.pem", folder / "key.pem"
    names = {_name(host) for host in ("localhost", "127.0.0.1", "::1", *hosts)}
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        known = _names_served(certificate, key)
        if not names <= known:
            _make(certificate, key, names | known)
        key.chmod(0o600)
    except OSError as error:
        raise HeartdrumError(
            f"The certificate cannot be kept in {folder} ({error.strerror}). Make that folder "
            "writable, or set STREAMLIT_SERVER_SSL_CERT_FILE and STREAMLIT_SERVER_SSL_KEY_FILE."
        ) from None
    return certificate, key


def _name(host: str) -> x509.GeneralName:
    try:
        return x509.IPAddress(ipaddress.ip_address(host))
    except ValueError:
        return x509.DNSName(host.encode("idna").decode())


def _names_served(certificate: Path, key: Path) -> set[x509.GeneralName]:
    """None if either file is missing or damaged, they are no pair, or the time is nearly up."""
    try:
        kept = x509.load_pem_x509_certificate(certificate.read_bytes())
        public = serialization.load_pem_private_key(key.read_bytes(), None).public_key()
        names = kept.extensions.get_extension_for_class(x509.SubjectAlternativeName).value
    except (FileNotFoundError, ValueError, TypeError, x509.ExtensionNotFound):
        return set()
    in_date = kept.not_valid_before_utc < datetime.now(UTC) < kept.not_valid_after_utc - _MARGIN
    return set(names) if in_date and public == kept.public_key() else set()


def _make(certificate: Path, key: Path, names: set[x509.GeneralName]) -> None:
    private, start = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC) - _MARGIN
    owner = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "Heartdrum")])
    made = (
        x509.CertificateBuilder(owner, owner, private.public_key(), x509.random_serial_number())
        .not_valid_before(start)
        .not_valid_after(start + _LIFETIME)
        .add_extension(x509.SubjectAlternativeName(sorted(names, key=str)), critical=False)
        # No authority: whoever trusts this certificate trusts it for these names alone.
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(x509.ExtendedKeyUsage([x509.ExtendedKeyUsageOID.SERVER_AUTH]), False)
        .sign(private, hashes.SHA256())
    )
    key.unlink(missing_ok=True)
    with os.fdopen(os.open(key, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "wb") as target:
        plain = serialization.NoEncryption()
        target.write(private.private_bytes(_PEM, serialization.PrivateFormat.PKCS8, plain))
    certificate.write_bytes(made.public_bytes(_PEM))
