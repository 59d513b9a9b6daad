/** The figures of the Canary regulatory method, beside those of format 2. */

import { useState } from "preact/hooks";
import { overlap } from "../../atlas/layers";
import { Buttons, Checkbox, catalog, Facts, Fold, format, Hint, MethodLink, texts } from "../../kit";
import type { OfficialFigures } from "../../python/declared";
import { ROW_PROBLEM_CODES, words } from "./names";
import { FarmOverlay } from "./overlay";
import { InferRowsButton } from "./positions";

const t = texts({
  title: ["Canary regulatory method", "Método reglamentario canario"],
  refused: ["not admissible", "no admisible"],
  noDirection: ["needs a direction", "requiere una dirección"],
  net: ["Official net energy", "Energía neta oficial"],
  area: ["Sensitivity area", "Área de sensibilidad"],
  about: [
    "For applications in the Canary Islands. This administrative formula ignores neighbours, takes sea-level air unless you give a density, and usually finds less loss than a wake model.",
    "Para tramitaciones en Canarias. Esta fórmula administrativa no considera los parques vecinos, toma el aire a nivel del mar si no indica una densidad, y suele dar menos pérdidas que un modelo de estelas.",
  ],
});

/** The method is law only there; elsewhere it is one more choice of method. */
export const IN_THE_CANARIES = overlap(catalog.bounds_lonlat, [-18.5, 27.4, -13, 29.5]);

/** A row that the method gives no energy makes its figures meaningless at a glance. */
export function officialTitle({ ibee_kwh_m2, reason, reason_code }: OfficialFigures): string {
  if (reason_code === "no_direction") return `${t.title}: ${t.noDirection}`;
  return `${t.title}: ${reason || ibee_kwh_m2 === null ? t.refused : `IBEE ${format.quantity(ibee_kwh_m2, "kWh/m²", 2)}`}`;
}

export function OfficialFacts({ official }: { official: OfficialFigures }) {
  const { net_aep_kwh, ibee_kwh_m2, wake_loss_pct, sensitivity_area_m2, reason } = official;
  return (
    <>
      {reason && <p>{reason}</p>}
      {net_aep_kwh !== null && (
        <Facts
          items={[
            [t.net, format.energy(net_aep_kwh)],
            [words.loss, format.quantity(wake_loss_pct ?? 0, "%", 1)],
            ["IBEE", format.quantity(ibee_kwh_m2 ?? 0, "kWh/m²", 2)],
            [t.area, format.quantity((sensitivity_area_m2 ?? 0) / 1e6, "km²", 2)],
          ]}
        />
      )}
      <Hint>{t.about}</Hint>
    </>
  );
}

/** The ideal rows and the spacing breaches on the map, with a switch for the sensitivity area. */
export function RegulatoryGeometry() {
  const [withArea, setWithArea] = useState(false);
  return (
    <>
      <FarmOverlay withArea={withArea} />
      <Checkbox label={words.drawArea} checked={withArea} onChange={setWithArea} />
    </>
  );
}

export function Official({ official, drawn }: { official: OfficialFigures; drawn: boolean }) {
  return (
    <Fold title={officialTitle(official)}>
      <OfficialFacts official={official} />
      {ROW_PROBLEM_CODES.includes(official.reason_code ?? "") && (
        <Buttons>
          <InferRowsButton />
        </Buttons>
      )}
      {!drawn && <RegulatoryGeometry />}
      <MethodLink to="canary" />
    </Fold>
  );
}
