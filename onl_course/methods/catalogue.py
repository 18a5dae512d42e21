"""Every iterative method, by name."""

from collections.abc import Callable, Mapping
from types import MappingProxyType

from ..core.result import Result
from .line_search.dsc import dsc
from .line_search.golden_section import golden_section

_ALL: tuple[Callable[..., Result], ...] = (golden_section, dsc)

METHODS: Mapping[str, Callable[..., Result]] = MappingProxyType({m.__name__: m for m in _ALL})
