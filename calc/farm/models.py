"""From a model's id to the model: the study's own first, then the catalogue."""

from calc.context import Context
from calc.errors import Message, Notice, Path, excerpt, nearest
from calc.files.named import file_notice, read_named_file
from calc.files.reading import Reading
from calc.parsing.fields import dump
from calc.study import Study
from calc.study.turbines import ModelFile
from calc.turbine import TurbineModel, model_id

UNKNOWN_MODEL = Message(
    "unknown_model",
    en="Unknown model “{model}”. Did you mean “{nearest}”? Your own models go under “models”.",
    es="Modelo desconocido «{model}». ¿Quiso decir «{nearest}»? Los modelos propios van en «models».",
)
NO_MODELS = Message(
    "unknown_model",
    en="Unknown model “{model}”. Define it under “models”.",
    es="Modelo desconocido «{model}». Defínalo en «models».",
)


def find_model(
    study: Study, context: Context, name: str, path: Path, notices: list[Notice] | None = None
) -> TurbineModel:
    """The model with this id or name. `path` is the field that names it; `notices` collects warnings."""
    own = name if name in study.models else {model_id(key): key for key in study.models}.get(model_id(name))
    if own is not None:
        model = study.models[own]
        return (
            _from_file(model, context, ("models", own, "file"), notices)
            if isinstance(model, ModelFile)
            else model
        )
    if (found := context.catalogue.get(model_id(name))) is not None:
        return found
    if suggestion := nearest(model_id(name), [*study.models, *context.catalogue]):
        raise UNKNOWN_MODEL.error(path, model=excerpt(name), nearest=suggestion)
    raise NO_MODELS.error(path, model=excerpt(name))


def _from_file(entry: ModelFile, context: Context, path: Path, notices: list[Notice] | None) -> TurbineModel:
    from calc.files.curves import read_model  # the page's first yield need not wait for the readers to load

    reading = Reading(entry)
    model, found = read_named_file(
        entry.file, context, path, lambda data: read_model(data, entry.file, dump(entry), reading)
    )
    context.report(reading.summary(entry.file))
    if notices is not None:
        notices.extend(file_notice(notice, entry.file, path) for notice in found)
    return model
