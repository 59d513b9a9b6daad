/** The farm's output by the hour, with its prices, a demand, an export limit and a battery. */
import type { ComponentChildren } from "preact";
import {
  Button,
  Buttons,
  Checkbox,
  call,
  download,
  edit,
  Fields,
  Fold,
  fileName,
  Hint,
  hasErrorAt,
  language,
  NeedsTurbines,
  Result,
  Section,
  texts,
  turbines,
  useAttempt,
  useCalc,
  valueAt,
} from "../../kit";
import type { HourlyResult } from "../../python/declared";
import { UseInFinance } from "../finance/hourly";
import { hasSeries, WIND } from "./published";
import { Balance, Day, Duration, Headline, Months, Years } from "./results";
import { SeriesInput } from "./series";
import { clockName, words } from "./words";

const t = texts({
  none: [
    "The atlas has no wind by the hour here. Load a year or more from a reanalysis or a mast near the farm.",
    "El atlas no tiene datos horarios de viento aquí. Cargue un año o más de un reanálisis o de una torre cercana al parque.",
  ],
  day: ["Through the day", "A lo largo del día"],
  years: ["Years, and the duration curve", "Años y curva de duración"],
  download: ["Download every hour", "Descargar todas las horas"],
  writing: ["Writing the table…", "Generando la tabla…"],
  uses: ["Selling it and using it", "Venta y autoconsumo"],
  prices: ["Hourly prices", "Precios horarios"],
  pricesHint: [
    "A table of times and prices gives the price that the farm captures.",
    "Con una tabla de fechas y precios se obtiene el precio que captura el parque.",
  ],
  demand: ["A demand to supply", "Una demanda que abastecer"],
  demandHint: [
    "A table of times and power gives the share that is used on the spot.",
    "Con una tabla de fechas y potencias se obtiene la parte que se autoconsume.",
  ],
  limit: ["Export limit and battery", "Límite de evacuación y batería"],
  battery: ["Add a battery", "Añadir una batería"],
  series: ["The wind series", "La serie de viento"],
});

const HOURLY = ["hourly"];
const BATTERY = ["hourly", "battery"];
const FIRST_BATTERY = { peakShare: 0.25, hours: 4 };

const isSet = (key: string) => valueAt(["hourly", key]) !== undefined;

async function saveHours(): Promise<void> {
  const { csv } = await call("hourly.table", { args: { language } });
  download(fileName(words.title, "csv"), csv, "text/csv");
}

function DownloadHours() {
  const { attempt, status } = useAttempt(t.writing);
  return (
    <>
      <Buttons>
        <Button icon="download" onClick={() => attempt(saveHours)}>
          {t.download}
        </Button>
      </Buttons>
      {status}
    </>
  );
}

function BatteryInputs({ peak_kw = 1000 }: { peak_kw?: number }) {
  const power_kw = Number((FIRST_BATTERY.peakShare * peak_kw).toPrecision(1));
  const first = { power_kw, energy_kwh: FIRST_BATTERY.hours * power_kw };
  return (
    <>
      <Checkbox
        label={t.battery}
        checked={isSet("battery")}
        onChange={(on) => edit(BATTERY, on ? first : undefined)}
      />
      {isSet("battery") && <Fields path={BATTERY} />}
    </>
  );
}

function Assessment() {
  const hourly = useCalc("hourly");
  const part = (show: (result: HourlyResult) => ComponentChildren) => (
    <Result of={hourly} quiet>
      {show}
    </Result>
  );
  return (
    <>
      <Section title={words.title} method="hourly">
        <Result of={hourly}>
          {(result) => (
            <>
              <Headline hourly={result} />
              <Months hourly={result} />
            </>
          )}
        </Result>
        <Fold title={t.day}>
          {part((result) => (
            <Day hourly={result} />
          ))}
        </Fold>
        <Fold title={t.years}>
          {part((result) => (
            <>
              <Years hourly={result} />
              <Duration hourly={result} />
            </>
          ))}
        </Fold>
        <DownloadHours />
      </Section>
      <Section title={t.uses} method="hourly#uses">
        {part((result) => (
          <Balance hourly={result} />
        ))}
        <Fold title={t.prices} open={hasErrorAt(["hourly", "prices"])}>
          {!isSet("prices") && <Hint>{t.pricesHint}</Hint>}
          <SeriesInput of="prices" />
        </Fold>
        <Fold title={t.demand} open={hasErrorAt(["hourly", "demand"])}>
          {!isSet("demand") && <Hint>{t.demandHint}</Hint>}
          <SeriesInput of="demand" />
        </Fold>
        <Fold title={t.limit} open={hasErrorAt(BATTERY) || hasErrorAt(["hourly", "export_limit_kw"])}>
          <Fields path={HOURLY} keys={["export_limit_kw"]} />
          <BatteryInputs peak_kw={hourly.result?.duration[0].power_kw} />
        </Fold>
        <UseInFinance />
      </Section>
      <Section title={t.series} method="hourly#series">
        {valueAt(WIND) === undefined && part((result) => <Hint>{result.readings[0]}</Hint>)}
        <SeriesInput of="wind" />
        <Fields
          path={HOURLY}
          keys={["time_zone"]}
          placeholders={{ time_zone: hourly.result && clockName(hourly.result.utc_offset_h) }}
        />
      </Section>
    </>
  );
}

export default function HourlyPanel() {
  if (!turbines.value.length) return <NeedsTurbines />;
  if (turbines.value.some(({ point }) => hasSeries(point))) return <Assessment />;
  return (
    <Section title={words.title} method="hourly#series">
      <p>{t.none}</p>
      <Hint>{words.where}</Hint>
      <SeriesInput of="wind" />
    </Section>
  );
}
