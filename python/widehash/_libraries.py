"""The optional libraries, none of which is imported before it is needed."""

import sys
from typing import Any


def is_a(cls: type, library: str, *names: str) -> bool:
    """Whether cls is one of a library's classes. It cannot be, unless that library is loaded."""
    module = sys.modules.get(library)
    return module is not None and issubclass(cls, tuple(getattr(module, name) for name in names))


def is_null_class(cls: type) -> bool:
    """Whether it is the class of pd.NA, pd.NaT or np.ma.masked."""
    return is_a(cls, "pandas.api.typing", "NAType", "NaTType") or is_a(
        cls, "numpy.ma.core", "MaskedConstant"
    )


def pyarrow() -> Any:
    """pyarrow, for what only it converts."""
    try:
        import pyarrow
    except ImportError as error:
        raise ImportError(
            "widehash needs pyarrow for NumPy, pandas, and lists of mixed or compound values:"
            " pip install pyarrow"
        ) from error
    return pyarrow
