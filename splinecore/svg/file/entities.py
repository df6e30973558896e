"""A look at a DOCTYPE's entities before the XML parser expands any."""

import re
from collections import Counter

from ...errors import InputError
from .. import limits

DEEPEST = 16  # entities within entities

_DECLARATION = re.compile(rb"""<!ENTITY\s+(%\s+)?([^\s%"'<>]+)\s+(?:"([^"]*)"|'([^']*)')?""")
_REFERENCE = re.compile(rb"&([^\s&;#<>]+);")
_CHARACTER = re.compile(rb"&#(?:x0*([0-7][0-9a-fA-F])|0*([0-9]{2,3}));")


def _with_characters(value: bytes) -> bytes:
    """Character references are replaced first, so they can spell a reference to an entity."""
    return _CHARACTER.sub(lambda m: chr(int(m[1], 16) if m[1] else int(m[2])).encode(), value)


def may_expand(data: bytes) -> bool:
    """Refuse entities that grow too far. Returns False if one is external, and must stay unread."""
    if b"<!ENTITY" not in data:
        return True
    values: dict[bytes, bytes] = {}
    parameters, internal = set(), True
    # Each declaration is matched on its own, so that one in a comment cannot hide the next.
    for start in re.finditer(rb"<!ENTITY", data):
        if found := _DECLARATION.match(data, start.start()):
            parameter, name, *quoted = found.groups()
            if quoted == [None, None]:
                internal = False
            elif parameter:
                parameters.add(name)
            else:
                values[name] = values.get(name, b"") + _with_characters(
                    quoted[0] or quoted[1] or b""
                )
    if parameters and parameters & set(re.findall(rb"%([^\s%;<>]+);", data)):
        raise InputError("its DOCTYPE uses parameter entities, which are not supported")

    sizes: dict[bytes, int] = {}

    def growth(text: bytes, depth: int) -> int:
        limits.enforce(depth, DEEPEST, "the nesting of entities")
        uses = Counter(name for name in _REFERENCE.findall(text) if name in values)
        for name in uses.keys() - sizes.keys():
            # An element takes far more memory than the few bytes that spell it.
            own = len(values[name]) + 64 * values[name].count(b"<")
            sizes[name] = own + growth(values[name], depth + 1)
        return sum(count * sizes[name] for name, count in uses.items())

    limits.enforce(growth(data, 0), limits.ENTITY_BYTES, "the growth of its entities")
    return internal
