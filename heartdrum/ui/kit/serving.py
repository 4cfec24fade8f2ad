"""The addresses at which this server answers."""

import streamlit as st

from heartdrum import room


def is_secure() -> bool:
    return bool(st.get_option("server.sslCertFile"))


def own_address() -> str:
    host = _host()
    return _address("localhost" if host in room.EVERYWHERE else host)


def room_addresses() -> list[str]:
    """None while the app is for this machine alone."""
    return [_address(host) for host in room.hosts_in_room(_host())]


def serves_a_room() -> bool:
    return not room.is_loopback(_host())


def _host() -> str:
    return st.get_option("server.address") or room.EVERYWHERE[0]


def _address(host: str) -> str:
    port, base_path = st.get_option("server.port"), st.get_option("server.baseUrlPath")
    return room.address(host, port, secure=is_secure(), base_path=base_path)
