"""Dask's TLS settings reach the connection."""

import os
from datetime import UTC, datetime, timedelta

from conftest import command
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from distributed import Security
from nodes import Nodes

import treeproof


def write_identity(path):
    """A key and its certificate, which is its own authority."""
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, path.stem)])
    span = now - timedelta(days=1), now + timedelta(days=1)
    certificate = x509.CertificateBuilder(name, name, key.public_key(), 1, *span)
    pem = serialization.Encoding.PEM
    path.write_bytes(
        key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
        + certificate.sign(key, hashes.SHA256()).public_bytes(pem)
    )
    names = ["CA_FILE", "SCHEDULER__CERT", "WORKER__CERT", "CLIENT__CERT"]
    return {f"DASK_DISTRIBUTED__COMM__TLS__{name}": str(path) for name in names}


def test_a_cluster_that_requires_tls(tmp_path):
    ours, theirs = (write_identity(tmp_path / name) for name in ["ours.pem", "theirs.pem"])
    identity = str(tmp_path / "ours.pem")
    security = Security(tls_ca_file=identity, tls_client_cert=identity, require_encryption=True)
    with Nodes(tmp_path, ours, "tls", security) as nodes:
        nodes.scale(1)
        assert nodes.address.startswith("tls://127.0.0.1:")
        treeproof.verify(treeproof.prove("succ", [4], cluster=nodes.client), "succ", [4], result=5)

        words = ["prove", "expr:succ", "4", "--cluster", nodes.address, "-o", tmp_path / "x.proof"]
        brief = {"DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "2s"}
        refused = command(*words, env=os.environ | theirs | brief)
        assert refused.returncode == 2 and "cannot reach the scheduler" in refused.stderr
        assert command(*words, env=os.environ | ours).returncode == 0
        treeproof.verify(tmp_path / "x.proof", "succ", [4], result=5)
