"""The question that every method answers: chosen coefficients of a power of a polynomial."""

from dataclasses import dataclass

from .._arithmetic.rings import IntArray


@dataclass(frozen=True, eq=False)
class Request:
    """The coefficients at `anchors[a] - offsets[v]`, for every a and v. Both arrays have n columns."""

    anchors: IntArray
    offsets: IntArray

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.anchors), len(self.offsets)

    @property
    def size(self) -> int:
        return len(self.anchors) * len(self.offsets)

    def positions(self) -> IntArray:
        """The exponents that are asked for, one a row, anchor by anchor."""
        differences = self.anchors[:, None, :] - self.offsets[None, :, :]
        return differences.reshape(self.size, self.anchors.shape[1])
