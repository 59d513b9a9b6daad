"""The Spanish keeps to one word for each thing. The words are those of docs/glossary.md."""

import re
from pathlib import Path

TOP = Path(__file__).parent.parent

SETTLED = {
    "por omisión|predeterminad": "por defecto",
    "haga clic": "pulse",
    "línea de órdenes": "línea de comandos",
    "husos? horario": "zona horaria",
    "torres? de medición": "torre de medida",
    "rosa de vientos": "rosa de los vientos",
    r"\b(la|una) P[59]0\b": "el P50, el P90",
}


def test_no_text_has_another_word_for_a_settled_one():
    patterns = ("calc/**/*.py", "site/**/*.es.md", "site/app/**/*.ts", "site/app/**/*.tsx")
    paths = [path for pattern in patterns for path in TOP.glob(pattern)]
    assert len(paths) > 100
    found = []
    for path in paths:
        # A phrase may run over the end of a line, or of a literal.
        text = re.sub(r'"\n\s*"', "", path.read_text(encoding="utf-8")).replace("\n", " ")
        for other, settled in SETTLED.items():
            if match := re.search(other, text, re.IGNORECASE):
                found.append(f"{path.relative_to(TOP)}: write “{settled}” for “{match[0]}”")
    assert found == []
