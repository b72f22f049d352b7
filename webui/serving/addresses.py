"""The addresses at which this computer can be reached."""

from ipaddress import ip_address

import ifaddr

_EVERY_INTERFACE = ("0.0.0.0", "::")


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def reachable_hosts(host: str) -> list[str]:
    """What to type into a browser for a server that listens on `host`, the likeliest first."""
    if host not in _EVERY_INTERFACE:
        return [host]
    own = [ip.ip for one in ifaddr.get_adapters() for ip in one.ips if isinstance(ip.ip, str)]
    usable = [ip for ip in own if not (is_loopback(ip) or ip_address(ip).is_link_local)]
    # 172.x is usually a bridge for containers.
    return sorted(usable, key=lambda ip: ip.startswith("172.")) or ["127.0.0.1"]


def url(host: str, port: int, *, secure: bool) -> str:
    return f"{'https' if secure else 'http'}://{f'[{host}]' if ':' in host else host}:{port}/"
