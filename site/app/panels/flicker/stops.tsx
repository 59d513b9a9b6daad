/** The stops that keep the limits, and what they cost. */
import { useContext } from "preact/hooks";
import {
  Button,
  Buttons,
  call,
  downloadCsv,
  edit,
  Figure,
  Figures,
  format,
  Hint,
  InReport,
  Result,
  Section,
  Table,
  texts,
  useCalc,
  valueAt,
} from "../../kit";
import type { FlickerCurtailment } from "../../python/declared";
import { clock, isoDate, words, zoneName } from "./words";

const t = texts({
  title: ["Stops", "Paradas"],
  offer: [
    "A turbine can stop for the minutes in which its shadow would break a limit.",
    "Un aerogenerador puede parar durante los minutos en que su sombra superaría un límite.",
  ],
  use: ["Stop turbines to keep the limits", "Parar aerogeneradores para cumplir"],
  remove: ["Remove the stops", "Quitar las paradas"],
  none: ["No turbine has to stop.", "No hace falta parar ningún aerogenerador."],
  lost: ["Energy lost to stops", "Energía perdida en paradas"],
  aYear: [(energy: string) => `${energy} a year`, (energy: string) => `${energy} al año`],
  stopping: ["Turbines that stop", "Aerogeneradores que paran"],
  byTurbine: ["Stops of each turbine", "Paradas de cada aerogenerador"],
  atMost: ["At most", "Como mucho"],
  loss: ["Loss", "Pérdida"],
  counted: [
    "The stops follow each change of the farm. Their loss is counted in P50 and NPV.",
    "Las paradas se ajustan a cada cambio del parque. Su pérdida se descuenta del P50 y del VAN.",
  ],
  timetable: ["Timetable (CSV)", "Horario (CSV)"],
  timetableFile: ["flicker stops", "paradas por parpadeo"],
});

const STOPS = ["flicker", "stops"];

async function downloadTimetable(): Promise<void> {
  const { periods, year, utc_offset_h } = await call("flicker.stops", { args: { timetable: true } });
  downloadCsv(t.timetableFile, [
    [
      words.turbine,
      words.date,
      ...[words.start, words.end].map((title) => `${title} (${zoneName(utc_offset_h)})`),
    ],
    ...periods.map((one) => [
      one.code,
      isoDate(year, one.day),
      clock(one.start_minute),
      clock(one.end_minute),
    ]),
  ]);
}

function Cost({ curtailment: { turbines, loss_pct, loss_kwh } }: { curtailment: FlickerCurtailment }) {
  if (!turbines.length) return <Hint>{t.none}</Hint>;
  return (
    <>
      <Figures>
        <Figure
          label={t.lost}
          value={format.significant(loss_pct, 2)}
          unit="%"
          note={t.aYear(format.energy(loss_kwh))}
        />
        <Figure label={t.stopping} value={format.number(turbines.length)} />
      </Figures>
      <Table
        title={t.byTurbine}
        rows={turbines}
        columns={[
          { title: words.turbine, value: (row) => row.code },
          { title: t.atMost, unit: words.hoursAYear, value: (row) => row.hours_per_year, decimals: 1 },
          {
            title: words.expected,
            unit: words.hoursAYear,
            value: (row) => row.expected_hours_per_year,
            decimals: 1,
          },
          { title: t.loss, unit: "kWh", value: (row) => row.loss_kwh, decimals: 0 },
        ]}
      />
      <Hint>{t.counted}</Hint>
    </>
  );
}

/** Shows while a limit is broken, or while the study uses stops. */
export function Stops({ complies }: { complies: boolean }) {
  const inReport = useContext(InReport);
  const enabled = valueAt<boolean>(STOPS) === true;
  const stops = useCalc("flicker.stops", { enabled });
  if (!enabled && (complies || inReport)) return null;
  return (
    <Section title={t.title} method="flicker#stops">
      {enabled ? (
        <Result of={stops}>{({ curtailment }) => <Cost curtailment={curtailment} />}</Result>
      ) : (
        <Hint>{t.offer}</Hint>
      )}
      {!inReport && (
        <Buttons>
          <Button
            kind={enabled ? undefined : "primary"}
            onClick={() => edit(STOPS, enabled ? undefined : true)}
          >
            {enabled ? t.remove : t.use}
          </Button>
          {enabled && (
            <Button
              icon="download"
              disabled={!stops.current?.curtailment.turbines.length}
              onClick={downloadTimetable}
            >
              {t.timetable}
            </Button>
          )}
        </Buttons>
      )}
    </Section>
  );
}
