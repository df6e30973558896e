"""Which objects are meant, where they lie on the page, and how they are styled."""
