"""The `surroundings` section, where it is more than true or false."""

from dataclasses import dataclass

from calc.parsing.fields import setting


@dataclass(frozen=True, kw_only=True)
class Surroundings:
    """The atlas's surroundings are used, except for these."""

    without: tuple[str, ...] = setting(
        "Turned off",
        "Desactivados",
        default=(),
        max_items=10_000,
        help=(
            "Ids of layers, of rules such as sea, or of single features as results give them.",
            "Id de capas, de restricciones como «sea» (el mar), o de elementos sueltos tal como figuran en "
            "los resultados.",
        ),
    )
