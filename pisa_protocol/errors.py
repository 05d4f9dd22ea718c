"""What can go wrong: the user's set-up, the other side, or a selector's own function."""


class ParameterError(ValueError):
    """An argument, a parameter file or the exchange folder cannot be used. Programs exit with status 2."""


class ProtocolError(RuntimeError):
    """The other side died, stalled or wrote nonsense. Programs exit with status 1.

    Its message is raised without a subject, as in "wrote 12 to PISA_sta". `Link.serve` puts the peer's role in front.
    """


class PeerDied(ProtocolError):
    """The other side was one of mohea's programs, and is gone."""


class BadSelection(ValueError):
    """What a selector's own function returned breaks a rule. Programs exit with status 1."""
