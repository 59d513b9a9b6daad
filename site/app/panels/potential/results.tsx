/** The potential's figures, charts and tables. */
import {
  Chart,
  type Column,
  Figure,
  Figures,
  format,
  MUTED,
  namedBars,
  SERIES,
  Table,
  Tornado,
  texts,
} from "../../kit";
import type {
  LandFigures,
  PotentialMapResult,
  PotentialSensitivity,
  PriorityAreaFigures,
} from "../../python/declared";
import { PER_KWH, words } from "./words";

const t = texts({
  perYear: ["Energy a year", "Energía anual"],
  shareOf: [(share: string) => `${share} of the area`, (share: string) => `${share} del área`],
  factor: [(share: string) => `capacity factor ${share}`, (share: string) => `factor de capacidad: ${share}`],
  losses: [(share: string) => `losses ${share}`, (share: string) => `pérdidas: ${share}`],
  meanCost: ["Mean LCOE", "LCOE medio"],
  priorityLand: ["Priority land", "Terreno prioritario"],
  removal: ["What each rule removes", "Qué excluye cada restricción"],
  rule: ["Rule", "Restricción"],
  setting: ["Setting", "Valor"],
  removes: ["Removes", "Excluye"],
  frees: ["Only this rule", "Solo esta"],
  shared: ["Also barred by others", "También excluido por otras"],
  supply: ["Supply curve", "Curva de oferta"],
  cumulative: ["Energy at this cost or less, GWh a year", "Energía hasta ese coste, GWh al año"],
  number: ["No.", "N.º"],
  largest: [
    (count: number, all: number) =>
      count < all ? `The largest ${count} of ${all} areas` : "Areas, largest first",
    (count: number, all: number) =>
      count < all ? `Las ${count} mayores de ${all} áreas` : "Áreas, de mayor a menor",
  ],
  priorityEnergy: ["Priority energy", "Energía prioritaria"],
  regions: ["By region", "Por región"],
  region: ["Region", "Región"],
});

const km2 = (area: number) => format.number(area, area < 10 ? 2 : area < 100 ? 1 : 0);

const LAND: Column<Omit<LandFigures, "capacity_factor_pct">>[] = [
  { title: words.area, unit: "km²", value: (land) => land.area_km2, decimals: 1 },
  { title: words.capacity, unit: "MW", value: (land) => land.capacity_mw },
  { title: words.energy, unit: "GWh", value: (land) => land.energy_gwh },
  { title: "LCOE", unit: PER_KWH, value: (land) => land.lcoe_per_kwh, decimals: 3 },
];

export function Headline({ result }: { result: PotentialMapResult }) {
  const share = format.percent((100 * result.area_km2) / result.total_area_km2, 0);
  const factor = t.factor(format.percent(result.capacity_factor_pct, 0));
  return (
    <Figures>
      <Figure label={words.openLand} value={km2(result.area_km2)} unit="km²" note={t.shareOf(share)} />
      <Figure
        label={words.capacity}
        value={format.number(result.capacity_mw, result.capacity_mw < 100 ? 1 : 0)}
        unit="MW"
        note={result.inputs.model_name}
      />
      <Figure
        label={t.perYear}
        value={format.number(result.energy_gwh, result.energy_gwh < 100 ? 1 : 0)}
        unit="GWh"
        note={`${factor}, ${t.losses(format.percent(result.inputs.losses_pct, 0))}`}
      />
      <Figure
        label={t.meanCost}
        value={format.significant(result.lcoe_per_kwh)}
        unit={format.unitText(PER_KWH)}
      />
    </Figures>
  );
}

export function Regions({ result: { regions } }: { result: PotentialMapResult }) {
  if (regions.length < 2) return null;
  return (
    <Table<PotentialMapResult["regions"][number]>
      title={t.regions}
      rows={regions}
      columns={[{ title: t.region, value: ({ title }) => title }, ...LAND]}
    />
  );
}

