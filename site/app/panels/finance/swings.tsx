/** How NPV or LCOE moves when each input is 10% lower or higher. */
import { format, Tornado, texts } from "../../kit";
import { moneyScale, words } from "./names";
import type { Finance, Swing } from "./types";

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

const PER_KWH = "currency/kWh";

export type Measure = "npv" | "lcoe_per_kwh";

export function Swings({ finance, measure }: { finance: Finance; measure: Measure }) {
  const width = (swing: Swing) => Math.abs(swing[measure].high - swing[measure].low);
  const rows = finance.tornado.filter((swing) => width(swing) > 0).toSorted((a, b) => width(b) - width(a));
  const values = (swing: Swing) => [swing[measure].low, swing[measure].high];
  const [figure, scale] =
    measure === "npv"
      ? [{ title: words.npv, unit: "currency" }, moneyScale(rows.flatMap(values))]
      : [
          { title: "LCOE", unit: PER_KWH, decimals: 4 },
          { by: 1, unit: format.unitText(PER_KWH) },
        ];
  return (
    <Tornado<Swing>
      rows={rows}
      name={({ input }) => INPUTS[input]}
      figures={[{ ...figure, values }]}
      base={finance[measure] ?? 0}
      scale={scale}
    />
  );
}
