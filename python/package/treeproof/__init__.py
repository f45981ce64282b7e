"""A zero-knowledge prover for tree calculus.

>>> import treeproof
>>> program = treeproof.compile("public n : Nat; secret root : Nat; root * root == n")
>>> proof = treeproof.prove(program, {"n": 144, "root": 12})
>>> treeproof.verify(bytes(proof), program, {"n": 144}).result
True
"""

from ._commit import commit
from ._data import Variant
from ._errors import (
    ClusterError,
    Error,
    FailedError,
    InputError,
    LimitError,
    Note,
    RejectedError,
    ResourceError,
)
from ._hidden import Commitment, Opening, Secret
from ._native import VERSION
from ._program import Input, Program, compile
from ._progress import Progress
from ._prove import Cost, Proof, cost, prove, run
from ._tree import Tree
from ._verify import Statement, verify

__version__ = VERSION
__all__ = [
    "ClusterError",
    "Commitment",
    "Cost",
    "Error",
    "FailedError",
    "Input",
    "InputError",
    "LimitError",
    "Note",
    "Opening",
    "Program",
    "Progress",
    "Proof",
    "RejectedError",
    "ResourceError",
    "Secret",
    "Statement",
    "Tree",
    "Variant",
    "commit",
    "compile",
    "cost",
    "prove",
    "run",
    "verify",
]
