"""The `workbook` action. To add a sheet, write a function of the study and list it in `_PARTS`."""

from collections.abc import Callable
from typing import Annotated, TypedDict

from calc.context import Context
from calc.errors import InputError, Message, Notice, Text
from calc.study import Study
from calc.workbook.inputs import inputs_part
from calc.workbook.parts import energy_part, finance_part, hourly_part, noise_part
from calc.workbook.sheet import Column, Part, Sheet

_PARTS: tuple[tuple[Text, Callable[[Study, Context], Part]], ...] = (
    (Text("The inputs", "Los datos"), inputs_part),
    (Text("The turbines' energy", "La energía de los aerogeneradores"), energy_part),
    (Text("The cash flow", "El flujo de caja"), finance_part),
    (Text("The output by the hour", "La producción por horas"), hourly_part),
    (Text("The noise", "El ruido"), noise_part),
)
_SUMMARY_COLUMNS = (
    Column(Text("Figure", "Cifra")),
    Column(Text("Value", "Valor")),
    Column(Text("Unit", "Unidad")),
)

LEFT_OUT = Message(
    "workbook_part_left_out",
    en="{part} could not be put in the workbook. {reason}",
    es="No se ha podido incluir en el libro: {part}. {reason}",
)


class WorkbookResult(TypedDict):
    xlsx: Annotated[bytes, "The file"]
    left_out: Annotated[list[Text], "Why a part of the study is missing from it"]


def workbook(study: Study, context: Context, language: str = "en") -> WorkbookResult:
    """A fault in one part leaves that part out, and the sheet of warnings says so."""
    from calc.workbook.writing import xlsx  # The page fetches openpyxl on first use.

    parts: list[Part] = []
    faults: list[Notice] = []
    for title, make in _PARTS:
        try:
            parts.append(make(study, context))
        except InputError as error:
            faults.append(
                LEFT_OUT.notice(part=title, reason=Text(error.describe("en"), error.describe("es")))
            )
    figures = [(Text("Study", "Estudio"), study.name), *(row for part in parts for row in part.figures)]
    sheets = [Sheet(Text("Summary", "Resumen"), _SUMMARY_COLUMNS, figures)]
    notices = [*faults, *(notice for part in parts for notice in part.notices)]
    if texts := dict.fromkeys(notice.describe(language) for notice in notices):
        title = Text("Warnings", "Avisos")
        sheets.append(Sheet(title, [Column(title)], [[text] for text in texts]))
    sheets += [sheet for part in parts for sheet in part.sheets]
    return {
        "xlsx": xlsx(sheets, language, context.currency),
        "left_out": [fault.as_text() for fault in faults],
    }
