/** How NPV or LCOE moves when each input is 10% lower or higher. */
import { format, Tornado, texts } from "../../kit";
import type { FinanceResult, TornadoBar } from "../../python/declared";
import { words } from "./names";

const INPUTS: Record<string, string> = texts({
  energy: ["Energy", "Energía"],
  capex: ["Investment", "Inversión"],
  sale_price_per_kwh: ["Sale price", "Precio de venta"],
  contract: ["Contract price", "Precio del contrato"],
  opex_per_kw_year: ["Fixed OPEX", "OPEX fijo"],
  opex_per_kwh: ["OPEX per kWh", "OPEX por kWh"],
  discount_rate_pct: ["Discount rate", "Tasa de descuento"],
  price_growth_pct: ["Price growth", "Subida del precio"],
  lifetime_years: ["Lifetime", "Vida útil"],
  tax_pct: ["Tax", "Impuestos"],
});

const PER_KWH = "currency/kWh";

export type Measure = "npv" | "lcoe_per_kwh";

export function FinanceTornado({ finance, measure }: { finance: FinanceResult; measure: Measure }) {
  const values = (bar: TornadoBar) => [bar[measure].low ?? 0, bar[measure].high ?? 0];
  const swing = (bar: TornadoBar) => Math.abs(values(bar)[1] - values(bar)[0]);
  const rows = finance.tornado.filter((bar) => swing(bar) > 0).toSorted((a, b) => swing(b) - swing(a));
  const [figure, scale] =
    measure === "npv"
      ? [{ title: words.npv, unit: "currency" }, format.moneyScale(rows.flatMap(values))]
      : [
          { title: "LCOE", unit: PER_KWH, decimals: 4 },
          { by: 1, unit: format.unitText(PER_KWH) },
        ];
  return (
    <Tornado<TornadoBar>
      rows={rows}
      name={({ input }) => INPUTS[input]}
      figures={[{ ...figure, values }]}
      base={finance[measure] ?? 0}
      scale={scale}
    />
  );
}
