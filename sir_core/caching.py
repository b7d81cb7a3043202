"""`functools.cached_property` as it is from Python 3.12.

In 3.11 it holds one lock for all instances, which is slow, and makes one request wait for another.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from functools import cached_property
else:

    class cached_property:  # noqa: N801 - It stands in for the library's.
        """A value that is worked out on first use, and then kept on the instance."""

        def __init__(self, make: Callable[[Any], Any]) -> None:
            self._make, self.__doc__ = make, make.__doc__

        def __get__(self, instance: Any, _: type) -> Any:
            if instance is None:
                return self
            value = instance.__dict__[self._make.__name__] = self._make(instance)
            return value


__all__ = ["cached_property"]
