/** Rates, times and prices, and the tables that refine them. */
import {
  Buttons,
  Checkbox,
  EditTable,
  edit,
  Fields,
  Fold,
  Hint,
  hasErrorAt,
  PasteText,
  Section,
  texts,
  valueAt,
} from "../../kit";
import { NETWORK, words as networkWords } from "../cables/network";
import { CablesFold, LinesFold, NEW_SWITCHES_COLUMN, pasteInto } from "../cables/tables";

const t = texts({
  rates: ["Failure rates, times and costs", "Tasas de avería, tiempos y costes"],
  money: ["Price, discount and voltage", "Precio, descuento y tensión"],
  shared: [
    "These are the same fields as under Finance and Cables.",
    "Son los mismos campos que en Finanzas y Cables.",
  ],
  turbines: ["Turbines with their own figures", "Aerogeneradores con cifras propias"],
  turbinesHint: [
    "Columns: turbine number, failures a year and repair time in hours.",
    "Columnas: número del aerogenerador, averías al año y horas de reparación.",
  ],
  correlation: ["Wind correlation matrix", "Matriz de correlación del viento"],
  correlationHint: [
    "A row for each turbine: its number, then its wind speed over that of the reference place, once or for each speed. A pasted first row may give the speeds; else they are 1 to 25 m/s. Other turbines take their ratio from the wind data.",
    "Una fila por aerogenerador: su número y su velocidad dividida por la del lugar de referencia, una vez o para cada velocidad. Al pegar, una primera fila puede dar las velocidades; si no, van de 1 a 25 m/s. Los demás toman su relación de los datos de viento.",
  ],
  use: ["Use these in the loss table", "Usarlas en la tabla de pérdidas"],
  useHint: [
    "Under Finance they take the place of the flat turbine availability, grid availability and electrical loss, so none counts twice. Turbine faults here leave out maintenance.",
    "En Finanzas sustituyen a los porcentajes fijos de disponibilidad de aerogeneradores y de red y de pérdidas eléctricas, de modo que ninguno cuenta dos veces. Las averías de aerogenerador no incluyen el mantenimiento.",
  ],
});

export const RELIABILITY = ["reliability"];
export const MONEY_KEYS = ["sale_price_per_kwh", "price_growth_pct", "discount_rate_pct", "lifetime_years"];
const USE_LOSSES = ["uncertainty", "use_network_losses"];
const LINE_COLUMNS = [
  NEW_SWITCHES_COLUMN,
  "failures_per_km_year",
  "switching_h",
  "repair_h",
  "installation_factor",
];

export function UseLosses() {
  return (
    <>
      <Checkbox
        label={t.use}
        checked={Boolean(valueAt(USE_LOSSES))}
        onChange={(on) => edit(USE_LOSSES, on || undefined)}
      />
      <Hint>{t.useHint}</Hint>
    </>
  );
}

function TurbineTable(props: {
  name: "turbines" | "correlation";
  hint: string;
  columns: string[];
  fresh?: object;
}) {
  const [path, title] = [[...RELIABILITY, props.name], t[props.name]];
  const newRow = () => ({ turbine: (valueAt<unknown[]>(path)?.length ?? 0) + 1, ...props.fresh });
  return (
    <Fold title={title} open={hasErrorAt(path)}>
      <Hint>{props.hint}</Hint>
      <EditTable title={title} path={path} columns={["turbine", ...props.columns]} newRow={newRow} />
      <Buttons>
        <PasteText title={title} hint={props.hint} onOpen={pasteInto("reliability", props.name)} />
      </Buttons>
    </Fold>
  );
}

export function Settings() {
  return (
    <Section title={networkWords.settings} method="reliability#hours">
      <Fold title={t.rates} open={hasErrorAt(RELIABILITY)}>
        <Fields path={RELIABILITY} />
      </Fold>
      <Fold title={t.money}>
        <Hint>{t.shared}</Hint>
        <Fields path={["finance"]} keys={MONEY_KEYS} />
        <Fields path={NETWORK} keys={["voltage_kv", "installation_factor"]} />
      </Fold>
      <LinesFold more={LINE_COLUMNS} />
      <TurbineTable name="turbines" hint={t.turbinesHint} columns={["failures_per_year", "repair_h"]} />
      <TurbineTable
        name="correlation"
        hint={t.correlationHint}
        columns={["ratios"]}
        fresh={{ ratios: [1] }}
      />
      <CablesFold />
    </Section>
  );
}
