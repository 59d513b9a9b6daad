/** What one turbine would give at the place. */
import { useContext } from "preact/hooks";
import {
  addTurbine,
  Button,
  Buttons,
  Chart,
  chooseNewTurbine,
  Facts,
  Field,
  Figure,
  Figures,
  Form,
  format,
  goTo,
  Hint,
  InReport,
  ModelPicker,
  modelName,
  models,
  NumberInput,
  newTurbine,
  type Point,
  problemsAt,
  Result,
  SERIES,
  Section,
  texts,
  useCalc,
  valueAt,
} from "../../kit";
import { modelSummary } from "../../kit/models";
import { PowerCurve } from "../../kit/power-curve";
import type { PlaceEnergy, PlaceResult } from "../../python/declared";

/** A round figure for a European home's yearly use of electricity. */
const HOME_KWH = 3500;

const t = texts({
  title: ["What a turbine would give here", "Lo que produciría aquí un aerogenerador"],
  model: ["Turbine model", "Modelo de aerogenerador"],
  hub: ["Hub height", "Altura de buje"],
  gross: ["Gross energy", "Energía bruta"],
  year: ["a year", "al año"],
  factor: ["Capacity factor", "Factor de capacidad"],
  hours: ["Full-load hours", "Horas equivalentes"],
  hubSpeed: ["Mean speed at the hub", "Velocidad media en el buje"],
  homes: [
    (homes: string, each: string) =>
      `As much as about ${homes} homes use, at ${each} each. It is before losses, which the Farm and Finance steps take off.`,
    (homes: string, each: string) =>
      `Equivale al consumo de unos ${homes} hogares, a ${each} cada uno. No incluye las pérdidas, que se descuentan en los pasos Parque y Finanzas.`,
  ],
  bySpeed: ["Energy from each wind speed", "Energía según la velocidad del viento"],
  speed: ["Wind speed", "Velocidad del viento"],
  time: ["Time", "Tiempo"],
  power: ["Power", "Potencia"],
  energy: ["Energy", "Energía"],
  air: ["Air density", "Densidad del aire"],
  add: ["Put this turbine in my farm", "Poner este aerogenerador en mi parque"],
});

function EnergyBySpeed({ bins }: Pick<PlaceEnergy, "bins">) {
  const peak = Math.max(...bins.map((bin) => bin.energy_kwh));
  const shown = bins.slice(0, bins.findLastIndex((bin) => bin.energy_kwh > peak / 500) + 2);
  const half = 0.44 * (bins[1].wind_speed_m_s - bins[0].wind_speed_m_s);
  return (
    <Chart
      title={t.bySpeed}
      table={{
        rows: bins,
        columns: [
          { title: t.speed, unit: "m/s", value: (bin) => bin.wind_speed_m_s, decimals: 1 },
          { title: t.time, unit: "h", value: (bin) => bin.hours, decimals: 1 },
          { title: t.power, unit: "kW", value: (bin) => bin.power_kw },
          { title: t.energy, unit: "kWh", value: (bin) => bin.energy_kwh },
        ],
      }}
      plot={(Plot) => ({
        height: 160,
        marginLeft: 38,
        x: { label: `${t.speed} (m/s)` },
        y: { label: "MWh", ticks: 4 },
        marks: [
          Plot.rectY(shown, {
            x1: (bin) => bin.wind_speed_m_s - half,
            x2: (bin) => bin.wind_speed_m_s + half,
            y2: (bin) => bin.energy_kwh / 1000,
            y1: 0,
            fill: SERIES[2],
            tip: "x",
            title: (bin) =>
              `${format.quantity(bin.wind_speed_m_s, "m/s", 1)}: ${format.energy(bin.energy_kwh)}`,
          }),
          Plot.ruleY([0]),
        ],
      })}
    />
  );
}

function YieldFigures({ result: { energy, wind_speed_m_s } }: { result: PlaceResult }) {
  if (!energy) return null;
  const { value, unit } = format.scaledEnergy(energy.gross_aep_kwh);
  const homes = energy.gross_aep_kwh / HOME_KWH;
  return (
    <>
      <Figures>
        <Figure label={t.gross} value={value} unit={`${unit} ${t.year}`} />
        <Figure label={t.factor} value={format.number(energy.capacity_factor_pct, 1)} unit="%" />
        <Figure label={t.hours} value={format.number(energy.full_load_hours)} unit="h" />
        <Figure label={t.hubSpeed} value={format.number(wind_speed_m_s, 2)} unit="m/s" />
      </Figures>
      {homes >= 2 && (
        <Hint>{t.homes(format.significant(Math.round(homes), 2), format.quantity(HOME_KWH, "kWh"))}</Hint>
      )}
      <EnergyBySpeed bins={energy.bins} />
      <Facts
        items={[
          [t.gross, format.quantity(energy.gross_aep_kwh, "kWh")],
          [t.air, format.quantity(energy.air_density_kg_m3, "kg/m³", 3)],
        ]}
      />
    </>
  );
}

const NO_PROFILE = ["no_shear", "assumed_shear"];
const SHEAR = ["energy", "shear_exponent"];

export function TurbineYield({ point }: { point: Point }) {
  const { model_id, rotor_height } = newTurbine.value;
  const [x, y] = point;
  const calculation = useCalc("place", { args: { x, y, height_m: rotor_height, model_id } });
  const figures = <Result of={calculation}>{(result) => <YieldFigures result={result} />}</Result>;
  if (useContext(InReport)) {
    const inputs = [
      [t.model, `${modelName(model_id)} · ${modelSummary(model_id)}`],
      [t.hub, `${format.plain(rotor_height)} m`],
    ] as const;
    return (
      <Section title={t.title} method="gross-energy">
        <Facts items={inputs} />
        {figures}
        <PowerCurve model={models.value[model_id]} />
      </Section>
    );
  }
  const needsShear =
    valueAt(SHEAR) !== undefined ||
    [...calculation.errors, ...calculation.warnings].some(({ code }) => NO_PROFILE.includes(code));
  const add = () => {
    addTurbine(point);
    goTo("farm");
  };
  return (
    <Section title={t.title} method="gross-energy">
      <Form>
        <ModelPicker value={model_id} onChange={(id) => chooseNewTurbine({ model_id: id })} />
        <NumberInput
          label={t.hub}
          unit="m"
          minimum={0}
          maximum={1000}
          value={rotor_height}
          problems={problemsAt(["height_m"])}
          onChange={(height) => chooseNewTurbine({ rotor_height: height })}
        />
        {needsShear && <Field path={SHEAR} />}
      </Form>
      {figures}
      <Buttons>
        <Button kind="primary" icon="turbine" disabled={calculation.errors.length > 0} onClick={add}>
          {t.add}
        </Button>
      </Buttons>
    </Section>
  );
}
