"""From gross energy to P50. Each loss counts once."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from calc.context import Context
from calc.errors import Message, Notice, fold_key
from calc.finance.basis import EnergyBasis
from calc.finance.results import LossCategory
from calc.parsing.fields import parse
from calc.study import Study
from calc.study.finance import Finance
from calc.study.uncertainty import Uncertainty

WAKE = "wake"

WAKE_REPLACED = Message(
    "wake_loss_replaced",
    en="The loss “{name}” is left out: the farm's computed wake loss of {computed:.1f}% takes its place.",
    es="Se omite la pérdida «{name}»: la sustituye la pérdida por estelas calculada, del {computed:.1f} %.",
)
CURTAILMENT_REPLACED = Message(
    "curtailment_replaced",
    en="The loss “{name}” is left out: the computed curtailment of {computed:.1f}% takes its place.",
    es="Se omite la pérdida «{name}»: la sustituye la limitación de potencia calculada, del {computed:.1f} "
    "%.",
)
FLAT_UNUSED = Message(
    "flat_losses_unused",
    en="The study has a loss table, so this figure is not applied a second time.",
    es="El estudio tiene tabla de pérdidas, así que este valor no se aplica por segunda vez.",
)
NO_TRANSFORMERS = Message(
    "no_transformer_loss",
    en="The computed electrical loss, {computed:.2f}%, is that of the cables alone. Transformers usually "
    "take 1 to 2% more: add a loss “transformers”.",
    es="La pérdida eléctrica calculada, del {computed:.2f} %, es solo la de los cables. Los transformadores "
    "suelen añadir entre un 1 y un 2 %: añada una pérdida «transformadores».",
)
ALL_LOST = Message(
    "all_lost",
    en="The losses add up to {total:.1f}%, which leaves no energy. Lower them.",
    es="Las pérdidas suman el {total:.1f} % y no queda energía. Redúzcalas.",
)

# The names under which a computed loss may also have been typed.
_TYPED_NAMES = {
    "wake": r"((own|internal)_)?wakes?(_(loss(es)?|effects?))?|estelas?",
    "external_wake": r"(external|neighbou?r(s|ing)?)_wakes?(_(loss(es)?|effects?))?|estelas_externas",
    "noise_curtailment": r"noise(_curtailment)?|(limitaci[oó]n_por_)?ruido",
    "flicker_curtailment": r"(shadow_)?flicker(_curtailment|_stops)?|(paradas_por_)?parpadeo",
    "export_curtailment": r"((grid|export)_)?curtailment|export(_limit)?|vertidos?",
}
_CATEGORIES: tuple[tuple[LossCategory, str], ...] = (
    ("turbine_interaction", "wake|blockage|interaction|estela|bloqueo"),
    ("availability", "availab|disponib"),
    ("curtailment", "curtail|noise|flicker|sector|bird|(^|_)bats?($|_)|limitaci|ruido|vertido"),
    ("electrical", "el[eé]ctric|joule|consum|transform|cable|bater|battery"),
    ("turbine_performance", "performance|power_curve|h[yi]st[eé]resis|rendimiento|curva"),
    ("environmental", "environment|(^|_)ic(e|ing)($|_)|soiling|dirt|temperatur|ambient|hielo|suciedad"),
)


@dataclass(frozen=True)
class Losses:
    """Each loss as stated, in % of its own base, and as the share of the gross energy that it takes."""

    stated_pct: dict[str, float]
    of_gross_pct: dict[str, float]
    notices: tuple[Notice, ...] = ()

    @property
    def total_pct(self) -> float:
        return min(sum(self.of_gross_pct.values()), 100)

    @property
    def wake_pct(self) -> float:
        """The wake losses, computed or typed."""
        return sum(
            loss for name, loss in self.stated_pct.items() if category_of(name) == "turbine_interaction"
        )

    def followed_by(self, losses_pct: Mapping[str, float], notices: list[Notice]) -> "Losses":
        """With further losses, taken from what these leave."""
        left = 1 - self.total_pct / 100
        shares = {name: left * share for name, share in _compounded(losses_pct).items()}
        return Losses(
            self.stated_pct | dict(losses_pct), self.of_gross_pct | shares, (*self.notices, *notices)
        )


def _compounded(losses_pct: Mapping[str, float]) -> dict[str, float]:
    """Losses whose efficiencies multiply, in % of the gross energy. They sum to 1 − Π (1 − loss)."""
    remaining, shares = 1.0, {}
    for name, loss in losses_pct.items():
        shares[name] = remaining * loss
        remaining *= 1 - loss / 100
    return shares


def flat_losses(settings: Finance, wake_loss_pct: float | None) -> Losses:
    """Delivered = net energy × (availability − losses), so 97% and 2% give 95%.

    They subtract because only that gives the NPV published in ITC (2016).
    """
    availability, losses = settings.flat_losses_pct()
    wake = {} if wake_loss_pct is None else {WAKE: wake_loss_pct}
    flat = {"availability": 100 - availability, "other": losses}
    remaining = 1 - (wake_loss_pct or 0) / 100
    return Losses(wake | flat, wake | {name: remaining * loss for name, loss in flat.items()})


def uncertainty_section(study: Study) -> Uncertainty:
    """The study's section, or the defaults of its format."""
    return study.uncertainty or parse(Uncertainty, {}, study.format_version)