export function Removal({ result: { rules } }: { result: PotentialMapResult }) {
  if (!rules.length) return null;
  return (
    <Chart
      title={t.removal}
      printTable
      legend={[
        [t.frees, SERIES[0]],
        [t.shared, MUTED],
      ]}
      table={{
        rows: rules,
        columns: [
          { title: t.rule, value: ({ title }) => title },
          { title: t.setting, value: ({ value, unit }) => unit && `${format.significant(value, 6)} ${unit}` },
          { title: t.removes, unit: "km²", value: (rule) => rule.removed_km2, decimals: 1 },
          { title: t.frees, unit: "km²", value: (rule) => rule.regained_km2, decimals: 1 },
        ],
      }}
      plot={(Plot, width) => ({
        ...namedBars(
          rules.map(({ title }) => title),
          width,
        ),
        x: { label: "km²", grid: true, ticks: 5 },
        marks: [
          Plot.barX(rules, { x1: 0, x2: "removed_km2", y: "title", fill: MUTED }),
          Plot.barX(rules, { x1: 0, x2: "regained_km2", y: "title", fill: SERIES[0] }),
        ],
      })}
    />
  );
}

export function Supply({ result: { supply_curve: curve, inputs } }: { result: PotentialMapResult }) {
  if (!curve.length) return null;
  const ceiling = inputs.max_lcoe_per_kwh;
  const points = [{ ...curve[0], energy_gwh: 0 }, ...curve];
  const top = Math.max(
    1.15 * ceiling,
    Math.min(points[curve.length].lcoe_per_kwh, 2.5 * curve[0].lcoe_per_kwh),
  );
  const along = { x: "energy_gwh", y: "lcoe_per_kwh", clip: true };
  return (
    <Chart
      title={t.supply}
      table={{ rows: curve, columns: [LAND[3], ...LAND.slice(0, 3)] }}
      legend={[
        [t.priorityLand, SERIES[0]],
        [words.ceiling, SERIES[1]],
      ]}
      plot={(Plot) => ({
        x: { label: t.cumulative, ticks: 5 },
        y: { label: `LCOE, ${format.unitText(PER_KWH)}`, domain: [0, top] },
        marks: [
          Plot.areaY(
            points.filter((point) => point.lcoe_per_kwh <= ceiling),
            { ...along, fill: SERIES[0], fillOpacity: 0.35 },
          ),
          Plot.line(points, { ...along, stroke: SERIES[0], strokeWidth: 2 }),
          Plot.ruleY([ceiling], { stroke: SERIES[1], strokeDasharray: "5 4", strokeWidth: 1.5 }),
        ],
      })}
    />
  );
}

export function PriorityFigures({ result: { priority } }: { result: PotentialMapResult }) {
  return (
    <Figures>
      <Figure label={t.priorityLand} value={km2(priority.area_km2)} unit="km²" />
      <Figure label={words.capacity} value={format.number(priority.capacity_mw)} unit="MW" />
      <Figure label={t.perYear} value={format.number(priority.energy_gwh)} unit="GWh" />
    </Figures>
  );
}

interface AreasProps {
  result: PotentialMapResult;
  selected?: number;
  onSelect?(area: PriorityAreaFigures): void;
  /** One more column, such as a button. */
  action?: Column<PriorityAreaFigures>;
}

export function Areas({
  result: { priority_areas: areas, priority },
  selected,
  onSelect,
  action,
}: AreasProps) {
  if (!areas.length) return null;
  const number: Column<PriorityAreaFigures> = { title: t.number, value: (area) => area.number };
  const place: Column<PriorityAreaFigures>[] = [
    { title: "X", value: ({ X }) => X },
    { title: "Y", value: ({ Y }) => Y },
  ];
  return (
    <div class="potential-areas">
      <Table<PriorityAreaFigures>
        title={t.largest(areas.length, priority.count)}
        rows={areas}
        columns={[number, ...LAND, ...(action ? [action] : [])]}
        downloaded={[number, ...place, ...LAND]}
        selected={(area) => area.number === selected}
        onSelect={onSelect}
      />
    </div>
  );
}

export function Sensitivity({ result: { sensitivity, lcoe_per_kwh: base } }: { result: PotentialMapResult }) {
  if (!sensitivity.length || base === null) return null;
  return (
    <Tornado<PotentialSensitivity>
      rows={sensitivity}
      name={({ title }) => title}
      figures={[
        {
          title: t.meanCost,
          unit: PER_KWH,
          decimals: 4,
          values: (row) => row.lcoe_per_kwh.map((lcoe) => lcoe ?? Number.NaN),
        },
        { title: t.priorityEnergy, unit: "GWh", values: (row) => row.priority_energy_gwh },
      ]}
      base={base}
      scale={{ by: 1, unit: format.unitText(PER_KWH) }}
    />
  );
}
