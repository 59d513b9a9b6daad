/** The verdict, the table of places, and the octaves and loudest turbines at one of them. */
import {
  Chart,
  type Column,
  Facts,
  Figure,
  Figures,
  format,
  Hint,
  Note,
  SERIES,
  Table,
  texts,
} from "../../kit";
import type {
  ModelSoundPower,
  NoiseContributor,
  NoiseMapResult,
  NoiseResult,
  ReceptorLevel,
} from "../../python/declared";
import { isEstimated, keyOf, receptorsOf, worstOf } from "./receptors";
import { words } from "./words";

const t = texts({
  loudest: ["Highest level", "Nivel más alto"],
  margin: ["Margin", "Margen"],
  leastMargin: ["Least margin", "Menor margen"],
  above: [(level: number) => `Over ${level} dB(A)`, (level: number) => `Más de ${level} dB(A)`],
  places: ["Receivers and zones", "Receptores y zonas"],
  name: ["Name", "Nombre"],
  height: ["Height", "Altura"],
  dayLimit: ["Day limit", "Límite diurno"],
  nightLimit: ["Night limit", "Límite nocturno"],
  dayAndNight: ["Limit, day/night", "Límite, día/noche"],
  octavesAt: [(name: string) => `Octave bands at ${name}`, (name: string) => `Bandas de octava en ${name}`],
  octave: ["Octave", "Octava"],
  contributorsAt: [
    (name: string) => `Loudest turbines at ${name}`,
    (name: string) => `Los que más se oyen en ${name}`,
  ],
  turbine: ["Turbine", "Aerogenerador"],
  loudestTurbines: ["Loudest turbines", "Los que más se oyen"],
  distance: ["Distance", "Distancia"],
  share: ["Share", "Peso"],
  model: ["Model", "Modelo"],
  basis: ["From", "Origen"],
  atlas: ["atlas", "atlas"],
  terrain: ["Terrain", "Relieve"],
  valley: ["Valley", "Valle"],
  screened: ["Hidden", "Oculto"],
  byDay: ["Level by day", "Nivel diurno"],
  byNight: ["Level by night", "Nivel nocturno"],
  neighbours: ["Neighbouring turbines alone", "Solo los aerogeneradores vecinos"],
  speed: ["Deciding wind speed at 10 m", "Velocidad determinante a 10 m"],
});

export const ORIGINS = texts({
  octaves: ["Stated by octave", "Indicada por octavas"],
  total: ["Stated total, generic spectrum", "Total indicado, espectro genérico"],
  estimate: ["Estimate from the rated power", "Estimación según la potencia nominal"],
});

const marginOf = ({ excess_db }: ReceptorLevel) => (excess_db === null ? null : -excess_db);

/** A margin that rounds to nothing keeps its sign. */
const marginText = (receptor: ReceptorLevel) =>
  format.number(
    receptor.complies === false ? Math.min(marginOf(receptor) ?? 0, -0.1) : marginOf(receptor),
    1,
  );

export function Verdict({ noise }: { noise: NoiseResult }) {
  const worst = worstOf(noise);
  const loudest = receptorsOf(noise).toSorted((a, b) => b.level_dba - a.level_dba)[0];
  if (!worst) return <Hint>{noise.verdict}</Hint>;
  const tone = noise.limits_checked ? (noise.complies ? "good" : "warning") : "info";

  return (
    <>
      <Note tone={tone}>
        <b>{noise.verdict}</b>
      </Note>
      <Figures>
        <Figure
          label={t.loudest}
          value={format.number(loudest.level_dba, 1)}
          unit="dB(A)"
          note={isEstimated(noise) ? `${loudest.name} · ${words.estimated}` : loudest.name}
        />
        {worst.excess_db !== null && (
          <Figure
            label={t.leastMargin}
            value={marginText(worst)}
            unit="dB"
            note={worst.name}
            tone={noise.complies ? "good" : "bad"}
          />
        )}
      </Figures>
    </>
  );
}

/** How much land is within the contours that limits usually stand at. */
export function ContourAreas({ map }: { map: NoiseMapResult }) {
  return (
    <Figures>
      {[35, 40, 45].map((level) => {
        const km2 = map.contours.find(({ level_dba }) => level_dba === level)?.area_km2 ?? 0;
        return <Figure key={level} label={t.above(level)} value={format.significant(km2, 2)} unit="km²" />;
      })}
    </Figures>
  );
}

function limitText({ limit_dba, night_limit_dba }: ReceptorLevel): string {
  const [day, night] = [limit_dba, night_limit_dba].map((limit) => format.significant(limit, 3));
  return day === night ? day : `${day}/${night}`;
}

const NAME: Column<ReceptorLevel> = {
  title: t.name,
  value: ({ name }) => name,
  show: ({ name, atlas_id }) =>
    atlas_id ? (
      <>
        {name} <span class="unit">({t.atlas})</span>
      </>
    ) : (
      name
    ),
};
const LEVEL: Column<ReceptorLevel> = {
  title: words.level,
  unit: "dB(A)",
  value: (row) => row.level_dba,
  decimals: 1,
};
const MARGIN: Column<ReceptorLevel> = {
  title: t.margin,
  unit: "dB",
  value: marginOf,
  show: (row) => (row.complies === false ? <b class="fails">{marginText(row)}</b> : marginText(row)),
};
const LIMIT: Column<ReceptorLevel> = {
  title: t.dayAndNight,
  value: (row) => row.night_limit_dba,
  show: limitText,
};
const LOUDEST: Column<ReceptorLevel> = {
  title: t.loudestTurbines,
  value: ({ contributors }) =>
    contributors
      .slice(0, 3)
      .map(({ code, share_pct }) => `${code} (${format.percent(share_pct, 0)})`)
      .join(", "),
};

