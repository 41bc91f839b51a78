"""The whole power, computed once."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from flint import fmpz_mod_mpoly_ctx, nmod_mpoly_ctx

from .._arithmetic.rings import Array, Residues
from .._arithmetic.sparse import SparsePolynomial
from .request import Request


class Dense:
    def __init__(self, base: SparsePolynomial, exponent: int) -> None:
        self.base, self.exponent = base, exponent
        self._power: Any = None

    def seconds(self, requests: Sequence[Request]) -> float:
        widths = np.ptp(self.base.exponents, axis=0).tolist() if len(self.base) else []
        box = math.prod(self.exponent * width + 1 for width in widths)
        terms = min(box, math.comb(self.exponent + len(self.base), len(self.base)), 10**300)
        return 1e-6 * (sum(request.size for request in requests) + terms * (self._power is None))

    def coefficients(self, requests: Sequence[Request]) -> list[Array]:
        ring = self.base.ring
        assert isinstance(ring, Residues)
        if self._power is None:
            kind: Any = nmod_mpoly_ctx if ring.modulus < 2**62 else fmpz_mod_mpoly_ctx
            context = kind.get(("x", self.base.variables), modulus=ring.modulus)
            self._power = context.from_dict(self.base.terms()) ** self.exponent
        return [
            ring.array(
                self._power[tuple(z)] if min(z, default=0) >= 0 else 0 for z in request.positions().tolist()
            ).reshape(request.shape)
            for request in requests
        ]
