/** A farm's energy: headline figures, and the chart and tables by turbine. */
import { useContext } from "preact/hooks";
import {
  Chart,
  type Column,
  Facts,
  Figure,
  Figures,
  format,
  Hint,
  InReport,
  MUTED,
  modelName,
  SERIES,
  selectedTurbines,
  Table,
  texts,
} from "../../kit";
import type { EnergyResult, TurbineEnergy } from "../../python/declared";
import { WIND_DATA_NAMES, words } from "./names";

const t = texts({
  net: ["Net energy a year", "Energía neta anual"],
  grossNote: [(energy: string) => `Gross ${energy}`, (energy: string) => `Bruta ${energy}`],
  hours: [(hours: string) => `${hours} full-load hours`, (hours: string) => `${hours} horas equivalentes`],
  installed: [
    (count: number, power: string) => `${count} ${count === 1 ? "turbine" : "turbines"}, ${power}`,
    (count: number, power: string) =>
      `${count} ${count === 1 ? "aerogenerador" : "aerogeneradores"}, ${power}`,
  ],
  area: [(area: string) => `Over ${area}`, (area: string) => `En ${area}`],
  external: [(loss: string) => `${loss} due to neighbours`, (loss: string) => `${loss} por parques vecinos`],
  meanWind: ["Mean wind at the hubs", "Viento medio en el buje"],
  byTurbine: ["Energy by turbine", "Energía por aerogenerador"],
  wind: ["Wind", "Viento"],
  density: ["Air", "Aire"],
  total: ["Farm", "Parque"],
  coefficients: ["Coefficients", "Coeficientes"],
  legend: [
    "ε: the row's distance from a straight line. d: to the previous turbine in the row, and D*: to the nearest one upwind, in diameters. φ: the row's angle to the wind. Net energy is gross × η × αd × αD × αφ.",
    "ε: desviación de la fila respecto a una recta. d: distancia al aerogenerador anterior de la fila, y D*: al más próximo a barlovento, en diámetros. φ: ángulo de la fila con el viento. La energía neta es la bruta × η × αd × αD × αφ.",
  ],
  predominant: ["Predominant direction", "Dirección predominante"],
  windData: ["Wind data", "Datos de viento"],
});

const MAX_LABELLED = 14;
const megawattHours = (kwh: number) => kwh / 1000;

const meanOf = ({ turbines }: EnergyResult, key: "wind_speed_m_s" | "air_density_kg_m3") =>
  turbines.reduce((sum, turbine) => sum + turbine[key], 0) / turbines.length;

/** The values that the result took for the settings that the study leaves out. */
export const usedSettings = (energy?: EnergyResult) => ({
  wake_decay: energy?.wake_decay,
  turbulence_intensity_pct: energy?.turbulence_intensity_pct,
  air_density_kg_m3: energy && Number(meanOf(energy, "air_density_kg_m3").toFixed(3)),
});

/** The direction and the wind data that the energy was computed with. */
export function WindFacts({ energy }: { energy: EnergyResult }) {
  const direction = energy.predominant_direction_deg;
  const facts: [string, string][] = [];
  if (direction !== null)
    facts.push([t.predominant, `${format.compass(direction)} (${format.quantity(direction, "°")})`]);
  if (energy.wind_data) facts.push([t.windData, WIND_DATA_NAMES[energy.wind_data]]);
  return facts.length ? <Facts items={facts} /> : null;
}

export function Headline({ energy }: { energy: EnergyResult }) {
  return (
    <Figures>
      <Figure
        label={t.net}
        {...format.scaledEnergy(energy.net_aep_kwh)}
        note={t.installed(energy.turbines.length, format.power(energy.rated_power_kw))}
      />
      <Figure
        label={words.capacityFactor}
        value={format.number(energy.capacity_factor_pct, 1)}
        unit="%"
        note={t.hours(format.number(energy.full_load_hours))}
      />
      <Figure
        label={words.loss}
        value={format.number(energy.wake_loss_pct, 1)}
        unit="%"
        note={
          (energy.external_wake_loss_pct ?? 0) >= 0.05
            ? t.external(format.quantity(energy.external_wake_loss_pct ?? 0, "%", 1))
            : t.grossNote(format.energy(energy.gross_aep_kwh))
        }
      />
      {energy.official ? (
        <Figure
          label={t.meanWind}
          value={format.number(meanOf(energy, "wind_speed_m_s"), 1)}
          unit="m/s"
          note={`${t.density} ${format.quantity(meanOf(energy, "air_density_kg_m3"), "kg/m³", 3)}`}
        />
      ) : (
        <Figure
          label="IBEE"
          value={format.number(energy.ibee_kwh_m2, 2)}
          unit="kWh/m²"
          note={t.area(format.quantity(energy.sensitivity_area_m2 / 1e6, "km²", 2))}
        />
      )}
    </Figures>
  );
}

