/* global html, svg, whole, fixed, signed, probability, mark, newBadge */
/* exported columnsOf, sampleStrip */

const naturally = new Intl.Collator('en', {numeric: true}).compare;

// Turns an order of texts into numbers, and only when first asked: most columns are never sorted.
function textKey(size, textOf, indexOf = (row) => row) {
  let ranks = null;
  return (row) => {
    if (!ranks) {
      const texts = Array.from({length: size}, (unused, index) => textOf(index));
      const rankOf = new Map([...new Set(texts)].sort(naturally).map((text, rank) => [text, rank]));
      ranks = texts.map((text) => rankOf.get(text));
    }
    return ranks[indexOf(row)];
  };
}

function sampleStrip(table, row) {
  const x = (value) => 4 + 110 * value;
  return svg('svg', {'width': 118, 'height': 20, 'aria-hidden': true},
    svg('rect', {class: 'backdrop', x: x(0), width: 110, height: 20}),
    table.columns.map(({sample, column}, i) => {
      const {value, solid} = table.estimate(row, column);
      const y = 3 + 14 * (i + 0.5) / table.width;
      return !Number.isNaN(value) && mark(sample.style, [x(value), y], 2, solid);
    }));
}

// A column has a title, a class, a cell for a row, and a key if it sorts. `first` is the direction
// of the first click.
function numberColumn(title, values, format, kind, first = 'descending') {
  const key = (row) => values[row];
  return {title, kind: `number ${kind}`, key, first, cell: (row) => format(values[row])};
}

function columnsOf(table, comparison) {
  const measured = table.width > 0;
  return [
    {
      title: 'Gene', kind: 'gene', first: 'ascending',
      key: textKey(table.genes.length, (gene) => table.genes[gene].name, (row) => table.geneOf[row]),
      cell: (row) => html('button', {'type': 'button', 'aria-haspopup': 'dialog'}, table.gene(row).name),
    },
    {
      title: table.heading, kind: '', first: 'ascending',
      key: textKey(table.size, (row) => table.ids[row]),
      cell: (row) => [table.place(row).label, newBadge(table, row)],
    },
    table.hasTypes && {
      title: 'Type', kind: 'spare', first: 'ascending',
      key: textKey(table.size, (row) => table.type(row)),
      cell: (row) => table.type(row),
    },
    measured && {title: 'Samples, 0 to 1', kind: 'spare', cell: (row) => sampleStrip(table, row)},
    comparison ? [
      numberColumn(comparison.sides[0], comparison.reference, fixed, 'optional'),
      numberColumn(comparison.sides[1], comparison.test, fixed, 'optional'),
      numberColumn('Change', comparison.delta, signed, ''),
      numberColumn('p', comparison.p, probability, 'optional', 'ascending'),
      numberColumn('q', comparison.q, probability, '', 'ascending'),
    ] : [
      numberColumn('Mean', table.mean, fixed, ''),
      numberColumn('Range', table.range, fixed, ''),
    ],
    measured && numberColumn('Fragments', table.depth, whole, 'optional'),
  ].flat().filter(Boolean);
}
