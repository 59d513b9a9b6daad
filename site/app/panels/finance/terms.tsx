/** Prices and costs: the usual few, a price contract, and the price at which the project breaks even. */
import {
  Checkbox,
  edit,
  Field,
  Fields,
  Figure,
  Figures,
  format,
  Hint,
  isFormat1,
  schemaAt,
  study,
  texts,
  valueAt,
} from "../../kit";
import type { FinanceResult } from "../../python/declared";

const t = texts({
  dated: [
    (year: number) => `The defaults are for a farm on land, in euros of ${year}. Enter your market's.`,
    (year: number) =>
      `Los valores por defecto son de un parque en tierra, en euros de ${year}. Indique los suyos.`,
  ],
  contract: ["Sell under a contract first", "Vender los primeros años con un contrato"],
  sale: ["Break-even sale price", "Precio de venta de equilibrio"],
  contracted: ["Break-even contract price", "Precio de contrato de equilibrio"],
  zero: ["In year 1, for an NPV of zero", "En el año 1, para un VAN nulo"],
});

export const CONTRACT = ["finance", "contract"];
const PRICE = ["finance", "sale_price_per_kwh"];
const USUAL_CONTRACT_YEARS = 12;

export const DefaultsYear = ({ finance }: { finance: FinanceResult }) => (
  <Hint>{t.dated(finance.defaults_year)}</Hint>
);

export const placeholdersOf = (finance?: FinanceResult) => ({
  ...finance?.from_hourly,
  capex: finance && Math.round(finance.capex),
  rated_power_kw: finance?.rated_power_kw && Math.round(finance.rated_power_kw),
});

/** Of the two parts of OPEX, the one that the format's defaults rest on is in view. */
export function Terms({ last }: { last?: FinanceResult }) {
  const first = ["sale_price_per_kwh", "capex", isFormat1(study.value) ? "opex_per_kwh" : "opex_per_kw_year"];
  const placeholders: Record<string, number | null | undefined> = placeholdersOf(last);
  return (
    <Fields
      path={["finance"]}
      omit={[...first, "availability_pct", "losses_pct"]}
      placeholders={placeholders}
    >
      {first.map((key) => (
        <Field key={key} path={["finance", key]} placeholder={placeholders[key]} />
      ))}
    </Fields>
  );
}

export function ContractInputs() {
  const hasContract = valueAt(CONTRACT) !== undefined;
  const start = { price_per_kwh: valueAt(PRICE) ?? schemaAt(PRICE).default, years: USUAL_CONTRACT_YEARS };
  return (
    <>
      <Checkbox
        label={t.contract}
        checked={hasContract}
        onChange={(on) => edit(CONTRACT, on ? start : undefined)}
      />
      {hasContract && <Fields path={CONTRACT} />}
    </>
  );
}

export function BreakEven({ finance }: { finance: FinanceResult }) {
  const prices = [
    [t.sale, finance.break_even_price_per_kwh],
    [t.contracted, finance.break_even_contract_price_per_kwh],
  ] as const;
  const unit = format.unitText("currency/kWh");
  return (
    <Figures>
      {prices
        .filter(([, price]) => price !== null)
        .map(([label, price]) => (
          <Figure key={label} label={label} value={format.number(price, 4)} unit={unit} note={t.zero} />
        ))}
    </Figures>
  );
}
