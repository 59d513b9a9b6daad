/** What the Wind step shows before the first click. */
import { findLayer, samplerOf } from "../../atlas/layers";
import {
  Button,
  Buttons,
  catalog,
  corners,
  fit,
  fromDegrees,
  goTo,
  Hint,
  localised,
  MethodLink,
  mapHeight,
  type Point,
  Section,
  texts,
  turbines,
  useAttempt,
} from "../../kit";
import { roundedPoint } from "../../kit/format";
import { Icon } from "../../kit/icons";
import { within } from "../../map/coordinates";
import { goToPlace } from "../../map/search";
import { readCell } from "./cell";

const t = texts({
  title: ["How windy is it there?", "¿Cuánto viento hace allí?"],
  click: ["Click anywhere on the coloured map", "Pulse en cualquier punto del mapa de colores"],
  clickMore: [
    "to see its wind and what a turbine would give.",
    "para ver su viento y lo que produciría un aerogenerador.",
  ],
  farm: ["Lay out a wind farm", "Diseñe un parque eólico"],
  farmMore: [
    "in the next steps, and learn its energy, noise, cables and return.",
    "en los pasos siguientes, y conozca su energía, ruido, cables y rentabilidad.",
  ],
  report: ["Print the report.", "Imprima el informe."],
  reportMore: [
    "All is calculated in your browser, and your studies stay there.",
    "Todo se calcula en su navegador, y sus estudios no salen de él.",
  ],
  windy: ["Show me a windy place", "Ver un lugar ventoso"],
  example: ["Try an example farm", "Probar un parque de ejemplo"],
  locate: ["Where I am", "Mi ubicación"],
  looking: ["Looking…", "Buscando…"],
  noPosition: ["The browser did not give your position.", "El navegador no ha facilitado su posición."],
  away: ["You are outside this atlas.", "Se encuentra fuera de este atlas."],
  regions: ["Go to", "Ir a"],
  limits: [
    "An atlas gives first estimates; it does not replace measuring.",
    "Un atlas da primeras estimaciones; no sustituye a las medidas.",
  ],
  limitsLink: ["Its limits", "Sus limitaciones"],
});

const SAMPLES_ACROSS = 24;
/** The very windiest cells are peaks and cliffs; skipping them gives a place more like a real site. */
const TOP_SHARE_SKIPPED = 0.02;

async function windyPlace(): Promise<Point | undefined> {
  const layer = findLayer("wind_speed", mapHeight.value);
  const elevation = findLayer("elevation", 0);
  const found: { point: Point; speed: number; onLand: boolean }[] = [];
  for (const { bounds } of layer ? catalog.regions : []) {
    const [dx, dy] = [(bounds[2] - bounds[0]) / SAMPLES_ACROSS, (bounds[3] - bounds[1]) / SAMPLES_ACROSS];
    const [sample, ground] = await Promise.all(
      [layer, elevation].map((one) => one && samplerOf(one, bounds, dx)),
    );
    for (let index = 0; index < SAMPLES_ACROSS ** 2; index++) {
      const point = roundedPoint([
        bounds[0] + ((index % SAMPLES_ACROSS) + 0.5) * dx,
        bounds[1] + (Math.floor(index / SAMPLES_ACROSS) + 0.5) * dy,
      ]);
      found.push({ point, speed: sample?.(...point) ?? Number.NaN, onLand: (ground?.(...point) ?? 0) > 0 });
    }
  }
  const windy = found.filter(({ speed }) => speed > 0);
  const onLand = windy.filter((one) => one.onLand);
  const ranked = (onLand.length ? onLand : windy).sort((a, b) => b.speed - a.speed);
  // An overview's cell at a coast may have no data at the very place.
  for (const { point } of ranked.slice(Math.floor(TOP_SHARE_SKIPPED * ranked.length)))
    if (await readCell(point, mapHeight.value)) return point;
}

async function goToWindyPlace(): Promise<void> {
  const point = await windyPlace();
  if (point) goToPlace(point);
}

async function goToVisitor(): Promise<void> {
  const { coords } = await new Promise<GeolocationPosition>((resolve, reject) =>
    navigator.geolocation.getCurrentPosition(resolve, () => reject(new Error(t.noPosition)), {
      timeout: 20_000,
    }),
  );
  const point = roundedPoint(fromDegrees([coords.longitude, coords.latitude]));
  if (!within(point, catalog.bounds)) throw new Error(t.away);
  goToPlace(point);
}

async function goToExample(): Promise<void> {
  await (await import("../farm/example")).addExample();
  goTo("farm");
}

const HOW = [
  ["pin", t.click, t.clickMore],
  ["turbine", t.farm, t.farmMore],
  ["report", t.report, t.reportMore],
] as const;

export function Welcome() {
  const { attempt, status } = useAttempt(t.looking);
  return (
    <>
      <Section title={t.title}>
        <div class="how">
          {HOW.map(([icon, lead, rest]) => (
            <div key={icon}>
              <Icon name={icon} />
              <p>
                <b>{lead}</b> {rest}
              </p>
            </div>
          ))}
        </div>
        <Buttons>
          <Button kind="primary" icon="wind" onClick={() => attempt(goToWindyPlace)}>
            {t.windy}
          </Button>
          {!turbines.value.length && (
            <Button icon="turbine" onClick={() => attempt(goToExample)}>
              {t.example}
            </Button>
          )}
          {isSecureContext && (
            <Button icon="locate" onClick={() => attempt(goToVisitor)}>
              {t.locate}
            </Button>
          )}
          {status}
        </Buttons>
      </Section>
      {catalog.regions.length > 1 && (
        <Section title={t.regions}>
          <Buttons>
            {catalog.regions.map(({ id, title, bounds }) => (
              <Button key={id} onClick={() => fit(corners(bounds))}>
                {localised(title)}
              </Button>
            ))}
          </Buttons>
        </Section>
      )}
      <Hint>
        {t.limits} <MethodLink to="limits">{t.limitsLink}</MethodLink>
      </Hint>
    </>
  );
}
