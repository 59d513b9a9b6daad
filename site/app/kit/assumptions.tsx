/** What a headline figure rests on, with the assumption that matters most first. */
import type { AssumptionsResult } from "../python/declared";
import { useCalc } from "../python/hooks";
import { money, quantity, shortMoney } from "./format";
import { Fold, Hint } from "./layout";
import { Result } from "./result";
import { texts } from "./texts";

const t = texts({
  title: ["What was assumed", "Qué se ha supuesto"],
  effects: [
    (figure: string) => `What matters most comes first. Each bar shows how far ${figure} would move.`,
    (figure: string) => `Lo que más pesa va primero. Cada barra muestra cuánto cambiaría ${figure}.`,
  ],
  stated: ["your value", "su valor"],
});

type Subject = "energy" | "finance" | "noise" | "potential";

function effectText(effect: number, unit: AssumptionsResult["unit"]): string {
  const size = Math.abs(effect);
  const text =
    unit === "currency"
      ? shortMoney(size)
      : unit === "currency/kWh"
        ? `${money(size, 4)}/kWh`
        : quantity(size, unit, 1);
  return `${effect < 0 ? "−" : "+"}${text}`;
}

/** `count` keeps only the first few. */
export function AssumptionList({ of, count }: { of: Subject; count?: number }) {
  const calculation = useCalc(`assumptions.${of}`);
  return (
    <Result of={calculation} quiet>
      {({ figure, unit, assumptions }) => (
        <>
          <Hint>{t.effects(figure)}</Hint>
          <ol class="assumptions">
            {assumptions.slice(0, count).map(({ label, value, stated, tried, effect }) => (
              <li key={label}>
                <p>
                  <b>{label}:</b> {value}
                  {stated && <span class="hint"> ({t.stated})</span>}
                </p>
                <p class="hint">
                  <span>{tried}</span>
                  {effect !== null && <b>{effectText(effect, unit)}</b>}
                </p>
                {effect !== null && (
                  <i style={{ width: `${Math.abs((100 * effect) / (assumptions[0].effect || 1))}%` }} />
                )}
              </li>
            ))}
          </ol>
        </>
      )}
    </Result>
  );
}

export const Assumptions = ({ of }: { of: Subject }) => (
  <Fold title={t.title}>
    <AssumptionList of={of} />
  </Fold>
);
