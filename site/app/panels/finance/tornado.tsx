/** How NPV or LCOE moves when each input is 10% lower or higher. */
import { Chart, type Column, format, SERIES, texts } from "../../kit";
import { moneyScale, words } from "./names";
import type { Finance, Swing } from "./types";

const t = texts({
  title: [
    (of: string) => `${of} with each input changed by 10%`,
    (of: string) => `${of} al variar cada dato un 10 %`,
  ],
  input: ["Input", "Dato"],
  low: ["10% lower", "10 % menos"],
  high: ["10% higher", "10 % más"],
});

const INPUTS: Record<string, string> = texts({
  energy: ["Energy", "Energía"],
  capex: ["Investment", "Inversión"],
  sale_price_per_kwh: ["Sale price", "Precio de venta"],
  opex_per_kwh: ["OPEX", "OPEX"],
  discount_rate_pct: ["Discount rate", "Tasa de descuento"],
  price_growth_pct: ["Price growth", "Subida del precio"],
  lifetime_years: ["Lifetime", "Vida útil"],
  tax_pct: ["Tax", "Impuestos"],
});

export type Measure = "npv" | "lcoe_per_kwh";

export function Tornado({ finance, measure }: { finance: Finance; measure: Measure }) {
  const base = finance[measure] ?? 0;
  const width = (swing: Swing) => Math.abs(swing[measure].high - swing[measure].low);
  const rows = finance.tornado.filter((swing) => width(swing) > 0).toSorted((a, b) => width(b) - width(a));
  const isNpv = measure === "npv";
  const { by, unit } = isNpv
    ? moneyScale(rows.flatMap(({ npv }) => [npv.low, npv.high]))
    : { by: 1, unit: format.unitText("currency/kWh") };
  const sides = ["low", "high"] as const;
  const columns = sides.map(
    (side): Column<Swing> => ({
      title: t[side],
      unit: isNpv ? "currency" : "currency/kWh",
      decimals: isNpv ? 0 : 4,
      value: (swing) => swing[measure][side],
    }),
  );
  const name = ({ input }: Swing) => INPUTS[input];
  return (
    <Chart
      title={t.title(isNpv ? words.npv : "LCOE")}
      legend={[
        [t.low, SERIES[1]],
        [t.high, SERIES[0]],
      ]}
      table={{ rows, columns: [{ title: t.input, value: name }, ...columns] }}
      plot={(plot) => ({
        height: 46 + 22 * rows.length,
        marginLeft: 108,
        marginTop: 6,
        x: { label: unit, grid: true, ticks: 4 },
        y: { type: "band", domain: rows.map(name), grid: false, label: null },
        marks: [
          ...sides.map((side, index) =>
            plot.barX(rows, {
              y: name,
              x1: base / by,
              x2: (swing) => swing[measure][side] / by,
              fill: SERIES[1 - index],
            }),
          ),
          plot.ruleX([base / by]),
        ],
      })}
    />
  );
}
