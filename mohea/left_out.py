"""Keeping in sight what the reader left out of a shop. Whatever is proved is then so only of the shop as read."""

from fjsp.messages import listing
from fjsp.model.instance import Instance

_MOST_NAMED = 20


def left_out_note(instance: Instance) -> str:
    """The sentence that names what may constrain the plan and was not applied, or nothing if there is none."""
    if not instance.left_out:
        return ""
    return f"Not applied, so the floor may be unable to follow this plan: {listing(instance.left_out, _MOST_NAMED)}."


def optimal(instance: Instance) -> str:
    """The word "optimal", with its limit if there is one."""
    return "optimal of the shop as read" if instance.left_out else "optimal"


def claim_limit(instance: Instance) -> str:
    """The words that follow any other claim that rests on a bound."""
    return " (true of the shop as read)" if instance.left_out else ""


def as_read(instance: Instance, claim: str) -> str:
    """A claim with its limit. A closing full stop stays last."""
    if not claim:
        return ""
    words = claim.removesuffix(".")
    return f"{words}{claim_limit(instance)}{claim.removeprefix(words)}"
