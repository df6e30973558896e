"""Links to other files, in a drawing that goes back to Inkscape.

Inkscape hands over a temporary copy, whose links lead from that copy. Version 1.4.3 does not turn
them back afterwards, and no version does so for a hyperlink or a filter. But every version keeps
an absolute address, and makes that of a picture or a clone relative again.
"""

from __future__ import annotations

import os
import re
from pathlib import Path
from urllib.parse import quote, unquote

from .document import XLINK, Document

_ABSOLUTE = re.compile(r"#|[/\\]|[a-z][a-z0-9+.-]*:|$", re.I)


def restore_links(document: Document) -> None:
    """The document's folders are that of the copy, and then the drawing's own if it has one."""
    copy, *own = document.folders
    shown = document.namespace + "image", document.namespace + "use"
    for link in document.root.xpath("//@*[local-name() = 'href']"):
        if _ABSOLUTE.match(link):
            continue
        element, (address, rest) = link.getparent(), re.findall("([^#?]*)(.*)", link)[0]
        file = os.path.join(copy, unquote(address))
        if link.attrname != XLINK and not os.path.exists(file):  # 1.2 leaves a plain href alone
            continue
        if own and element.tag not in shown:
            element.set(link.attrname, quote(Path(os.path.relpath(file, own[0])).as_posix()) + rest)
        else:
            element.set(link.attrname, Path(os.path.normpath(file)).as_uri() + rest)
