/** Reading and changing plain JSON by path, with no change to the original. */

export type Path = readonly (string | number)[];

type Container = Record<string | number, unknown>;

export function getIn(data: unknown, path: Path): unknown {
  return path.reduce<unknown>(
    (node, key) =>
      node && typeof node === "object" && Object.hasOwn(node, key) ? (node as Container)[key] : undefined,
    data,
  );
}

/** `undefined` removes a key or a list's item, and with it any mapping left empty outside a list. */
export function setIn(data: unknown, path: Path, value: unknown): unknown {
  if (!path.length) return value;
  if (value === undefined && getIn(data, path) === undefined) return data;
  const [key, ...rest] = path;
  const child = setIn(getIn(data, [key]), rest, value);
  if (typeof key === "number") {
    const list = Array.isArray(data) ? data : [];
    return child === undefined ? list.toSpliced(key, 1) : list.toSpliced(key, 1, child);
  }
  const mapping = data && typeof data === "object" && !Array.isArray(data) ? data : {};
  const emptied = value === undefined && JSON.stringify(child) === "{}";
  if (child !== undefined && !emptied) return { ...mapping, [key]: child };
  return Object.fromEntries(Object.entries(mapping).filter(([other]) => other !== key));
}

export const startsWith = (path: Path, prefix: Path): boolean =>
  prefix.length <= path.length && prefix.every((key, index) => path[index] === key);
