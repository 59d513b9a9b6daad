/** Numbers, money and dates as the page's language writes them. A missing value is a dash. */
import { catalog } from "../atlas/catalog";
import { language } from "../atlas/site";
import type { Point } from "../atlas/types";
import { translation } from "../page/translation";
import { LruCache } from "./lru-cache";
import { decimalComma } from "./numbers";
import { texts } from "./texts";

type Maybe = number | null | undefined;

const MISSING = "–";
// Latin digits, as fields read no others.
const locale = translation ? `${language}-u-ca-gregory-nu-latn` : language === "es" ? "es-ES" : "en-GB";
// A browser that does not know the language takes the next, which has the same decimal mark.
const numberLocales = [locale, decimalComma ? "de" : "en-GB"];
const formats = new LruCache<Intl.NumberFormat>(50);

const t = texts({
  compass: [
    "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW",
    "N NNE NE ENE E ESE SE SSE S SSO SO OSO O ONO NO NNO",
  ],
  directions: [
    "north north-east east south-east south south-west west north-west",
    "norte noreste este sureste sur suroeste oeste noroeste",
  ],
  years: ["years", "años"],
  year: ["year", "año"],
});

function formatted(value: Maybe, options: Intl.NumberFormatOptions): string {
  if (value == null || !Number.isFinite(value)) return MISSING;
  const make = () => new Intl.NumberFormat(numberLocales, { signDisplay: "negative", ...options });
  return formats.obtain(JSON.stringify(options), make).format(value).replace("-", "−");
}

export function number(value: Maybe, decimals = 0): string {
  return formatted(value, { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

export function significant(value: Maybe, digits = 3): string {
  return formatted(value, { maximumSignificantDigits: digits });
}

/** Every digit and no thousands separator: the form that a field shows and reads back. */
export function plain(value: number, maxDigits = 15): string {
  return formatted(value, { maximumSignificantDigits: maxDigits, useGrouping: false })
    .replace("−", "-")
    .replace(/\p{Cf}/gu, "");
}

export const currencySign =
  new Intl.NumberFormat(numberLocales, { style: "currency", currency: catalog.currency })
    .formatToParts(0)
    .find((part) => part.type === "currency")?.value ?? catalog.currency;

/** A unit of the schema or of a table, where "currency" stands for the atlas's own. */
export function unitText(unit: string | undefined): string {
  return (unit ?? "")
    .replace("currency", currencySign)
    .replace(/years|year\b/, (word) => (word === "year" ? t.year : t.years));
}

export function quantity(value: Maybe, unit: string, decimals = 0): string {
  if (value == null || !Number.isFinite(value)) return MISSING;
  return `${number(value, decimals)}${unit && unit !== "°" ? "\u00a0" : ""}${unitText(unit)}`;
}

export const percent = (value: Maybe, decimals = 1): string => quantity(value, "%", decimals);

export function money(value: Maybe, decimals = 0): string {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return formatted(value, { style: "currency", currency: catalog.currency, ...digits });
}

/** A value and its unit apart, as a headline figure takes them. */
interface Scaled {
  value: string;
  unit: string;
}

/** A unit, and what amounts are divided by to be in it. */
export interface UnitScale {
  by: number;
  unit: string;
}

/** Of units a thousand times apart, the one that keeps the largest amount to a few digits. */
const scaleAmong =
  (units: string[]) =>
  (amounts: readonly number[]): UnitScale => {
    const largest = Math.max(...amounts.map((amount) => Math.abs(amount) || 0), 1);
    const step = Math.min(Math.floor(Math.log10(largest) / 3), units.length - 1);
    return { by: 1000 ** step, unit: units[step] };
  };

export const energyScale = scaleAmong(["kWh", "MWh", "GWh", "TWh"]);
export const powerScale = scaleAmong(["kW", "MW", "GW"]);
export const moneyScale = scaleAmong(["", "k", "M"].map((prefix) => prefix + currencySign));

const scaled =
  (scale: typeof energyScale) =>
  (value: Maybe): Scaled => {
    const { by, unit } = scale([value ?? 0]);
    const shown = value == null ? null : value / by;
    const size = Math.abs(shown ?? 0);
    return { value: number(shown, size >= 100 || size === 0 ? 0 : size >= 10 ? 1 : 2), unit };
  };

export const scaledEnergy = scaled(energyScale);
export const scaledLength = scaled(scaleAmong(["m", "km"]));
export const scaledMoney = scaled(moneyScale);
const scaledPower = scaled(powerScale);

const joined = ({ value, unit }: Scaled): string => (value === MISSING ? value : `${value}\u00a0${unit}`);

export const energy = (kwh: Maybe): string => joined(scaledEnergy(kwh));
export const power = (kw: Maybe): string => joined(scaledPower(kw));
export const length = (metres: Maybe): string => joined(scaledLength(metres));
export const shortMoney = (value: Maybe): string => joined(scaledMoney(value));

export function date(value: Date | string): string {
  const day = typeof value === "string" ? new Date(value.length === 10 ? `${value}T12:00` : value) : value;
  return day.toLocaleDateString([locale, "en-GB"], { dateStyle: "long" });
}

/** The nearest of the 16 points of the compass. */
export function compass(degrees: number): string {
  return t.compass.split(" ")[((Math.round(degrees / 22.5) % 16) + 16) % 16];
}

/** The nearest of eight directions, in words. */
export const directionName = (degrees: number): string =>
  t.directions.split(" ")[((Math.round(degrees / 45) % 8) + 8) % 8];

/** Decimals that place a point to about a metre. */
export const COORDINATE_DECIMALS = catalog.crs.geographic ? 5 : 0;

export const roundedPoint = ([x, y]: Point): [number, number] => [
  Number(x.toFixed(COORDINATE_DECIMALS)),
  Number(y.toFixed(COORDINATE_DECIMALS)),
];

export function coordinates(point: Point): string {
  const [x, y] = roundedPoint(point);
  return `X\u00a0${plain(x)} · Y\u00a0${plain(y)}`;
}
