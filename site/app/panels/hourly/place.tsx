/** When it blows at a place: its months, its hours and its years. Loaded when it is unfolded. */
import { useContext } from "preact/hooks";
import {
  Figure,
  Figures,
  format,
  Hint,
  InReport,
  MethodLink,
  type Point,
  Result,
  texts,
  useCalc,
  valueAt,
} from "../../kit";
import type { PlaceSeriesResult } from "../../python/declared";
import { MonthChart, MonthHourChart, YearChart } from "./charts";
import { hasSeries, WIND } from "./published";
import { SeriesInput } from "./series";
import { clockName, hourName, MONTHS, peakOf, words } from "./words";

const t = texts({
  none: [
    "The atlas has no wind by the hour here. Load a year or more from a reanalysis or a mast nearby.",
    "El atlas no tiene datos horarios de viento aquí. Cargue un año o más de un reanálisis o de una torre cercana.",
  ],
  speed: ["Mean speed", "Velocidad media"],
  month: ["Windiest month", "Mes más ventoso"],
  hour: ["Windiest hour", "Hora más ventosa"],
  spread: [
    (percent: string) => `From year to year the mean speed varies by ${percent} (one standard deviation).`,
    (percent: string) => `De un año a otro, la velocidad media varía un ${percent} (una desviación típica).`,
  ],
});

function Seasons({ wind }: { wind: PlaceSeriesResult }) {
  const measure = { name: t.speed, unit: "m/s", decimals: 1 };
  const [month, hour] = [peakOf(wind.month_m_s), peakOf(wind.hour_m_s)];
  const years = wind.years.map(({ year, wind_speed_m_s }) => ({ year, value: wind_speed_m_s }));
  return (
    <>
      <Figures>
        <Figure
          label={t.month}
          value={MONTHS[month]}
          note={format.quantity(wind.month_m_s[month], "m/s", 1)}
        />
        <Figure
          label={t.hour}
          value={hourName(hour)}
          unit={clockName(wind.utc_offset_h)}
          note={format.quantity(wind.hour_m_s[hour], "m/s", 1)}
        />
      </Figures>
      <MonthChart values={wind.month_m_s} measure={measure} />
      <MonthHourChart values={wind.month_hour_m_s} measure={measure} offset_h={wind.utc_offset_h} />
      {!wind.measured && <Hint>{words.reanalysis}</Hint>}
      {years.length > 1 && (
        <YearChart rows={years} mean={wind.wind_speed_m_s} measure={{ ...measure, decimals: 2 }} />
      )}
      {wind.interannual_pct !== null && <Hint>{t.spread(format.percent(wind.interannual_pct))}</Hint>}
    </>
  );
}

export default function WindInTime({ point, height_m }: { point: Point; height_m: number }) {
  const [[x, y], enabled, inReport] = [point, hasSeries(point), useContext(InReport)];
  const isOwn = valueAt(WIND) !== undefined;
  const wind = useCalc("hourly.place", { args: { x, y, height_m }, enabled });
  return (
    <>
      {enabled ? (
        <Result of={wind}>
          {(result) => (
            <>
              <Seasons wind={result} />
              {(inReport || !isOwn) && <Hint>{result.about}</Hint>}
            </>
          )}
        </Result>
      ) : (
        <>
          <p>{t.none}</p>
          <Hint>{words.where}</Hint>
        </>
      )}
      {!inReport && (isOwn || !enabled) && <SeriesInput of="wind" />}
      <MethodLink to="hourly#series" title={words.title} />
    </>
  );
}
