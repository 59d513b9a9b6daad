/** The finance section of the report. */
import { Facts, format, Inputs, Result, Section, SideBySide, texts, useCalc, valueAt } from "../../kit";
import type { FinanceResult } from "../../python/declared";
import { hasEnergy, UNCERTAINTY_KEYS } from "./assumptions";
import { DEBT, DebtFigures, DebtYears, debtKeys } from "./debt";
import { Exceedance } from "./exceedance";
import { FromHourly } from "./hourly";
import { nameOf, words } from "./names";
import { Cumulative, Headline, Investment, Years } from "./returns";
import { BreakEven, CONTRACT, DefaultsYear, placeholdersOf } from "./terms";
import { FinanceTornado } from "./tornado";
import { Waterfall } from "./waterfall";

const t = texts({
  title: ["Finance", "Finanzas"],
  ofSpeed: ["of speed", "de la velocidad"],
  ofEnergy: ["of energy", "de la energía"],
});

const sources = (table: Record<string, number>, of: string) =>
  Object.entries(table).map(([name, percent]) => [nameOf(name), `${format.percent(percent)} ${of}`] as const);

function Contents({ finance }: { finance: FinanceResult }) {
  const { uncertainty } = finance;
  return (
    <>
      <Headline finance={finance} />

      <Inputs
        path={["finance"]}
        omit={["availability_pct", "losses_pct", ...Object.keys(finance.from_hourly)]}
        placeholders={placeholdersOf(finance)}
      />
      {valueAt(CONTRACT) !== undefined && <Inputs path={CONTRACT} />}
      <FromHourly finance={finance} />
      <DefaultsYear finance={finance} />
      <SideBySide>
        <Cumulative finance={finance} />
        <FinanceTornado finance={finance} measure="npv" />
      </SideBySide>
      <SideBySide>
        <Investment items={finance.investment} total={finance.capex} />
        <BreakEven finance={finance} />
      </SideBySide>
      <Years finance={finance} />

      {finance.debt_years.length > 0 && (
        <Section title={words.debt} method="finance#debt">
          <Inputs path={DEBT} keys={debtKeys()} />
          <DebtFigures finance={finance} />
          <DebtYears finance={finance} />
        </Section>
      )}
      <Section title={words.losses} method="uncertainty#losses">
        <Waterfall uncertainty={uncertainty} />
      </Section>
      <Section title={words.uncertainty} method="uncertainty#exceedance">
        <Facts
          items={[
            ...sources(uncertainty.speed_pct, t.ofSpeed),
            ...sources(uncertainty.energy_pct, t.ofEnergy),
          ]}
        />
        <Inputs
          path={["uncertainty"]}
          keys={UNCERTAINTY_KEYS}
          placeholders={{ sensitivity: uncertainty.sensitivity }}
        />
        <Exceedance uncertainty={uncertainty} />
      </Section>
    </>
  );
}

export default function FinanceReport() {
  const finance = useCalc("finance", { enabled: hasEnergy() });
  if (!hasEnergy()) return null;
  return (
    <Section title={t.title} method="finance">
      <Result of={finance}>{(result) => <Contents finance={result} />}</Result>
    </Section>
  );
}
