/** The Finance step: losses, P90 and the cash flow of the study's farm. */
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import {
  Assumptions,
  Field,
  Fields,
  Fold,
  Hint,
  hasErrorAt,
  NeedsTurbines,
  Result,
  Section,
  Segments,
  texts,
  useCalc,
} from "../../kit";
import type { FinanceResult } from "../../python/declared";
import { hasEnergy, LossInputs, UncertaintyInputs } from "./assumptions";
import { DEBT, DebtFigures, DebtInputs, DebtYears } from "./debt";
import { Exceedance } from "./exceedance";
import { FromHourly, UseInFinance } from "./hourly";
import { words } from "./names";
import { Cumulative, Headline, Investment, Years } from "./returns";
import { BreakEven, CONTRACT, ContractInputs, DefaultsYear, Terms } from "./terms";
import { FinanceTornado, type Measure } from "./tornado";
import { Waterfall } from "./waterfall";
import { WorkbookButton } from "./workbook";

const t = texts({
  terms: ["Prices and costs", "Precios y costes"],
  glossary: [
    "The farm pays if its net present value (NPV) is above zero. IRR is its yearly return, and LCOE its cost per kWh. P90 is the energy reached nine times in ten.",
    "El parque es rentable si su valor actual neto (VAN) es positivo. La TIR es su rentabilidad anual, y el LCOE, su coste por kWh. El P90 es la energía que se alcanza nueve de cada diez veces.",
  ],
  years: ["Year by year", "Año a año"],
  items: ["Items of the investment", "Partidas de la inversión"],
  measure: ["Figure to test", "Cifra que se analiza"],
  known: [
    "Or start from a yearly energy and an investment that you know:",
    "O parta de una energía anual y una inversión que ya conozca:",
  ],
});

function Start() {
  return (
    <>
      <NeedsTurbines />
      <Hint>{t.known}</Hint>
      <Fields path={["finance"]} keys={["capex"]}>
        <Field path={["finance", "aep_kwh"]} />
      </Fields>
    </>
  );
}

function Assessment() {
  const finance = useCalc("finance");
  const [measure, setMeasure] = useState<Measure>("npv");
  const part = (show: (result: FinanceResult) => ComponentChildren) => (
    <Result of={finance} quiet>
      {show}
    </Result>
  );
  return (
    <>
      <Section title={words.returns} method="finance">
        <Result of={finance}>
          {(result) => (
            <>
              <Headline finance={result} />
              <Hint>{t.glossary}</Hint>
            </>
          )}
        </Result>
        <Assumptions of="finance" />
        {part((result) => (
          <Cumulative finance={result} />
        ))}
        <Fold title={t.years}>
          {part((result) => (
            <Years finance={result} />
          ))}
        </Fold>
        <WorkbookButton />
      </Section>
      <Section title={t.terms} method="finance#inputs">
        {part((result) => (
          <>
            <DefaultsYear finance={result} />
            <FromHourly finance={result} />
          </>
        ))}
        <UseInFinance />
        <Terms last={finance.result} />
        <Fold title={words.contract} open={hasErrorAt(CONTRACT)}>
          <ContractInputs />
          {part((result) => (
            <BreakEven finance={result} />
          ))}
        </Fold>
        <Fold title={words.debt} open={hasErrorAt(DEBT)}>
          <DebtInputs />
          {part((result) => (
            <>
              <DebtFigures finance={result} />
              <DebtYears finance={result} />
            </>
          ))}
        </Fold>
        <Fold title={t.items}>
          {part((result) => (
            <Investment items={result.investment} total={result.capex} />
          ))}
        </Fold>
      </Section>
      <Section title={words.losses} method="uncertainty#losses">
        {part((result) => (
          <Waterfall uncertainty={result.uncertainty} />
        ))}
        <LossInputs />
      </Section>
      <Section title={words.uncertainty} method="uncertainty#exceedance">
        {part((result) => (
          <Exceedance uncertainty={result.uncertainty} />
        ))}
        <UncertaintyInputs last={finance.result?.uncertainty} />
      </Section>
      <Section title={words.sensitivity} method="finance#tornado">
        <Segments
          label={t.measure}
          hideLabel
          value={measure}
          options={
            [
              ["npv", words.npv],
              ["lcoe_per_kwh", "LCOE"],
            ] as const
          }
          onChange={setMeasure}
        />
        {part((result) => (
          <FinanceTornado finance={result} measure={measure} />
        ))}
      </Section>
    </>
  );
}

export default function FinancePanel() {
  return hasEnergy() ? <Assessment /> : <Start />;
}
