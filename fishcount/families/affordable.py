"""Hold a request to the limits, so that a refusal names the request's own option."""

from collections.abc import Callable

from fishcount.families.naming import index_option
from fishcount.families.request import Request
from fishcount.limits.cost import Cost, require_affordable
from fishcount.limits.work import Settings


def require_affordable_request(
    request: Request, cost_of: Callable[[Request], Cost], settings: Settings
) -> None:
    """Raise `LimitError` if the request is past the limits. `cost_of` also prices it at smaller indices."""
    start = request.first if request.first < request.last else 0
    require_affordable(
        index_option(request), request.last, lambda n: cost_of(request.up_to(n)), settings, start
    )
