"""Optional dependencies."""

from importlib.util import find_spec

from .errors import UnsupportedError


def require_extra(extra: str, module: str, feature: str) -> None:
    """Refuse `feature`, a singular noun phrase, unless `module` is installed. The named extra installs it."""
    if find_spec(module) is None:
        raise UnsupportedError(
            f"{feature} needs the package {module}; to install it, run pip install '.[{extra}]' "
            "in the checkout of christol"
        )
