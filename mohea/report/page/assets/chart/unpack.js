// Columns of whole numbers, as packing.py packed them.

const BYTE_VALUES = 256;

async function inflate(base64) {
  const text = atob(base64);
  const deflated = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) deflated[index] = text.charCodeAt(index);
  const stream = new Blob([deflated]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** A column's bytes are stored by rank: first every number's lowest byte, then every number's next one. */
function readColumn(bytes, [offset, count, width, least]) {
  const numbers = new Float64Array(count).fill(least);
  for (let rank = 0; rank < width; rank++) {
    const placeValue = BYTE_VALUES ** rank;
    const first = offset + rank * count;
    for (let index = 0; index < count; index++) numbers[index] += bytes[first + index] * placeValue;
  }
  return numbers;
}

/** Inflate packed tables, and return the function that gives the columns of one of them, by name. */
export async function tableReader({ layouts, base64 }) {
  const bytes = await inflate(base64);
  return (table) => {
    const columns = Object.entries(layouts[table]).map(([name, layout]) => [name, readColumn(bytes, layout)]);
    return Object.fromEntries(columns);
  };
}

/** The columns of a table that was packed on its own. */
export async function unpackTable(packed) {
  const readTable = await tableReader(packed);
  return readTable(0);
}
