"""The shape of a table."""

from __future__ import annotations

from dataclasses import dataclass, field


@dataclass(frozen=True, kw_only=True)
class Layout:
    """What the first lines of a file say about the rest."""

    names: list[str]  # none, if there is no header
    width: int
    start: int  # the first line that may hold data
    numeric: frozenset[int]  # the columns that begin with numbers
    sep: str = ""  # none, in a workbook
    header: int = 0  # the line of the names
    units: list[str] = field(default_factory=list)
    quoted: bool = False  # every name is in quotation marks, as R writes them
    geoeas: bool = False
    commas: bool = False  # in GeoEAS, commas separate values as spaces do
    sign: str = ""  # of the comments, if it is not #
    spans: list[tuple[int, int]] = field(default_factory=list)  # of aligned text with gaps

    @property
    def needed(self) -> int:
        """The cells that a row must have to reach the last name."""
        return max((k + 1 for k, name in enumerate(self.names) if name), default=self.width)
