/** Neighbours: what would they hear and see, and does the farm keep its limits? */
import {
  append,
  Button,
  Buttons,
  Fold,
  goTo,
  Hint,
  NeedsTurbines,
  type Point,
  place,
  Result,
  Section,
  texts,
  turbines,
  useCalc,
  Whereabouts,
} from "../../kit";
import type { NearbyPlace, NeighboursResult } from "../../python/declared";
import { AddPlaces, GeneralLimit } from "../noise/inputs";
import { RECEIVERS } from "../noise/receptors";
import { PickAPlace, SightLines, usePickedPlace, useWireline } from "../visibility/view-from";
import { Spot } from "./spot";
import { Dwellings, failuresOf, NeighboursTable, pointOf, Verdict } from "./table";
import { words } from "./words";

const t = texts({
  close: ["Forget this spot", "Quitar este punto"],
  add: ["Add it to the dwellings", "Añadirlo a las viviendas"],
  none: [
    "No dwellings are known near this farm. Add some, and each is checked against the limits.",
    "No se conocen viviendas cerca de este parque. Añada algunas y se comprobará si cumplen los límites.",
  ],
  quieter: ["Lower the noise", "Reducir el ruido"],
  lessShadow: ["Shorten the shadow", "Reducir la sombra"],
  limit: ["Noise limit", "Límite de ruido"],
  addMore: ["Add dwellings", "Añadir viviendas"],
});

function pick(neighbour?: NearbyPlace): void {
  place.value = neighbour && pointOf(neighbour);
}

function Here({ point, listed, canAdd }: { point: Point; listed?: NearbyPlace; canAdd: boolean }) {
  const wireline = useWireline(listed ? [listed.X, listed.Y] : point);
  return (
    <Section title={words.here} method="visibility#here">
      <div class="spot-head">
        {listed ? <b>{listed.name}</b> : <Whereabouts point={point} />}
        <Button icon="close" kind="quiet" label={t.close} onClick={() => pick()} />
      </div>
      <Spot point={point} wireline={wireline} listed={listed} />
      {canAdd && (
        <Buttons>
          <Button icon="plus" onClick={() => append(RECEIVERS, { X: point[0], Y: point[1] })}>
            {t.add}
          </Button>
        </Buttons>
      )}
      <SightLines point={point} wireline={wireline.current} />
    </Section>
  );
}

function Remedies({ result }: { result: NeighboursResult }) {
  const { noise, shadow } = failuresOf(result);
  if (!noise && !shadow) return null;
  return (
    <Buttons>
      {noise > 0 && <Button onClick={() => goTo("noise")}>{t.quieter}</Button>}
      {shadow > 0 && <Button onClick={() => goTo("flicker")}>{t.lessShadow}</Button>}
    </Buttons>
  );
}

function NeighboursPanel() {
  const table = useCalc("neighbours.table");
  const point = usePickedPlace();
  const places = table.result?.places;
  const listed = places?.find((one) => pointOf(one).join() === point?.join());
  return (
    <>
      {point && (
        <Here
          point={point}
          listed={table.stale ? undefined : listed}
          canAdd={Boolean(table.current) && !listed}
        />
      )}
      <Section title={words.neighbours} method="visibility#table">
        {!point && <PickAPlace towns={places?.length === 0} />}
        <Result of={table}>
          {(result) => (
            <>
              <Verdict result={result} />
              <Remedies result={result} />
              {result.places.length ? (
                <NeighboursTable result={result} picked={listed} onPick={pick} />
              ) : (
                <Hint>{t.none}</Hint>
              )}
            </>
          )}
        </Result>
        <Fold title={t.addMore}>
          <AddPlaces primary={false} />
        </Fold>
        <Fold title={t.limit} open={table.errors.some(({ path }) => path[0] === "noise")}>
          <GeneralLimit />
        </Fold>
      </Section>
      {places && <Dwellings places={places} onPick={pick} />}
    </>
  );
}

export default function NeighboursStep() {
  return turbines.value.length ? <NeighboursPanel /> : <NeedsTurbines />;
}