const octaveName = (hz: number) => (hz < 1000 ? String(hz) : `${hz / 1000}k`);

const octaveColumns = ({ octaves_hz }: NoiseResult): Column<ReceptorLevel>[] =>
  octaves_hz.map((hz, band) => ({
    title: octaveName(hz),
    unit: "Hz",
    value: (row) => row.bands_dba[band],
    show: (row) => (row.bands_dba[band] < 0 ? "< 0" : format.number(row.bands_dba[band], 1)),
  }));

/** Every figure of a place, for the download. */
const allColumns = (noise: NoiseResult): Column<ReceptorLevel>[] => [
  NAME,
  { title: "X", value: (row) => row.X },
  { title: "Y", value: (row) => row.Y },
  { title: t.height, unit: "m", value: (row) => row.height_m },
  { title: t.dayLimit, unit: "dB(A)", value: (row) => row.limit_dba },
  { title: t.nightLimit, unit: "dB(A)", value: (row) => row.night_limit_dba },
  LEVEL,
  MARGIN,
  { title: t.byDay, unit: "dB(A)", value: (row) => row.day_level_dba },
  { title: t.byNight, unit: "dB(A)", value: (row) => row.night_level_dba },
  LOUDEST,
  { title: t.basis, value: ({ atlas_id }) => (atlas_id ? t.atlas : "") },
  { title: words.soundPower, value: () => (isEstimated(noise) ? ORIGINS.estimate : "") },
  ...octaveColumns(noise),
];

interface PlacesProps {
  noise: NoiseResult;
  /** As `keyOf` gives it. */
  selected?: string;
  onSelect?(key: string): void;
}

export function Places({ noise, selected, onSelect }: PlacesProps) {
  const all = receptorsOf(noise);
  const keys = new Map(all.map((receptor, index) => [receptor, keyOf(noise, index)]));
  // The study's own places keep their order; the atlas's follow, the loudest first.
  const dwellings = all.filter(({ atlas_id }) => atlas_id).toSorted((a, b) => b.level_dba - a.level_dba);
  return (
    <Table
      title={t.places}
      rows={[...all.filter(({ atlas_id }) => !atlas_id), ...dwellings]}
      columns={[NAME, LEVEL, LIMIT, MARGIN, ...(onSelect ? [] : [LOUDEST])]}
      downloaded={allColumns(noise)}
      selected={(row) => keys.get(row) === selected}
      onSelect={onSelect && ((row) => onSelect(keys.get(row) ?? ""))}
    />
  );
}

export function OctaveTable({ noise }: { noise: NoiseResult }) {
  return (
    <Table title={`${t.octave}, dB(A)`} rows={receptorsOf(noise)} columns={[NAME, ...octaveColumns(noise)]} />
  );
}

function factsOf(receptor: ReceptorLevel): [string, string][] {
  const { day_level_dba, night_level_dba, neighbours_dba, wind_speed_m_s } = receptor;
  const differ = day_level_dba !== night_level_dba;
  const facts: [string, number | null, string][] = [
    [t.byDay, differ ? day_level_dba : null, "dB(A)"],
    [t.byNight, differ ? night_level_dba : null, "dB(A)"],
    [t.neighbours, neighbours_dba, "dB(A)"],
    [t.speed, wind_speed_m_s, "m/s"],
  ];
  return facts.flatMap(([name, value, unit]) =>
    value === null ? [] : [[name, format.quantity(value, unit, 1)]],
  );
}

export function Detail({ noise, receptor }: { noise: NoiseResult; receptor: ReceptorLevel }) {
  const bands = noise.octaves_hz.map((hz, band) => ({ hz, level: receptor.bands_dba[band] }));
  const facts = factsOf(receptor);
  const terrain: Column<NoiseContributor> = {
    title: t.terrain,
    unit: "dB",
    value: (row) => row.terrain_db,
    show: ({ terrain_db: db }) =>
      db ? `${db > 0 ? `${t.valley} +` : `${t.screened} `}${format.number(db)}` : "–",
  };
  return (
    <>
      {facts.length > 0 && <Facts items={facts} />}
      <Chart
        title={t.octavesAt(receptor.name)}
        table={{
          rows: bands,
          columns: [
            { title: t.octave, unit: "Hz", value: ({ hz }) => hz },
            { title: words.level, unit: "dB(A)", value: ({ level }) => level, decimals: 1 },
          ],
        }}
        plot={(Plot) => ({
          height: 160,
          x: { label: "Hz", type: "band", tickFormat: octaveName },
          y: { label: "dB(A)", domain: [0, Math.max(10, ...receptor.bands_dba)], nice: true },
          marks: [Plot.barY(bands, { x: "hz", y: ({ level }) => Math.max(level, 0), fill: SERIES[0] })],
        })}
      />
      <Table
        title={t.contributorsAt(receptor.name)}
        rows={receptor.contributors}
        columns={[
          { title: t.turbine, value: ({ code }) => code },
          { title: t.distance, unit: "m", value: (row) => row.distance_m },
          { title: words.level, unit: "dB(A)", value: (row) => row.level_dba, decimals: 1 },
          { title: t.share, unit: "%", value: (row) => row.share_pct },
          ...(receptor.contributors.some(({ terrain_db }) => terrain_db) ? [terrain] : []),
        ]}
      />
    </>
  );
}

export function SourceTable({ sources }: { sources: ModelSoundPower[] }) {
  return (
    <Table
      title={words.soundPower}
      rows={sources}
      columns={[
        { title: t.model, value: ({ name }) => name },
        { title: words.level, unit: "dB(A)", value: (row) => row.sound_power_dba, decimals: 1 },
        { title: t.basis, value: ({ origin }) => ORIGINS[origin] },
      ]}
    />
  );
}
