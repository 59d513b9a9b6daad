/** Figures and tables of a network's year, for the panel and the report. */

import { Facts, Figure, Figures, format, Table, texts } from "../../kit";
import type { OperatingPeriod, ReliabilityResult } from "../../python/declared";
import { nameOf, words as networkWords } from "../cables/network";
import { words as financeWords, paybackFigure } from "../finance/names";
import { isMeshed } from "./switches";

export const words = texts({
  npv: ["NPV", "VAN"],
  over: [(years: number) => `over ${years} years`, (years: number) => `a ${years} años`],
  recovered: ["Energy recovered", "Energía recuperada"],
  co2: [(tonnes: string) => `${tonnes} of CO₂ avoided`, (tonnes: string) => `evita ${tonnes} de CO₂`],

  lineLoss: ["Lost to line faults", "Pérdida por averías de línea"],
  downtime: ["Time with a line down", "Tiempo con una línea averiada"],
  periods: ["A year of the network", "Un año de la red"],
  state: ["State", "Estado"],
  hours: ["Time", "Tiempo"],
  energy: ["Delivered", "Entregada"],
  unproduced: ["Not produced", "No producida"],
  joule: ["Joule", "Joule"],
  radial: ["Radial", "Radial"],
  meshed: ["Meshed", "Mallada"],
  radialYear: ["Yearly energy, radial", "Energía anual, radial"],
  meshedYear: ["Yearly energy, meshed", "Energía anual, mallada"],
  horizons: ["Return on the meshing", "Rentabilidad del mallado"],
  horizon: ["Horizon", "Horizonte"],
  atPayback: [
    (year: number) => `Project's payback (year ${year})`,
    (year: number) => `Retorno del proyecto (año ${year})`,
  ],
  atEnd: [
    (year: number) => `End of life (year ${year})`,
    (year: number) => `Fin de la vida útil (año ${year})`,
  ],
  breakEven: ["Break-even price", "Precio de equilibrio"],
  reserves: ["Reserve lines", "Líneas de reserva"],
  switches: ["New switches", "Interruptores nuevos"],
  upgrades: ["Cable upgrades", "Refuerzos de cable"],
  worst: ["Worst", "Máxima"],
  limit: ["Limit", "Límite"],
  noSection: ["none suffices", "ninguna basta"],
});

const PERIOD_NAMES = texts({
  normal: ["Normal running", "Operación normal"],
  turbine_faults: ["Turbine faults", "Averías de aerogenerador"],
  line_faults_radial: ["Line faults, radial", "Averías de línea, radial"],
  line_faults_meshed: ["Line faults, meshed", "Averías de línea, mallada"],
});

const LOSS_NAMES = texts({
  turbine_availability: ["Turbine faults", "Averías de aerogenerador"],
  grid_availability: ["Line faults", "Averías de línea"],
  electrical: ["Joule losses", "Pérdidas Joule"],
});

export function Headline({ result }: { result: ReliabilityResult }) {
  const { npv, payback_year, periods } = result;
  if (!isMeshed(result)) {
    const share = `${networkWords.aYear} · ${format.percent(result.losses_pct.grid_availability, 2)}`;
    return (
      <Figures>
        <Figure
          label={words.lineLoss}
          {...format.scaledEnergy(periods.line_faults_radial.unproduced_kwh)}
          note={share}
        />
        <Figure
          label={words.downtime}
          value={format.number(periods.line_faults_radial.hours, 1)}
          unit="h"
          note={networkWords.aYear}
        />
      </Figures>
    );
  }
  const avoided = `${networkWords.aYear}; ${words.co2(format.quantity(result.co2_avoided_t, "t"))}`;
  return (
    <Figures>
      <Figure
        label={words.npv}
        {...format.scaledMoney(npv)}
        note={words.over(result.lifetime_years)}
        tone={npv > 0 ? "good" : "bad"}
      />
      <Figure label={networkWords.investment} {...format.scaledMoney(result.investment)} />
      <Figure label={words.recovered} {...format.scaledEnergy(result.recovered_kwh)} note={avoided} />
      <Figure label={financeWords.payback} {...paybackFigure(payback_year, result.lifetime_years)} />
    </Figures>
  );
}

export function Returns({ result }: { result: ReliabilityResult }) {
  const rows = [
    [
      words.atPayback(result.project_payback_years),
      result.npv_at_project_payback,
      result.break_even_price_at_project_payback_per_kwh,
    ],
    [words.atEnd(result.lifetime_years), result.npv, result.break_even_price_per_kwh],
  ] as const;
  return (
    <>
      <Table
        title={words.horizons}
        rows={rows}
        columns={[
          { title: words.horizon, value: ([name]) => name },
          { title: words.npv, unit: "currency", value: ([, npv]) => npv },
          { title: words.breakEven, unit: "currency/kWh", value: ([, , price]) => price, decimals: 4 },
        ]}
      />
      <Facts
        items={(["reserves", "switches", "upgrades"] as const).map((key) => [
          words[key],
          format.money(result.costs[key]),
        ])}
      />
    </>
  );
}

export function Upgrades({ result }: { result: ReliabilityResult }) {
  if (!result.upgrades.length) return null;
  return (
    <Table
      title={words.upgrades}
      rows={result.upgrades}
      columns={[
        { title: networkWords.line, value: (row) => nameOf(row) },
        { title: words.worst, unit: "A", value: (row) => row.current_a },
        { title: words.limit, unit: "A", value: (row) => row.limit_a },
        {
          title: networkWords.section,
          unit: "mm²",
          value: (row) => `${row.section_mm2} → ${row.new_section_mm2 ?? words.noSection}`,
        },
        { title: networkWords.cost, unit: "currency", value: (row) => row.cost },
      ]}
    />
  );
}

export function OperatingPeriodsTable({ result }: { result: ReliabilityResult }) {
  const inMwh = (key: keyof OperatingPeriod) => ({
    unit: "MWh",
    decimals: 1,
    value: ([, period]: [string, OperatingPeriod]) => period[key] / 1000,
  });
  const meshed = isMeshed(result);
  const yearly = (kwh: number) => format.quantity(kwh / 1000, "MWh", 1);
  return (
    <>
      <Table
        title={words.periods}
        rows={Object.entries(result.periods).filter(([name]) => meshed || name !== "line_faults_meshed")}
        columns={[
          { title: words.state, value: ([name]) => PERIOD_NAMES[name as keyof typeof PERIOD_NAMES] },
          { title: words.hours, unit: "h", value: ([, period]) => period.hours, decimals: 1 },
          { title: words.energy, ...inMwh("energy_kwh") },
          { title: words.joule, ...inMwh("joule_loss_kwh") },
          { title: words.unproduced, ...inMwh("unproduced_kwh") },
        ]}
      />
      <Facts
        items={[
          [words.radialYear, yearly(result.radial_kwh)],
          ...(meshed ? [[words.meshedYear, yearly(result.meshed_kwh)] as const] : []),
        ]}
      />
    </>
  );
}

export function Losses({ result }: { result: ReliabilityResult }) {
  const keys = Object.keys(LOSS_NAMES) as (keyof typeof LOSS_NAMES)[];
  return <Facts items={keys.map((key) => [LOSS_NAMES[key], format.percent(result.losses_pct[key], 2)])} />;
}
