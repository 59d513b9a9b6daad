/** The methods side by side. */
import { type Column, Hint, Result, Table, texts, useCalc } from "../../kit";
import type { MethodComparison } from "../../python/declared";
import { METHOD_NAMES, words } from "./names";

const t = texts({
  title: ["The same farm by each method", "El mismo parque con cada método"],
  gross: [
    "Wake methods add up the gross energy sector by sector, so it differs a little from that of the Canary method.",
    "Los métodos de estelas suman la energía bruta sector a sector, por lo que difiere algo de la del método canario.",
  ],
});

const megawattHours = (kwh?: number) => (kwh === undefined ? null : kwh / 1000);

const COLUMNS: Column<MethodComparison>[] = [
  { title: words.method, value: ({ method }) => METHOD_NAMES[method] },
  { title: words.net, unit: "MWh", value: (row) => megawattHours(row.net_aep_kwh) },
  { title: words.loss, unit: "%", decimals: 1, value: (row) => row.wake_loss_pct ?? null },
  { title: "IBEE", unit: "kWh/m²", decimals: 2, value: (row) => row.ibee_kwh_m2 ?? null },
  { title: words.gross, unit: "MWh", value: (row) => megawattHours(row.gross_aep_kwh) },
];

export function Comparison() {
  const compared = useCalc("energy.compare");
  return (
    <Result of={compared} quiet>
      {({ methods }) => (
        <>
          <Table title={t.title} rows={methods} columns={COLUMNS} />
          {methods.map(
            ({ method, refusal }) =>
              refusal && <Hint key={method}>{`${METHOD_NAMES[method]}: ${refusal.text}`}</Hint>,
          )}
          <Hint>{t.gross}</Hint>
        </>
      )}
    </Result>
  );
}
