/** The returns: headline figures, the cumulative cash flow, and the tables of years and investment. */
import { Chart, type Column, Figure, Figures, format, MUTED, SERIES, Table, texts } from "../../kit";
import type { CashFlowYear, FinanceResult } from "../../python/declared";
import { nameOf, paybackFigure, words } from "./names";

const t = texts({
  total: ["Total", "Total"],

  cumulative: ["Cumulative cash flow", "Flujo de caja acumulado"],
  discounted: ["Discounted", "Descontado"],
  undiscounted: ["Not discounted", "Sin descontar"],
  years: ["Cash flow by year", "Flujo de caja por año"],
  income: ["Income", "Ingresos"],
  tolls: ["Tolls", "Peajes"],
  revenueTax: ["Tax on revenue", "Impuesto sobre ingresos"],
  decommissioning: ["Decommissioning", "Desmantelamiento"],
  depreciation: ["Depreciation", "Amortización"],
  net: ["Net flow", "Flujo neto"],
  items: ["Investment, by item", "Inversión, por partidas"],
  item: ["Item", "Partida"],
  cost: ["Cost", "Coste"],
  share: ["Share", "Peso"],
});

export function Headline({ finance }: { finance: FinanceResult }) {
  const { npv, irr_pct, payback_year, lcoe_per_kwh, at_p90, exceedance } = finance;
  const payback = (year: number | null) => paybackFigure(year, finance.years.length - 1);
  const atP90 = (text: string) => (exceedance === "P90" ? undefined : words.atP90 + text);
  return (
    <Figures>
      <Figure
        label={`${words.npv} (${exceedance})`}
        {...format.scaledMoney(npv)}
        tone={npv < 0 ? "bad" : "good"}
        note={atP90(format.shortMoney(at_p90.npv))}
      />
      <Figure
        label={words.irr}
        value={format.number(irr_pct, 1)}
        unit="%"
        note={atP90(format.percent(at_p90.irr_pct))}
      />
      <Figure
        label={words.payback}
        {...payback(payback_year)}
        note={atP90(payback(at_p90.payback_year).value)}
      />
      <Figure
        label="LCOE"
        value={format.number(lcoe_per_kwh, 4)}
        unit={format.unitText("currency/kWh")}
        note={atP90(format.number(at_p90.lcoe_per_kwh, 4))}
      />
    </Figures>
  );
}

const money = (title: string, key: keyof CashFlowYear): Column<CashFlowYear> => ({
  title,
  unit: "currency",
  value: (row) => row[key],
});
const YEAR: Column<CashFlowYear> = { title: words.year, value: ({ year }) => year };

export function Cumulative({ finance }: { finance: FinanceResult }) {
  const { years, at_p90, exceedance } = finance;
  const lines = [
    { name: `${t.discounted}, ${exceedance}`, colour: SERIES[0], values: finance.cumulative_discounted },
    ...(exceedance === "P90"
      ? []
      : [{ name: `${t.discounted}, P90`, colour: SERIES[1], values: at_p90.cumulative_discounted }]),
    { name: t.undiscounted, colour: MUTED, values: years.map(({ cumulative }) => cumulative) },
  ];
  const { by, unit } = format.moneyScale(lines.flatMap(({ values }) => values));
  const columns = lines.map(
    ({ name, values }): Column<CashFlowYear> => ({
      title: name,
      unit: "currency",
      value: ({ year }) => values[year],
    }),
  );
  return (
    <Chart
      title={t.cumulative}
      legend={lines.map(({ name, colour }) => [name, colour])}
      table={{ rows: years, columns: [YEAR, ...columns] }}
      plot={(plot) => ({
        x: { label: words.year },
        y: { label: unit, nice: true },
        marks: [
          plot.ruleY([0]),
          ...lines.toReversed().map(({ colour, values }) =>
            plot.lineY(
              values.map((value) => value / by),
              { stroke: colour, strokeWidth: colour === MUTED ? 1.25 : 2.25 },
            ),
          ),
        ],
      })}
    />
  );
}

/** These show only where some year has them. */
const RARE_COSTS = [
  money(t.tolls, "tolls"),
  money(t.revenueTax, "revenue_tax"),
  money(t.decommissioning, "decommissioning"),
];
const YEAR_COLUMNS = [
  YEAR,
  money(t.income, "income"),
  money("OPEX", "opex"),
  ...RARE_COSTS,
  money(t.depreciation, "depreciation"),
  money(words.tax, "tax"),
  money(t.net, "net_flow"),
  money(t.discounted, "cumulative_discounted"),
];

export function Years({ finance }: { finance: FinanceResult }) {
  const used = YEAR_COLUMNS.filter(
    (column) => !RARE_COSTS.includes(column) || finance.years.some(column.value),
  );
  return <Table title={t.years} rows={finance.years} columns={used} downloaded={YEAR_COLUMNS} />;
}

interface InvestmentProps {
  items: Record<string, number>;
  total: number;
  trackLengthM?: number;
}

export function Investment({ items, total, trackLengthM }: InvestmentProps) {
  const name = (item: string) =>
    item === "tracks" && trackLengthM ? `${nameOf(item)}, ${format.length(trackLengthM)}` : nameOf(item);
  const columns: Column<[string, number]>[] = [
    { title: t.item, value: ([item]) => name(item) },
    { title: t.cost, unit: "currency", value: ([, cost]) => cost },
    { title: t.share, unit: "%", decimals: 1, value: ([, cost]) => (100 * cost) / total },
  ];
  return (
    <Table title={t.items} rows={Object.entries(items)} columns={columns} footer={[t.total, total, 100]} />
  );
}