def cash_flow_losses(study: Study, context: Context, basis: EnergyBasis) -> Losses:
    """Those of the `finance` calculator.

    Format 1 takes the two flat figures where it has no table, or where `finance` states the energy.
    """
    if study.format_version > 1 or (study.uncertainty and basis.stated_in != "finance"):
        return uncertainty_losses(study, context, basis)
    flat = flat_losses(study.finance, basis.wake_loss_pct)
    return flat if basis.stated_in else flat.followed_by(*_curtailment_losses_pct(study, context))


def uncertainty_losses(study: Study, context: Context, basis: EnergyBasis) -> Losses:
    """Those of the `uncertainty` calculator, which always has a table."""
    has_neighbours = bool(study.neighbours or (basis.conditions and basis.conditions.neighbours))
    return itemised_losses(study, context, uncertainty_section(study), basis.wake_loss_pct, has_neighbours)


def itemised_losses(
    study: Study,
    context: Context,
    section: Uncertainty,
    wake_loss_pct: float | None,
    has_neighbours: bool = False,
) -> Losses:
    """The loss table of the study's farm, with the computed losses in place of typed ones of the same kind.

    With no wake loss the energy is a stated one, and no curtailment is computed either.
    """
    table, notices = _typed_table(study, section, section.use_network_losses)
    if section.use_network_losses:
        from calc.reliability.losses import computed_losses_pct

        network = computed_losses_pct(study, context)
        if study.format_version > 1:
            network = {name: network[name] for name in ("grid_availability", "electrical")}
            if not any("transform" in fold_key(name) for name in table):
                path = ("uncertainty", "use_network_losses")
                notices.append(NO_TRANSFORMERS.notice(path, computed=network["electrical"]))
        table = {name: loss for name, loss in table.items() if fold_key(name) not in network} | network
    if wake_loss_pct is not None:
        curtailed, found = _curtailment_losses_pct(study, context)
        notices += found
        for name, loss in curtailed.items():
            notices += remove_typed(table, name, CURTAILMENT_REPLACED, computed=loss)
            table[name] = loss
        if has_neighbours:
            notices += remove_typed(table, "external_wake", WAKE_REPLACED, computed=wake_loss_pct)
    return _combined(section, table, wake_loss_pct, notices)


def _curtailment_losses_pct(study: Study, context: Context) -> tuple[dict[str, float], list[Notice]]:
    """In % of the energy after wakes. The sections that it reads belong in `FINANCE_READS`."""
    losses: dict[str, float] = {}
    notices: list[Notice] = []
    if study.noise.curtailment is not None:
        from calc.noise.curtailment import kept_loss

        loss_pct, found = kept_loss(study, context)
        notices += found
        if loss_pct is not None:
            losses["noise_curtailment"] = loss_pct
    if study.flicker.stops:
        from calc.flicker.curtailment import curtail

        stops = curtail(study, context)
        notices += stops["warnings"]
        if loss_pct := stops["curtailment"]["loss_pct"]:
            losses["flicker_curtailment"] = loss_pct
    return losses, notices


def table_losses(study: Study, wake_loss_pct: float | None) -> Losses:
    """The loss table for turbines that are not the study's farm: without its network and curtailment."""
    section = uncertainty_section(study)
    table, notices = _typed_table(study, section, with_network=False)
    return _combined(section, table, wake_loss_pct, notices)


def category_of(name: str) -> LossCategory:
    """A loss's category in the draft of IEC 61400-15-2, as Lee and Fields (2021) list them, by its name."""
    return next((category for category, words in _CATEGORIES if re.search(words, fold_key(name))), "other")


def _typed_table(
    study: Study, section: Uncertainty, with_network: bool
) -> tuple[dict[str, float], list[Notice]]:
    """The table before any computed loss. In format 2, finance's two figures amend the default one."""
    table, finance = dict(section.losses_pct), study.finance
    if study.format_version == 1:
        return table, []
    if table != parse(Uncertainty, {}, 2).losses_pct:
        return table, flat_unused_notices(finance)
    if finance.availability_pct is not None:
        table["turbine_availability"] = 100 - finance.availability_pct
    if finance.losses_pct is None:
        return table, []
    if with_network:  # The one figure holds the network's losses too.
        return table, [FLAT_UNUSED.notice(("finance", "losses_pct"))]
    return {"turbine_availability": table["turbine_availability"], "other": finance.losses_pct}, []


def flat_unused_notices(settings: Finance) -> list[Notice]:
    stated = [key for key in ("availability_pct", "losses_pct") if getattr(settings, key) is not None]
    return [FLAT_UNUSED.notice(("finance", key)) for key in stated]


def remove_typed(table: dict[str, float], loss: str, why: Message, **values: float) -> list[Notice]:
    """Takes the typed entries for a computed loss out of the table, with a warning for each."""
    found = [name for name in table if re.fullmatch(_TYPED_NAMES[loss], fold_key(name))]
    for name in found:
        del table[name]
    return [why.notice(("uncertainty", "losses_pct", name), name=name, **values) for name in found]


def _combined(
    section: Uncertainty, table: dict[str, float], wake_loss_pct: float | None, notices: list[Notice]
) -> Losses:
    """`sum` adds the losses, as the Patagonia study does. `product` compounds them, for a smaller total."""
    if wake_loss_pct is not None:
        notices = notices + remove_typed(table, WAKE, WAKE_REPLACED, computed=wake_loss_pct)
        table = {WAKE: wake_loss_pct} | table
    shares = table if section.combine_losses == "sum" else _compounded(table)
    if sum(shares.values()) >= 100 > (wake_loss_pct or 0):
        raise ALL_LOST.error(("uncertainty", "losses_pct"), total=sum(shares.values()))
    return Losses(table, shares, tuple(notices))
