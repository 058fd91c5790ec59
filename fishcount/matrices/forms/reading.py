"""One value or text as an order, or the message that says why it is none."""

import json
import re

from fishcount.errors import ObjectError, RequestError
from fishcount.matrices.forms import ReadableForm
from fishcount.matrices.forms.notation import NoSuchObject, Unreadable, shown
from fishcount.matrices.sparse import SparseMatrix

_JSON_OBJECT = re.compile(r'\{\s*"')


def order_from(value: object, form: ReadableForm, dual: bool = False) -> SparseMatrix:
    """Raises `ObjectError` if the value is no object of the form, and `RequestError` if it is unreadable."""
    try:
        order = form.to_matrix(_field_of_record(value, form))
    except NoSuchObject as reason:
        raise ObjectError(f"this is not {form.PHRASE}: {reason}") from None
    except Unreadable as cause:
        raise cannot_read(value, form, cause) from None
    return order.dual() if dual else order


def cannot_read(value: object, form: ReadableForm, cause: Unreadable) -> RequestError:
    what = shown(value) if isinstance(value, str) else "this"
    remedy = cause.remedy or f"give one whole object, as in {form.EXAMPLE}"
    return RequestError(f"cannot read {what} in the form {form.NAME}: {cause}; {remedy}")


def _field_of_record(value: object, form: ReadableForm) -> object:
    """A record of `--format json` holds several forms, each under its name. Any other value is returned."""
    if not (isinstance(value, str) and _JSON_OBJECT.match(value) and '"matrix"' in value):
        return value
    try:
        record = json.loads(value, parse_int=str, parse_float=str)
    except (ValueError, RecursionError):
        return value
    if "diagonal" in record:  # This is no record, and its field "matrix" is not the order's.
        if form.NAME != "rowfishburn":
            raise Unreadable("it is a flag and a row-Fishburn matrix", "convert from rowfishburn")
        return record
    if form.NAME in record:
        return record[form.NAME]
    if form.NAME == "rowfishburn" and "intervals" not in record:
        return record  # It is that of a row-Fishburn matrix, so the form asks for the missing flag.
    raise Unreadable(f"this record has no {form.NAME}", "convert from matrix")
