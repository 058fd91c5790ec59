import pytest

from fishcount.checking import comparison, recognition

_COMPUTED = {}


@pytest.fixture(autouse=True)
def _compute_each_range_once(monkeypatch):
    """These tests vary the file, and hold thousands of files against the same few ranges of terms."""
    compute = comparison.expected_values

    def remembered(sequence, keys, indices, settings):
        asked = sequence, keys, indices.start, indices.stop, settings.force
        if asked not in _COMPUTED:
            _COMPUTED[asked] = compute(sequence, keys, indices, settings)
        return dict(_COMPUTED[asked])

    for module in (comparison, recognition):
        monkeypatch.setattr(module, "expected_values", remembered)
