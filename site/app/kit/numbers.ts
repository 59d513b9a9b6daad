/** Numbers as people type them. */
import { language } from "../atlas/site";
import { translation } from "../page/translation";
import { texts } from "./texts";

const t = texts({
  notNumber: [(text: string) => `“${text}” is not a number.`, (text: string) => `«${text}» no es un número.`],
  ambiguous: [
    (text: string, whole: string, part: string) =>
      `“${text}” could be ${whole} or ${part}. Type one of those.`,
    (text: string, whole: string, part: string) =>
      `«${text}» puede ser ${whole} o ${part}. Escriba uno de los dos.`,
  ],
});

export const decimalComma = translation ? translation.decimal === "," : language === "es";

const [DECIMAL, THOUSANDS] = decimalComma ? [",", "."] : [".", ","];

type Parsed = { value: number; error?: undefined } | { value?: undefined; error: string };

/**
 * Takes a decimal comma or point, thousands separators and a trailing unit sign.
 * "1.500" in Spanish and "1,500" in English may be either: `plausible` settles it, or the error asks.
 */
export function parseNumber(typed: string, plausible: (value: number) => boolean = () => true): Parsed {
  const text = typed
    .replace(/^\s*[€$£]|[%°€$£]\s*$/g, "")
    .replace(/(\d)[\s'’](?=\d{3}(?!\d))/g, "$1")
    .trim()
    .replace(/^[−–]/, "-");
  if (/^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(text)) {
    const [whole, part] = [Number(text.replace(/[.,]/, "")), Number(text.replace(",", "."))];
    if (plausible(whole) !== plausible(part)) return { value: plausible(whole) ? whole : part };
    if (!text.includes(THOUSANDS)) return { value: part };
    return { error: t.ambiguous(typed.trim(), String(whole), String(part).replace(".", DECIMAL)) };
  }
  const grouped = /^[+-]?[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d*)?$/.exec(text);
  const digits = (grouped ? text.replaceAll(grouped[1], "") : text).replace(",", ".");
  const value = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(digits) ? Number(digits) : Number.NaN;
  return Number.isFinite(value) ? { value } : { error: t.notNumber(typed.trim().slice(0, 40)) };
}

/** The parts of a typed list. A comma parts it only before a blank, as it may be a decimal one. */
export function splitList(typed: string): string[] {
  return typed
    .replace(/^\s*[[(]|[\])]\s*$/g, "")
    .split(/,\s+|[\s;]+/)
    .filter(Boolean);
}
