"""A self-made certificate, so that browsers on the network allow the microphone."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from ipaddress import ip_address
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

from dtwcheck.files import cannot_write, write_whole
from dtwcheck.home import home

_LIFETIME = timedelta(days=397)  # Apple's devices refuse much longer ones
_RENEW_WITHIN = timedelta(days=30)


def self_made(hosts: Sequence[str]) -> Path:
    """One file with the certificate and its key, kept so that each browser asks only once."""
    path = home() / "tls" / "server.pem"
    names = [_name(host) for host in hosts]
    with suppress(OSError, ValueError, TypeError, x509.ExtensionNotFound):
        serialization.load_pem_private_key(path.read_bytes(), None)
        old = x509.load_pem_x509_certificate(path.read_bytes())
        covered = old.extensions.get_extension_for_class(x509.SubjectAlternativeName).value
        if (
            set(names) <= set(covered)
            and old.not_valid_after_utc > datetime.now(UTC) + _RENEW_WITHIN
        ):
            return path
    try:
        path.parent.mkdir(0o700, parents=True, exist_ok=True)
    except OSError as cause:
        raise cannot_write(path, cause) from None
    write_whole(path, _new(names))
    path.chmod(0o600)
    return path


def fingerprint(path: Path) -> str:
    """A certificate's SHA-256, as a browser shows it."""
    certificate = x509.load_pem_x509_certificate(path.read_bytes())
    return certificate.fingerprint(hashes.SHA256()).hex()


def _name(host: str) -> x509.GeneralName:
    try:
        return x509.IPAddress(ip_address(host))
    except ValueError:
        return x509.DNSName(host.encode("idna").decode())


def _new(names: list[x509.GeneralName]) -> bytes:
    key = ec.generate_private_key(ec.SECP256R1())
    subject = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, "dtwcheck")])
    start = datetime.now(UTC) - timedelta(days=1)  # phones' clocks differ
    builder = x509.CertificateBuilder(
        subject, subject, key.public_key(), x509.random_serial_number(), start, start + _LIFETIME
    )
    certificate = (
        builder.add_extension(x509.SubjectAlternativeName(names), critical=False)
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH]), critical=False)
        .sign(key, hashes.SHA256())
    )
    pem, plain = serialization.Encoding.PEM, serialization.NoEncryption()
    secret = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, plain)
    return certificate.public_bytes(pem) + secret
