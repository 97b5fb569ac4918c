"""Places the components of the user's constraints in the engine's one vector c.

A SciPy constraint with scalar limits does not say how many components it has. That shows when it first returns, or,
without any call, in the record of an earlier run.
"""

import itertools
import re

import numpy as np

from ._arrays import Array
from ._problem import Block, Sides
from ._raw import CONSTRAINTS, LARGEST_SIZE, OBJECTIVE, Vector, library


class Layout:
    """The size of each constraint as far as it is known, the limits of c once they are, and the width of f."""

    def __init__(self, blocks: list[Block], vector: Vector) -> None:
        self.blocks, self.vector = blocks, vector
        self.width = None if vector else 0  # the number of residuals or objectives
        self.sizes = [None if block.sides.lower.size == 1 else block.sides.lower.size for block in blocks]
        self.sides = None if None in self.sizes else self.guess()

    def unknown_parts(self) -> int:
        """Gives the set of parts whose size is still to be learnt."""
        return OBJECTIVE * (self.width is None) | CONSTRAINTS * (self.sides is None)

    def learn_width(self, count: int) -> None:
        """Takes the number of values that the objective returned."""
        if self.width is None:
            self.width = count
        elif self.width != count:
            raise ValueError(
                f"fun gave {count} {self.vector}, after {self.width} at the points before (known and journalled ones "
                "included). Their number cannot change; return NaN for a simulation that ended early"
            )

    def guess(self) -> Sides:
        """Gives the limits of c if each constraint of unknown size has one component."""
        return self._expand([1 if size is None else size for size in self.sizes])

    def learn(self, sizes: list[int | None]) -> None:
        """Takes the sizes that the constraints returned; None for one that failed."""
        if sizes == self.sizes:
            return
        for index, (block, known, size) in enumerate(zip(self.blocks, self.sizes, sizes, strict=True)):
            if known is None:
                self.sizes[index] = size
            elif size not in (None, known):
                raise ValueError(f"{block.name} gave values for {size} components, but it has {known}")
        if self.sides is None:
            if None not in self.sizes:
                self.sides = self.guess()
        elif sum(filter(None, self.sizes)) > self.sides.lower.size or not (
            None in self.sizes or _same(self.sides, self.guess())
        ):
            raise ValueError(
                f"the constraints gave {self.sizes} components, which does not fit the "
                f"{self.sides.lower.size} in the journal or the known points"
            )

    def infer(self, total: int, limits: list[tuple[float, float]] | None, source: str) -> None:
        """Works out the limits of c from its length, and from its limits, in an earlier run."""
        library().fdfs_check_size(1, min(total, LARGEST_SIZE))  # before limits of that length are made
        # Neighbours with the same limits can share out their components in any way, so they count as one group.
        keys = [
            (*(side.item() for side in block.sides),) if size is None else (index,)
            for index, (block, size) in enumerate(zip(self.blocks, self.sizes, strict=True))
        ]
        groups = [next(run) for _, run in itertools.groupby(range(len(keys)), keys.__getitem__)]
        unsized = [index for index in groups if self.sizes[index] is None]
        spare = total - sum(filter(None, self.sizes))
        if len(unsized) == 1 and spare >= 0:
            self.sides = self._expand([spare if i in unsized else size or 0 for i, size in enumerate(self.sizes)])
        elif limits is not None:
            self.sides = self._match(groups, limits)
        if self.sides is None and spare <= self.sizes.count(None):
            self.sides = self.guess()  # if that is too many, the engine says so
        if self.sides is None:
            raise ValueError(
                f"cannot tell which of the {total} constraint values in {source} belong to which constraint; "
                "give the limits of the constraints as arrays of their full length"
            )

    def _match(self, groups: list[int], limits: list[tuple[float, float]]) -> Sides | None:
        """Spells the old limits as a word, a letter for each pair, and matches each group to a run of its letter."""
        letters = {pair: chr(0x100 + index) for index, pair in enumerate(limits)}
        word, found = "".join(letters[pair] for pair in limits), []
        for run in ("*", "*?"):  # the longest runs and the shortest: the answer is sure if they agree
            patterns = [""] * len(self.blocks)
            for index in groups:
                lower, upper, _ = self.blocks[index].sides
                patterns[index] = "".join(letters.get(pair, "_") for pair in zip(lower, upper, strict=True))
                if lower.size == 1:
                    patterns[index] += run
            match = re.fullmatch("".join(f"({pattern})" for pattern in patterns), word)
            if match is None:
                return None
            found.append(self._expand([len(group) for group in match.groups()]))
        return found[0] if _same(*found) else None

    def join(self, pieces: list[Array | None], shape: tuple[int, ...]) -> Array:
        """Stacks the values or Jacobians of the constraints, with NaN for those that are missing."""
        present = [piece for piece in pieces if piece is not None]
        if present and len(present) == len(pieces):
            return present[0] if len(present) == 1 else np.concatenate(present)
        joined = np.full(shape, np.nan)
        # A piece has a sure place if all the sizes on one side of it are known.
        for step in (1, -1):
            rest = joined[::step]
            for piece, size in zip(pieces[::step], self.sizes[::step], strict=True):
                if size is None:
                    break
                if piece is not None:
                    rest[:size] = piece[::step]
                rest = rest[size:]
        return joined

    def _expand(self, sizes: list[int]) -> Sides:
        return Sides.join(
            Sides._make(np.resize(side, size) for side in block.sides)
            for block, size in zip(self.blocks, sizes, strict=True)
        )


def _same(one: Sides, other: Sides) -> bool:
    return np.array_equal(one, other)
