"""Where other devices reach this machine, and that address as a QR code."""

import ipaddress
import re

EVERYWHERE = ("0.0.0.0", "::")
WARNING = (
    "Each browser warns once that the connection is not private, because this machine made its own "
    "certificate. Choose Advanced or Show Details, then go on to the site."
)
# Adapters of containers, virtual machines and tunnels, which no phone in the room is on.
_VIRTUAL = re.compile(r"docker|veth|br-|bridge|virbr|vmnet|vbox|virtual|tun|tap|wg|wsl", re.I)


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def hosts_in_room(listening_on: str) -> list[str]:
    """The likeliest first. Numbers, as phones seldom know a machine by its name."""
    if listening_on not in EVERYWHERE:
        return [] if is_loopback(listening_on) else [listening_on]
    import ifaddr

    found = [
        (bool(_VIRTUAL.search(adapter.nice_name)), ipaddress.ip_address(ip.ip))
        for adapter in ifaddr.get_adapters()
        for ip in adapter.ips
        if isinstance(ip.ip, str)  # IPv6 comes as a tuple
    ]
    usable = [(virtual, ip) for virtual, ip in found if not (ip.is_loopback or ip.is_link_local)]
    usable.sort(key=lambda pair: (pair[0], not pair[1].is_private))
    return list(dict.fromkeys(str(ip) for _, ip in usable))


def address(host: str, port: int, *, secure: bool, base_path: str = "") -> str:
    host = f"[{host}]" if ":" in host else host
    return f"{'https' if secure else 'http'}://{host}:{port}/{base_path.strip('/')}"


def qr_png(text: str) -> str:
    """As a data address, a pixel for each square. Cameras want dark on light, in either theme."""
    import segno

    return str(segno.make_qr(text).png_data_uri(border=3))


def print_qr(text: str) -> None:
    import segno

    code = segno.make_qr(text)
    try:
        code.terminal(compact=True, border=2)
    except UnicodeEncodeError:
        code.terminal(border=2)
