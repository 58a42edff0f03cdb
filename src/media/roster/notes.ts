// What the operator is told of rows that are taken all the same.

const mostLinesNamed = 20;

export const lineList = (lines: number[]) =>
  `${lines.length > 1 ? 'lines' : 'line'} ${lines.slice(0, mostLinesNamed).join(', ')}` +
  (lines.length > mostLinesNamed ? ` and ${lines.length - mostLinesNamed} more` : '');

const oddities: [RegExp, string][] = [
  [/^[\p{Script=Latin}\p{Script=Cyrillic}\p{Script=Greek}\p{M}'’-]+$/u, 'is a single word, and may be half a name'],
  [/[<>*_@[\]]|&#?\w+;|^=/, 'holds markup or an address'],
];

/** Some people have one name only, so these are taken, and the operator is told. */
export const oddNames = (rows: { line: number; name: string }[]): string[] =>
  oddities.flatMap(([pattern, what]) => {
    const lines = rows.filter(({ name }) => pattern.test(name)).map(({ line }) => line);
    return lines.length ? [`The name ${what}: ${lineList(lines)}.`] : [];
  });
