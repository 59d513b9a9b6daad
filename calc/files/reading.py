"""How a file was read: which column became what, in which unit, and what was left out."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from calc.errors import Message, Notice, Text, excerpt, fold_key, listing, nearest
from calc.files.tables import Table
from calc.parsing.fields import UNKNOWN_KEY
from calc.study.turbines import TableFile
from calc.turbine import model_id

TWO_COLUMNS = Message(
    "two_columns",
    en="{label} may be in {titles}. Choose one; in a study, write “columns: {{{key}: {number}}}” beside "
    "the file.",
    es="«{label}» puede estar en {titles}. Elija una; en un estudio, escriba «columns: {{{key}: {number}}}» "
    "junto al archivo.",
)
NO_SUCH_COLUMN = Message(
    "no_such_column",
    en="There is no column “{column}” for {key}. Give a column's number, none, or one of: {titles}.",
    es="No existe la columna «{column}» para {key}. Indique un número de columna, none o una de estas: "
    "{titles}.",
)
COLUMN_TWICE = Message(
    "column_twice",
    en="Column {title} is chosen for both {first} and {second}. Choose it for one.",
    es="La columna {title} se ha elegido para {first} y para {second}. Elíjala solo para uno.",
)
NO_SUCH_UNIT = Message(
    "no_such_unit",
    en="The unit “{unit}” is not one for {key}. Give one of: {units}.",
    es="La unidad «{unit}» no sirve para {key}. Indique una de estas: {units}.",
)
HOW_READ = Message("how_read", en="Read {file}: {how}", es="Leído {file}: {how}")


@dataclass(frozen=True)
class Role:
    """What a column may become. `key` is the study's, and the first of the `units` too.

    `titles` are regular expressions, the surest first, sought in a title in lower case without accents or
    signs: "Límite (día)" is `limite dia`. A title that holds `never` is not this role's. `units` gives each
    unit's factor and the words by which a title names it.
    """

    key: str
    label: Text
    titles: tuple[str, ...]
    never: str = "(?!)"
    units: Mapping[str, tuple[float, str]] = field(default_factory=dict)

    def candidates(self, titles: Mapping[int, str]) -> list[int]:
        """The columns that fit the surest pattern that any fits."""
        allowed = {
            c: words for c, title in titles.items() if not re.search(self.never, words := words_of(title))
        }
        fitting = (
            [c for c, words in allowed.items() if re.search(pattern, words)] for pattern in self.titles
        )
        return next(filter(None, fitting), [])

    def unit_in(self, title: str) -> str | None:
        words = words_of(title)
        return next(
            (unit for unit, (_, said) in self.units.items() if re.search(rf"\b({said})\b", words)), None
        )


def words_of(title: str) -> str:
    spaced = re.sub(r"(?<=[a-z]{2})(?=kW|[A-Z](?<!kW))", " ", title[:200].replace("%", " pct "))
    return model_id(re.sub(r"[\[(]\s*-+\s*[\])]", " unitless", spaced)).replace("_", " ")


@dataclass
class Reading:
    """A reader fills this as it goes, so that the page can offer the columns also after an error.

    `choices` are the user's. `columns` and `units` are what was used, by a role's key. `also_used` gives
    the key of each further column of the same role.
    """

    choices: TableFile = field(default_factory=lambda: TableFile(file=""))
    table: Table | None = None
    roles: Sequence[Role] = ()
    columns: dict[str, int] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    also_used: dict[int, str] = field(default_factory=dict)
    notes: list[Text] = field(default_factory=list)
    _stated: set[str] = field(default_factory=set)

    def start(self, table: Table, roles: Sequence[Role]) -> None:
        """Take a table, and give its columns the roles that the user chose."""
        self.table, self.roles = table, roles
        if len(table.sheets) > 1:
            sheet, others = excerpt(table.sheet), listing(s for s in table.sheets if s != table.sheet)
            self.note(
                f"Sheet “{sheet}” was read, not {others}.", f"Se ha leído la hoja «{sheet}», no {others}."
            )
        for typed, wanted in self.choices.columns.items():
            key = self._role(typed).key
            self._stated.add(key)
            if wanted.strip().lower() not in ("", "none", "0"):
                column = _column_named(table, wanted, key)
                for other in (other for other, taken in self.columns.items() if taken == column):
                    raise COLUMN_TWICE.error(title=table.title(column), first=other, second=key)
                self.columns[key] = column
        for typed, unit in self.choices.units.items():
            role = self._role(typed)
            found = next((known for known in role.units if known.lower() == unit.strip().lower()), None)
            if not (found := found or role.unit_in(unit)):
                raise NO_SUCH_UNIT.error(unit=excerpt(unit), key=role.key, units=listing(role.units) or "–")
            self.units[role.key] = found

    def _role(self, typed: str) -> Role:
        for role in self.roles:
            if fold_key(role.key) == fold_key(typed):
                return role
        raise UNKNOWN_KEY.error(key=excerpt(typed), nearest=nearest(typed, (role.key for role in self.roles)))

    def is_stated(self, role: Role) -> bool:
        return role.key in self._stated

    def is_unit_stated(self, role: Role) -> bool:
        return any(self._role(typed) is role for typed in self.choices.units)

    def is_open(self, role: Role) -> bool:
        return role.key not in self._stated and role.key not in self.columns

    def title(self, column: int) -> str:
        return self.table.header[column] if self.table and column < len(self.table.header) else ""

    def unused(self) -> dict[int, str]:
        """The titles of the columns that hold something and have no role."""
        taken = {*self.columns.values(), *self.also_used}
        return {c: self.title(c) for c in (self.table.filled_columns if self.table else ()) if c not in taken}

    def find(self, role: Role, first: bool = False) -> int | None:
        """The role's column, as chosen or by its title. Two that differ are refused, unless `first`."""
        if self.table and self.is_open(role) and (found := role.candidates(self.unused())):
            if not first and len({tuple(row.cell(c) for row in self.table.rows) for c in found}) > 1:
                titles = listing(map(self.table.title, found))
                raise TWO_COLUMNS.error(label=role.label, titles=titles, key=role.key, number=found[0] + 1)
            self.columns[role.key] = found[0]
        return self.columns.get(role.key)

    def keep_rows(self, rows: Sequence[int]) -> None:
        if self.table:
            self.table = replace(self.table, rows=tuple(self.table.rows[index] for index in rows))

    def cells(self, role: Role) -> list[str]:
        """Empty where the role has no column."""
        column = self.columns.get(role.key)
        return ["" if column is None else row.cell(column) for row in (self.table.rows if self.table else ())]

    def factor(self, role: Role) -> float:
        """To the study's unit from the one chosen, or else the one in the column's title."""
        named = role.unit_in(self.title(self.columns[role.key])) or next(iter(role.units))
        return role.units[self.units.setdefault(role.key, named)][0]

    def note(self, en: str, es: str, /, **values: object) -> None:
        """With `values`, the texts are templates as a message's are."""
        self.notes.append(Message("note", en, es).notice(**values).as_text() if values else Text(en, es))

    def summary(self, file: str) -> Notice:
        return HOW_READ.notice(file=file, how=Text(self._described("en"), self._described("es")))

    def _described(self, language: str) -> str:
        sentences = []
        if table := self.table:

            def named(column: int) -> str:
                word = "" if self.title(column) else Text("column ", "columna ").in_language(language)
                return word + table.title(column)

            uses = dict(self.also_used)
            for key, column in self.columns.items():
                uses[column] = f"{key} ({self.units[key]})" if key in self.units else key
            if uses:
                sentences.append(listing((f"{named(c)} → {uses[c]}" for c in sorted(uses)), 30) + ".")
            if left := listing(map(named, self.unused())):
                sentences.append(Text(f"Left out: {left}.", f"Sin usar: {left}.").in_language(language))
        return " ".join([*sentences, *(note.in_language(language) for note in self.notes)])


def _column_named(table: Table, wanted: str, key: str) -> int:
    if wanted.isdecimal() and len(wanted) < 4 and 1 <= int(wanted) <= table.width:
        return int(wanted) - 1
    name = model_id(wanted)
    for found in (
        [c for c, title in enumerate(table.header) if title == wanted],
        [c for c, other in enumerate(table.names) if other == name],
        [c for c, other in enumerate(table.names) if other.startswith(f"{name}_")],
    ):
        if len(found) == 1:
            return found[0]
    raise NO_SUCH_COLUMN.error(column=excerpt(wanted), key=key, titles=listing(table.header) or "–")
