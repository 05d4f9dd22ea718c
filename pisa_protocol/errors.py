"""What can go wrong: the user's set-up, or the other side."""


class ParameterError(ValueError):
    """An argument, a parameter file or the exchange folder cannot be used. Programs exit with status 2."""


class ProtocolError(RuntimeError):
    """The other side died, stalled or wrote nonsense. Programs exit with status 1."""


class PeerDied(ProtocolError):
    """The other side was one of ours, and is gone."""


class BadSelection(ValueError):
    """What a selector's own function returned breaks a rule. Programs exit with status 1."""
