"""Yes and no, as people type them."""

from fjsp.formats.text.cells import fold

_YES = {"yes", "y", "true", "1", "x", "ja", "j", "oui", "si", "sí", "sì", "sim", "wahr", "vrai", "✓", "是"}
_NO = {"no", "n", "false", "0", "-", "nein", "non", "não", "falsch", "faux", "否"}


def parse_flag(text: str) -> bool | None:
    """True for a yes, False for a no, and None for anything else."""
    word = fold(text)
    if word in _YES:
        return True
    return False if word in _NO else None
