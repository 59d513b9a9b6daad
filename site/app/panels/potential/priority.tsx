/** The cost ceiling, the priority areas, and the step from one of them to the optimiser. */
import {
  announce,
  Button,
  Buttons,
  type Calculation,
  call,
  edit,
  Field,
  fit,
  goTo,
  Hint,
  type Path,
  Result,
  replaceStudy,
  type Study,
  setIn,
  study,
  texts,
  useAttempt,
  valueAt,
} from "../../kit";
import type { PotentialMapResult, PriorityAreaFigures } from "../../python/declared";
import { studiesTheSite } from "./area";
import { Areas, PriorityFigures, Supply } from "./results";

const t = texts({
  cheapest: ["Cheapest 10%", "10 % más barato"],
  site: ["Site", "Usar"],
  useArea: [
    (number: number) => `Optimise a farm in area ${number}`,
    (number: number) => `Optimizar un parque en el área ${number}`,
  ],
  hint: [
    "An area's turbine button makes it the optimiser's site, with the excluded land inside it as forbidden zones.",
    "El botón con el aerogenerador convierte un área en el emplazamiento del optimizador, con el terreno excluido de su interior como zonas prohibidas.",
  ],
  none: [
    "No land under this ceiling has room for a turbine. Raise it, or lift a rule.",
    "Por debajo de este coste máximo no hay sitio para un aerogenerador. Súbalo o desactive alguna restricción.",
  ],
  outlining: ["Outlining the area…", "Trazando el área…"],
  done: [
    (number: number) => `Priority area ${number} is now the site.`,
    (number: number) => `El área prioritaria ${number} es ahora el emplazamiento.`,
  ],
});

const CEILING = ["potential", "max_lcoe_per_kwh"];

/** One step of undo. The optimiser also gets the turbine, unless it has been given its own. */
async function makeSite(number: number): Promise<void> {
  const site = await call("potential.site", { args: { number } });
  const old = valueAt<unknown>(["site", "boundary"]);
  const changes: [Path, unknown][] = [
    [["site", "boundary"], site.boundary],
    [["site", "forbidden"], site.forbidden.length ? site.forbidden : undefined],
    [["layout", "models"], valueAt(["layout", "models"]) ?? [site.model_id]],
    [["layout", "rotor_heights_m"], valueAt(["layout", "rotor_heights_m"]) ?? [site.rotor_height]],
  ];
  // The potential goes on covering the land that it did.
  if (studiesTheSite() && Array.isArray(old)) changes.push([["potential", "area"], old]);
  replaceStudy(changes.reduce((next, [path, value]) => setIn(next, path, value) as Study, study.value));
  goTo("layout");
  fit(site.boundary);
  announce([t.done(number), ...site.warnings].join(" "));
}

function cheapestTenth({ supply_curve, area_km2 }: PotentialMapResult): number | undefined {
  const lcoe = supply_curve.find((point) => point.area_km2 >= area_km2 / 10)?.lcoe_per_kwh;
  return lcoe && Number(lcoe.toPrecision(3));
}

interface PriorityProps {
  potential: Calculation<PotentialMapResult>;
  selected?: number;
  onSelect(area: PriorityAreaFigures): void;
}

export function Priority({ potential, selected, onSelect }: PriorityProps) {
  const { attempt, status } = useAttempt(t.outlining);
  const tenth = potential.result && cheapestTenth(potential.result);
  const action = {
    title: t.site,
    value: () => "",
    show: ({ number }: PriorityAreaFigures) => (
      <Button
        icon="turbine"
        label={t.useArea(number)}
        disabled={potential.stale}
        onClick={() => attempt(() => makeSite(number))}
      />
    ),
  };
  return (
    <>
      <div class="potential-area">
        <Field path={CEILING} placeholder={potential.result?.inputs.max_lcoe_per_kwh} />
        <Buttons>
          <Button disabled={!tenth} onClick={() => edit(CEILING, tenth)}>
            {t.cheapest}
          </Button>
        </Buttons>
      </div>
      <Result of={potential} quiet>
        {(result) => (
          <>
            <PriorityFigures result={result} />
            <Supply result={result} />
            <Hint>{result.priority_areas.length ? t.hint : t.none}</Hint>
            {status}
            <Areas {...{ result, selected, onSelect, action }} />
          </>
        )}
      </Result>
    </>
  );
}
