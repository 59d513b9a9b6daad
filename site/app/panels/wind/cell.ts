/** The stored values of one cell. They are only read, never computed, so they show before Python has loaded. */
import { useEffect, useState } from "preact/hooks";
import { catalog } from "../../atlas/catalog";
import { nearest } from "../../atlas/layers";
import { imageOf, readWindow } from "../../atlas/rasters";
import { dataUrl } from "../../atlas/site";
import type { Point, Raster, Region } from "../../atlas/types";
import { within } from "../../map/coordinates";
import type { PlaceResult, SectorWind } from "../../python/declared";

type WeibullKeys = "weibull_a_m_s" | "weibull_k";
type Nullable<T> = { [Key in keyof T]: T[Key] | null };

/** A sector of calc's result, as far as the stored values give it. */
export type Sector = Pick<SectorWind, "direction_deg" | "frequency"> &
  Partial<Pick<SectorWind, "wind_speed_m_s">> &
  Nullable<Pick<SectorWind, WeibullKeys>>;

/** The part of calc's result that can be read from the stored values. */
export type PointWind = Pick<
  PlaceResult,
  "region" | "height_m" | "elevation_m" | "roughness_m" | "wind_speed_m_s" | "predominant_direction_deg"
> &
  Nullable<Pick<PlaceResult, WeibullKeys | "power_density_w_m2">> &
  Partial<Pick<PlaceResult, "surface" | "water_depth_m">> & { sectors: Sector[] };

const POINT_VARIABLES = [
  "wind_speed",
  "power_density",
  "weibull_k",
  "direction",
  "frequency",
  "elevation",
  "roughness",
];

/** Each band's value under the key "variable:sector". */
async function readBands({ path, grid, bands, nodata }: Raster, [x, y]: Point): Promise<[string, number][]> {
  const [col, row] = [Math.floor((x - grid.west) / grid.dx), Math.floor((grid.north - y) / grid.dy)];
  if (col < 0 || row < 0 || col >= grid.width || row >= grid.height) return [];
  const stored = await readWindow(await imageOf(dataUrl(path)), { col, row, width: 1, height: 1 });
  return bands.flatMap(({ variable, sector = 0, scale, offset }, index): [string, number][] =>
    stored[index] === nodata || Number.isNaN(stored[index])
      ? []
      : [[`${variable}:${sector}`, stored[index] * scale + offset]],
  );
}

async function readRegion(
  region: Region,
  point: Point,
  wantedHeight: number,
): Promise<PointWind | undefined> {
  const height = nearest(region.heights_m, wantedHeight);
  const rasters = region.rasters.filter(
    ({ height_m, bands }) =>
      (height_m ?? height) === height && bands.some(({ variable }) => POINT_VARIABLES.includes(variable)),
  );
  const values = new Map((await Promise.all(rasters.map((raster) => readBands(raster, point)))).flat());
  const value = (variable: string, sector = 0) => values.get(`${variable}:${sector}`) ?? null;
  const speed = value("wind_speed");
  if (height === undefined || speed === null) return undefined;
  const own = Array.from(
    { length: value("frequency", 1) === null ? 0 : region.sectors },
    (_, index) => value("frequency", index + 1) ?? 0,
  );
  // Which of several roses is nearest, and whether ground below 0 is a sea bed, is left to calc.
  const shares = !own.length && region.roses?.length === 1 ? region.roses[0].frequency : own;
  const elevation = value("elevation");
  const total = shares.reduce((sum, share) => sum + share, 0) || 1;
  return {
    region: region.id,
    height_m: height,
    elevation_m: elevation !== null && elevation >= 0 ? elevation : null,
    roughness_m: value("roughness"),
    wind_speed_m_s: speed,
    weibull_a_m_s: value("weibull_a"),
    weibull_k: value("weibull_k"),
    power_density_w_m2: value("power_density"),
    predominant_direction_deg: value("direction"),
    sectors: shares.map((share, index) => ({
      direction_deg: (360 * index) / shares.length,
      frequency: share / total,
      weibull_a_m_s: value("weibull_a", index + 1),
      weibull_k: value("weibull_k", index + 1),
    })),
  };
}

/** At the stored height nearest to the wanted one; undefined outside the data. */
export async function readCell(point: Point, height: number): Promise<PointWind | undefined> {
  for (const region of catalog.regions) {
    const wind = within(point, region.bounds) && (await readRegion(region, point, height));
    if (wind) return wind;
  }
}

interface Cell {
  point: Point;
  wind?: PointWind;
  error?: Error;
}

/** The last cell read, which `pending` marks as that of an earlier click. */
export function useCell(point: Point, height: number): { cell?: Cell; pending: boolean; retry(): void } {
  const [read, setRead] = useState<{ key: string; cell: Cell }>();
  const [attempt, setAttempt] = useState(0);
  const key = [...point, height, attempt].join();
  useEffect(() => {
    let wanted = true;
    readCell(point, height)
      .then(
        (wind) => ({ point, wind }),
        (error) => ({ point, error }),
      )
      .then((cell) => wanted && setRead({ key, cell }));
    return () => {
      wanted = false;
    };
  }, [key]);
  return { cell: read?.cell, pending: read?.key !== key, retry: () => setAttempt(attempt + 1) };
}
