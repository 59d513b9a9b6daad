/** The loan: how it is sized, its cover ratio by year, and what the equity earns. */
import {
  Chart,
  type Column,
  edit,
  Fields,
  Figure,
  Figures,
  format,
  SERIES,
  Segments,
  schemaAt,
  Table,
  texts,
  valueAt,
} from "../../kit";
import type { DebtYear, FinanceResult } from "../../python/declared";
import { words } from "./names";

const t = texts({
  sizing: ["Loan", "Préstamo"],
  none: ["None", "Ninguno"],
  share: ["A share", "Un porcentaje"],
  cover: ["To a cover ratio", "Por cobertura"],
  amount: ["Debt", "Deuda"],
  ofCapex: [(share: string) => `${share} of the investment`, (share: string) => `${share} de la inversión`],
  ratio: ["Cover ratio", "Cobertura"],
  lowest: ["Lowest cover ratio", "Cobertura mínima"],
  equityIrr: ["Equity IRR", "TIR del accionista"],
  equityNpv: ["Equity NPV", "VAN del accionista"],
  dscr: ["Debt service cover ratio (DSCR)", "Ratio de cobertura del servicio de la deuda (RCSD)"],
  years: ["Debt and equity by year", "Deuda y fondos propios por año"],
  interest: ["Interest", "Intereses"],
  principal: ["Principal", "Principal"],
  balance: ["Owed", "Pendiente"],
  flow: ["Equity flow", "Flujo del accionista"],
});

export const DEBT = ["finance", "debt"];
/** What each way of sizing starts from, and its fields. */
const SIZINGS = {
  share: { start: { share_pct: 70 }, keys: ["share_pct", "interest_pct", "years"] },
  cover: { start: { target_dscr: 1.3 }, keys: ["target_dscr", "sized_at", "interest_pct", "years"] },
};
type Sizing = keyof typeof SIZINGS | "none";

function sizing(): Sizing {
  if (valueAt(DEBT) === undefined) return "none";
  return valueAt([...DEBT, "target_dscr"]) === undefined ? "share" : "cover";
}

export function debtKeys(): string[] {
  const chosen = sizing();
  return chosen === "none" ? [] : SIZINGS[chosen].keys;
}

function choose(next: Sizing): void {
  if (next === "none") {
    edit(DEBT, undefined);
    return;
  }
  const life = Number(valueAt(["finance", "lifetime_years"]));
  const shorter = life < Number(schemaAt([...DEBT, "years"]).default) ? { years: life } : {};
  const kept = Object.entries(valueAt<object>(DEBT) ?? {}).filter(([key]) =>
    SIZINGS[next].keys.includes(key),
  );
  edit(DEBT, { ...SIZINGS[next].start, ...shorter, ...Object.fromEntries(kept) });
}

export function DebtInputs() {
  const options = (["none", "share", "cover"] as const).map((key) => [key, t[key]] as const);
  return (
    <>
      <Segments<Sizing> label={t.sizing} value={sizing()} options={options} onChange={choose} />
      {sizing() !== "none" && <Fields path={DEBT} keys={debtKeys()} />}
    </>
  );
}

const YEAR: Column<DebtYear> = { title: words.year, value: ({ year }) => year };
const RATIOS = [
  ["P50", "dscr_p50"],
  ["P90", "dscr_p90"],
] as const;
const RATIO_COLUMNS = RATIOS.map(
  ([level, key]): Column<DebtYear> => ({
    title: `${t.ratio} ${level}`,
    decimals: 2,
    value: (row) => row[key],
  }),
);
const MONEY_COLUMNS = (
  [
    [t.interest, "interest"],
    [t.principal, "principal"],
    [t.balance, "balance"],
    [words.tax, "tax"],
    [t.flow, "equity_flow"],
  ] as const
).map(([title, key]): Column<DebtYear> => ({ title, unit: "currency", value: (row) => row[key] }));

export function DebtFigures({ finance }: { finance: FinanceResult }) {
  const { debt_years, debt_amount, capex, min_dscr, equity_irr_pct, equity_npv, at_p90, exceedance } =
    finance;
  if (!debt_years.length) return null;
  const atP90 = (text: string) => (exceedance === "P90" ? undefined : words.atP90 + text);
  const paying = debt_years.filter(({ dscr_p50 }) => dscr_p50 !== null);
  return (
    <>
      <Figures>
        <Figure
          label={t.amount}
          {...format.scaledMoney(debt_amount)}
          note={t.ofCapex(format.percent((100 * debt_amount) / capex, 0))}
        />
        <Figure
          label={t.lowest}
          value={format.number(min_dscr, 2)}
          tone={min_dscr !== null && min_dscr < 0.995 ? "bad" : undefined}
          note={atP90(format.number(at_p90.min_dscr, 2))}
        />
        <Figure
          label={t.equityIrr}
          value={format.number(equity_irr_pct, 1)}
          unit="%"
          note={atP90(format.percent(at_p90.equity_irr_pct))}
        />
        <Figure
          label={t.equityNpv}
          {...format.scaledMoney(equity_npv)}
          note={atP90(format.shortMoney(at_p90.equity_npv))}
        />
      </Figures>
      {paying.length > 0 && (
        <Chart
          title={t.dscr}
          legend={RATIOS.map(([level], index) => [level, SERIES[index]])}
          table={{ rows: paying, columns: [YEAR, ...RATIO_COLUMNS] }}
          plot={(plot) => ({
            height: 170,
            x: { label: words.year, interval: 1, type: "linear" },
            y: { label: null, zero: true, nice: true },
            marks: [
              plot.ruleY([1], { strokeDasharray: "4 3" }),
              ...RATIOS.map(([, y], index) =>
                plot.line(paying, { x: "year", y, stroke: SERIES[index], strokeWidth: 2, marker: "dot" }),
              ),
            ],
          })}
        />
      )}
    </>
  );
}

export const DebtYears = ({ finance }: { finance: FinanceResult }) =>
  finance.debt_years.length ? (
    <Table title={t.years} rows={finance.debt_years} columns={[YEAR, ...MONEY_COLUMNS, ...RATIO_COLUMNS]} />
  ) : null;
