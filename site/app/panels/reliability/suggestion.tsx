/** What "Suggest" found, to take or leave. */
import { Button, Buttons, format, type Job, Note, Result, texts } from "../../kit";
import type { ReliabilityResult, SuggestionResult } from "../../python/declared";
import { storeNetwork } from "../cables/network";
import { isMeshed } from "./switches";

const t = texts({
  found: [
    (reserves: number, switches: number) =>
      `Suggestion, as on the map. Reserve lines: ${reserves}. New switches: ${switches}.`,
    (reserves: number, switches: number) =>
      `Sugerencia, como en el mapa. Líneas de reserva: ${reserves}. Interruptores nuevos: ${switches}.`,
  ],
  worth: [
    (investment: string, npv: string) => `For ${investment}, the NPV is ${npv}.`,
    (investment: string, npv: string) => `Con ${investment} de inversión, el VAN es de ${npv}.`,
  ],
  none: [
    "No reserve line or switch was found to pay at these rates and prices.",
    "No se ha hallado ninguna línea de reserva ni interruptor rentable con estas tasas y precios.",
  ],
  accept: ["Use the suggestion", "Usar la sugerencia"],
  strip: ["Remove reserves and new switches", "Quitar reservas e interruptores nuevos"],
  dismiss: ["Dismiss", "Descartar"],
});

export function Suggestion({
  job,
  own,
}: {
  job: Job<SuggestionResult, unknown>;
  own: ReliabilityResult | undefined;
}) {
  if (job.busy || !(job.current || job.errors.length)) return null;
  const accept = ({ network }: SuggestionResult) => {
    job.clear();
    storeNetwork(network);
  };
  return (
    <Result of={{ ...job, warnings: [] }}>
      {(result) => {
        const { pays, reserves, switches } = result.suggestion;
        const worth = t.worth(format.shortMoney(result.investment), format.shortMoney(result.npv));
        return (
          <>
            <Note tone={pays ? "good" : "info"}>
              <p role="status">{pays ? `${t.found(reserves, switches)} ${worth}` : t.none}</p>
            </Note>
            <Buttons>
              {(pays || (own && isMeshed(own))) && (
                <Button kind="primary" icon="check" onClick={() => accept(result)}>
                  {pays ? t.accept : t.strip}
                </Button>
              )}
              <Button onClick={job.clear}>{t.dismiss}</Button>
            </Buttons>
          </>
        );
      }}
    </Result>
  );
}
