/**
 * Replaces IDs wherever they occur below `root`: in values, in keys and inside strings. Objects and Maps are changed in
 * place. Each array is copied, which invalidates its index from `createIndexedLookup`.
 */
export function replaceIds(root: object, replacements: Map<string, string>): void {
  const seen = new Set<object>();
  const inText = (text: string) => text.replace(/\d{17,}/g, (id) => replacements.get(id) ?? id);

  function visit(value: unknown): unknown {
    if (typeof value === 'string') return inText(value);
    if (Array.isArray(value)) return value.map(visit);
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value) || seen.has(value)) return value;
    seen.add(value);
    if (value instanceof Map) {
      const entries = [...value];
      value.clear();
      for (const [key, item] of entries) value.set(visit(key), visit(item));
    }
    for (const [key, item] of Object.entries(value)) {
      if (inText(key) !== key) Reflect.deleteProperty(value, key);
      Reflect.set(value, inText(key), visit(item));
    }
    return value;
  }

  if (replacements.size > 0) visit(root);
}
