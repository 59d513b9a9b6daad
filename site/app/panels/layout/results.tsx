/** A search's figures, its convergence, and the investment item by item. */
import { Chart, Figure, Figures, format, Hint, modelName, SERIES, Table, texts } from "../../kit";
import type { InvestmentResult, LayoutFigures, LayoutResult } from "../../python/declared";
import { Investment } from "../finance/returns";
import { words } from "./words";

const t = texts({
  against: [(change: string) => `${change} against yours`, (change: string) => `${change} frente a la suya`],
  comparison: ["Beside your layout", "Frente a su implantación"],
  figure: ["Figure", "Cifra"],
  yours: ["Yours", "La suya"],
  found: ["Found", "Propuesta"],
  power: ["Power", "Potencia"],
  wakes: ["Wake loss", "Pérdida por estelas"],
  irr: ["IRR", "TIR"],
  noise: ["Noise over the limit", "Ruido sobre el límite"],
  binding: [
    (names: string) => `Limits that bind: ${names}.`,
    (names: string) => `Restricciones que la condicionan: ${names}.`,
  ],
  rules: [
    (names: string) => `It keeps out of what the atlas excludes of the site: ${names}.`,
    (names: string) => `Evita lo que el atlas excluye del emplazamiento: ${names}.`,
  ],
  free: ["No limit binds this layout.", "Ninguna restricción condiciona esta implantación."],
  checked: [
    "It keeps every limit. The figures are those of the energy, noise and finance calculators.",
    "Cumple todas las restricciones. Las cifras son las de las calculadoras de energía, ruido y finanzas.",
  ],
  convergence: ["Convergence, by the search's estimate", "Convergencia, según la estimación de la búsqueda"],
  tried: ["Layouts tried", "Implantaciones probadas"],
  turbine: ["Turbine", "Aerog."],
  model: ["Model", "Modelo"],
  hub: ["Hub", "Buje"],
  wind: ["Wind", "Viento"],
});

const LIMIT_NAMES: Record<LayoutResult["binding"][number], string> = texts({
  count: ["the number of turbines", "el número de aerogeneradores"],
  noise: ["noise", "el ruido"],
  flicker: ["shadow flicker", "el parpadeo de sombras"],
  investment: ["the investment", "la inversión"],
  grid_capacity: ["the grid's capacity", "la capacidad de la red"],
  spacing: ["the spacing", "la separación"],
  ground: ["the boundary, a zone or a rule", "el perímetro, una zona o una restricción del atlas"],
});

type NumericFigure = Exclude<keyof LayoutFigures, "investment">;

const signed = (text: string, value: number) => (value > 0 ? `+${text}` : text);

export function Headline({ found }: { found: LayoutResult }) {
  const { own } = found;
  const change = (key: "npv" | "net_aep_kwh", show: (value: number) => string) =>
    own ? t.against(signed(show(found[key] - own[key]), found[key] - own[key])) : undefined;

  return (
    <Figures>
      <Figure
        label={words.npv}
        {...format.scaledMoney(found.npv)}
        tone={found.npv < 0 ? "bad" : undefined}
        note={change("npv", format.shortMoney)}
      />
      <Figure
        label={words.energy}
        {...format.scaledEnergy(found.net_aep_kwh)}
        note={change("net_aep_kwh", format.energy)}
      />
      <Figure
        label={words.turbines}
        value={format.number(found.count)}
        note={format.power(found.rated_power_kw)}
      />
      <Figure label={words.investment} {...format.scaledMoney(found.total_investment)} />
    </Figures>
  );
}

/** Which constraints shaped the layout. */
export function BindingConstraints({ found }: { found: LayoutResult }) {
  const binding = found.binding.map((name) => LIMIT_NAMES[name]).join(", ");
  const rules = found.rules
    .map(({ title, site_pct }) => `${title}, ${format.percent(site_pct, site_pct < 1 ? 1 : 0)}`)
    .join("; ");
  return (
    <>
      <Hint>
        {t.checked} {binding ? t.binding(binding) : t.free}
      </Hint>
      {rules && <Hint>{t.rules(rules)}</Hint>}
    </>
  );
}

