"""An inkex extension that does nothing: what any extension costs."""

import inkex


class Idle(inkex.EffectExtension):
    def effect(self) -> None:
        pass


if __name__ == "__main__":
    Idle().run()
