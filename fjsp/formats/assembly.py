"""The last step of every reader: from a spec to an instance."""

from fjsp.formats import limits
from fjsp.formats.source import Source
from fjsp.model.build.builder import build_shop
from fjsp.model.instance import Instance
from fjsp.model.specs import ShopSpec


def built(source: Source, spec: ShopSpec) -> Instance:
    """The instance of a spec, called after its file or folder. What the builder finds joins the source's findings."""
    title = source.path.resolve().name if source.path.is_dir() else source.path.stem
    name = title.encode(errors="replace").decode()  # a file's name need not be valid Unicode
    return build_shop(name, spec, lambda warning: source.warnings.append(str(warning)), source.findings.mistakes)


def require_within(source: Source, what: str, count: int, limit: int) -> None:
    if count > limit:
        raise source.error(limits.too_many(what, limit))