export const CODE: Column<TurbineEnergy> = { title: words.turbine, value: ({ code }) => code };

const ENERGY_COLUMNS: Column<TurbineEnergy>[] = [
  CODE,
  { title: words.net, unit: "MWh", value: (row) => megawattHours(row.net_aep_kwh) },
  { title: words.gross, unit: "MWh", value: (row) => megawattHours(row.gross_aep_kwh) },
  { title: words.loss, unit: "%", decimals: 1, value: (row) => row.wake_loss_pct },
  { title: words.capacityFactor, unit: "%", decimals: 1, value: (row) => row.capacity_factor_pct },
  { title: t.wind, unit: "m/s", decimals: 2, value: (row) => row.wind_speed_m_s },
  { title: "A", unit: "m/s", decimals: 2, value: (row) => row.weibull_a_m_s },
  { title: "k", decimals: 2, value: (row) => row.weibull_k },
  { title: t.density, unit: "kg/m³", decimals: 3, value: (row) => row.air_density_kg_m3 },
];

export const POSITION_COLUMNS: Column<TurbineEnergy>[] = [
  CODE,
  { title: "X", decimals: format.COORDINATE_DECIMALS, value: ({ X }) => X },
  { title: "Y", decimals: format.COORDINATE_DECIMALS, value: ({ Y }) => Y },
  { title: words.model, value: ({ model_id }) => modelName(model_id) },
  { title: words.hub, unit: "m", value: ({ rotor_height }) => rotor_height },
];

const selecting = {
  selected: ({ code }: TurbineEnergy) => selectedTurbines.value.includes(code),
  onSelect: ({ code }: TurbineEnergy) => {
    selectedTurbines.value = selectedTurbines.value.includes(code) ? [] : [code];
  },
};

export function ByTurbine({ energy }: { energy: EnergyResult }) {
  const rows = energy.turbines;
  const codes = rows.map(({ code }) => code);
  const ticks = codes.filter((_, index) => index % Math.ceil(codes.length / MAX_LABELLED) === 0);
  const footer = [
    t.total,
    megawattHours(energy.net_aep_kwh),
    megawattHours(energy.gross_aep_kwh),
    energy.wake_loss_pct,
    energy.capacity_factor_pct,
    "",
    "",
    "",
    "",
  ];
  const table = { rows, columns: ENERGY_COLUMNS, footer, ...selecting };
  if (useContext(InReport)) return <Table title={t.byTurbine} {...table} />;
  return (
    <Chart
      title={t.byTurbine}
      legend={[
        [words.net, SERIES[0]],
        [words.loss, MUTED],
      ]}
      table={table}
      plot={(plot) => ({
        x: { type: "band", domain: codes, ticks, label: null, padding: rows.length < 3 ? 0.6 : 0.2 },
        y: { label: "MWh" },
        marginBottom: 24,
        marks: [
          plot.barY(rows, {
            x: "code",
            y: (row) => megawattHours(row.gross_aep_kwh),
            fill: MUTED,
            fillOpacity: 0.6,
          }),
          plot.barY(rows, {
            x: "code",
            y: (row) => megawattHours(row.net_aep_kwh),
            fill: SERIES[0],
            title: (row) => `${row.code}: ${format.energy(row.net_aep_kwh)}`,
          }),
          plot.ruleY([0]),
        ],
      })}
    />
  );
}

const COEFFICIENT_COLUMNS: Column<TurbineEnergy>[] = [
  CODE,
  { title: "ε", unit: "m", decimals: 1, value: (row) => row.row_offset_m },
  { title: "η", decimals: 4, value: (row) => row.row_efficiency },
  { title: "d", decimals: 2, value: (row) => row.neighbour_diameters },
  { title: "αd", decimals: 4, value: (row) => row.neighbour_coefficient },
  { title: "D*", decimals: 2, value: (row) => row.upwind_diameters },
  { title: "αD", decimals: 4, value: (row) => row.upwind_coefficient },
  { title: "φ", unit: "°", decimals: 1, value: (row) => row.angle_deg },
  { title: "αφ", decimals: 4, value: (row) => row.angle_coefficient },
];

export function Coefficients({ energy }: { energy: EnergyResult }) {
  return (
    <>
      <Table title={t.coefficients} rows={energy.turbines} columns={COEFFICIENT_COLUMNS} {...selecting} />
      <Hint>{t.legend}</Hint>
    </>
  );
}
