// Windows keeps some names for devices. It and macOS take names that differ only in case for the same.

const isDeviceName = (name: string): boolean => /^(?:con|prn|aux|nul|(?:com|lpt)[\d¹²³])$/i.test(name);

const folded = (name: string): string => name.normalize("NFC").toLowerCase();

/** A file name that is safe on those systems: `aux~1`, or `Sd~2` if `names` has `SD` before it. */
export function safeFileStem(name: string, names: readonly string[]): string {
  const place = names.filter((other) => folded(other) === folded(name)).indexOf(name);
  return place > 0 || isDeviceName(name) ? `${name}~${place + 1}` : name;
}
