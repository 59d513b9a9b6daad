"""Why a station may not validate or adjust the map, in the words that visitors read."""

from calc.errors import Message

TOO_SHORT = Message(
    "too_short",
    en="It has {days} days of record, {valid} of them valid; a year is needed, three quarters of it valid.",
    es="Tiene {days} días de registro, {valid} de ellos válidos; hace falta un año, con tres cuartas partes "
    "de datos válidos.",
)
NO_REFERENCE = Message(
    "no_reference",
    en="No reference of over ten years shares four months with it, so its long-term wind is unknown.",
    es="Ninguna referencia de más de diez años tiene cuatro meses en común con ella: no se conoce su viento "
    "de largo plazo.",
)
POOR_CORRELATION = Message(
    "poor_correlation",
    en="It follows its best reference too loosely (R² = {r2:.2f}; over 0.5 is needed).",
    es="Su correlación con la mejor referencia es baja (R² = {r2:.2f}; hace falta más de 0,5).",
)
ONLY_REFERENCE = Message(
    "only_reference",
    en="It has no installation certificate, and serves only as a long-term reference.",
    es="No tiene certificado de instalación y solo sirve de referencia de largo plazo.",
)
ONE_HEIGHT = Message(
    "one_height",
    en="It has too few readings at two heights together, or none.",
    es="Tiene muy pocas lecturas a dos alturas a la vez, o ninguna.",
)
NO_CERTIFICATE = Message(
    "no_certificate", en="It has no installation certificate.", es="No tiene certificado de instalación."
)
NOT_REPRESENTATIVE = Message(
    "not_representative",
    en="Its site is not representative of the surroundings.",
    es="Su emplazamiento no es representativo del entorno.",
)
NO_POSITION = Message("no_position", en="Its position is not given.", es="No consta su posición.")
OFF_THE_MAP = Message(
    "off_the_map",
    en="The atlas has no wind at its position.",
    es="El atlas no tiene datos de viento en su posición.",
)
OTHER_HEIGHT = Message(
    "other_height",
    en="Its height of {height} m is outside the atlas's heights.",
    es="Su altura de {height} m queda fuera de las alturas del atlas.",
)