export function Comparison({ found, own }: { found: LayoutFigures; own: LayoutFigures }) {
  const money = format.moneyScale([found.total_investment, own.total_investment]);
  const energy = format.energyScale([found.net_aep_kwh, own.net_aep_kwh]);
  const all: [name: string, key: NumericFigure, unit: string, by: number, decimals: number][] = [
    [words.turbines, "count", "", 1, 0],
    [t.power, "rated_power_kw", "MW", 1000, 1],
    [words.energy, "net_aep_kwh", energy.unit, energy.by, 2],
    [t.wakes, "wake_loss_pct", "%", 1, 1],
    [words.investment, "total_investment", money.unit, money.by, 2],
    [words.npv, "npv", money.unit, money.by, 2],
    [t.irr, "irr_pct", "%", 1, 1],
    [t.noise, "noise_excess_db", "dB", 1, 1],
  ];
  const column = (title: string, farm: LayoutFigures) => {
    const value = ([, key, , by]: (typeof all)[number]) => (farm[key] === null ? null : farm[key] / by);
    return { title, value, show: (row: (typeof all)[number]) => format.number(value(row), row[4]) };
  };
  return (
    <Table
      title={t.comparison}
      rows={all.filter(([, key]) => found[key] !== null || own[key] !== null)}
      columns={[
        { title: t.figure, value: ([name, , unit]) => (unit ? `${name} (${unit})` : name) },
        column(t.yours, own),
        column(t.found, found),
      ]}
    />
  );
}

export function ConvergenceChart({
  of: { history, tried },
  objective,
}: {
  of: Pick<LayoutResult, "history" | "tried">;
  objective: LayoutResult["objective"];
}) {
  const last = history.at(-1);
  if (!last) return null;
  const { by, unit } = (objective === "npv" ? format.moneyScale : format.energyScale)([last.value]);
  const name = objective === "npv" ? words.npv : words.energy;
  const rows = history.map((step) => ({ tried: step.tried, value: step.value / by }));
  const curve = [...rows, { tried, value: last.value / by }];
  const [low, high] = [rows[0].value, last.value / by];
  const padding = Math.max((high - low) / 10, Math.abs(high) / 500);
  return (
    <Chart
      title={t.convergence}
      table={{
        rows,
        columns: [
          { title: t.tried, value: (row) => row.tried },
          { title: name, unit, decimals: 3, value: (row) => row.value },
        ],
      }}
      plot={(Plot) => ({
        height: 150,
        x: { label: t.tried, domain: [0, Math.max(tried, 10)], ticks: 5 },
        y: { label: `${name} (${unit})`, domain: [low - padding, high + padding], ticks: 4 },
        marks: [
          Plot.line(curve, {
            x: "tried",
            y: "value",
            curve: "step-after",
            stroke: SERIES[0],
            strokeWidth: 2,
          }),
          Plot.dot(curve.slice(-1), { x: "tried", y: "value", fill: SERIES[0] }),
        ],
      })}
    />
  );
}

export const InvestmentTable = ({ costs }: { costs: InvestmentResult }) => (
  <Investment items={costs.investment} total={costs.total_investment} trackLengthM={costs.track_length_m} />
);

export function TurbineTable({ found }: { found: LayoutResult }) {
  return (
    <Table
      title={words.proposed}
      rows={found.turbines}
      columns={[
        { title: t.turbine, value: (row) => row.code },
        { title: t.model, value: (row) => modelName(row.model_id) },
        { title: t.hub, unit: "m", value: (row) => row.rotor_height },
        { title: t.wind, unit: "m/s", decimals: 1, value: (row) => row.wind_speed_m_s },
        { title: words.energy, unit: "MWh", value: (row) => row.net_aep_kwh / 1000 },
        { title: t.wakes, unit: "%", decimals: 1, value: (row) => row.wake_loss_pct },
        { title: "X", value: (row) => row.X, show: (row) => format.plain(row.X) },
        { title: "Y", value: (row) => row.Y, show: (row) => format.plain(row.Y) },
      ]}
    />
  );
}
