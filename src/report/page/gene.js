/* global byId, html, svg, fill, whole, counted, fixed, signed, probability */
/* global keyOf, fillLegend, estimateMark */
/* exported openGene, newBadge, samplesTable */

const newBadge = (table, row) => table.isNew[row] === 1 && html('span', {class: 'new'}, 'new');

// From 5' to 3'; isoforms stay in the table's order.
function rowsOfGene(table, gene) {
  const rows = [];
  table.geneOf.forEach((owner, row) => {
    if (owner === gene) rows.push({row, ...table.place(row)});
  });
  const along = ({first, last, strand}) => (strand === '-' ? -last : first);
  return rows.sort((a, b) => along(a) - along(b) || a.row - b.row);
}

function acrossSamples(table, row) {
  const width = Math.min(480, Math.max(108, 9 * table.width + 22));
  const y = (value) => 62 - 56 * value;
  const pitch = (width - 22) / table.width;
  return svg('svg', {width, 'height': 68, 'viewBox': `0 0 ${width} 68`, 'aria-hidden': true},
    [0, 0.5, 1].map((value) => [
      svg('path', {class: 'grid', d: `M20,${y(value)}H${width}`}),
      svg('text', {'class': 'tick', 'x': 17, 'y': y(value) + 4, 'text-anchor': 'end'}, String(value)),
    ]),
    table.columns.map(({sample, column}, i) => estimateMark(sample, table.estimate(row, column),
      (value) => [22 + pitch * (i + 0.5), y(value)], Math.min(3, Math.max(1, pitch / 3)))));
}

function sampleRow(table, row, {sample, column}) {
  const estimate = table.estimate(row, column);
  const x = (value) => 4 + 100 * value;
  const flags = estimate.flags !== 'PASS' && estimate.flags.replace(/_/g, ' ').replace(/,/g, ', ');
  return html('tr', {},
    html('th', {scope: 'row'}, keyOf(sample.style), sample.name, flags && html('small', {}, flags)),
    html('td', {}, svg('svg', {'width': 108, 'height': 16, 'viewBox': '0 0 108 16', 'aria-hidden': true},
      svg('rect', {class: 'backdrop', x: x(0), width: 100, height: 16}),
      svg('path', {class: 'grid', d: `M${x(0)},0v16M${x(0.5)},0v16M${x(1)},0v16`}),
      estimateMark(sample, estimate, (value) => [x(value), 8], 3))),
    html('td', {class: 'number'}, fixed(estimate.value)),
    html('td', {class: 'number'},
      Number.isNaN(estimate.low) ? 'NA' : `${fixed(estimate.low)}–${fixed(estimate.high)}`),
    html('td', {class: 'number spare'}, whole(estimate.fragments)));
}

function comparisonLine(table, row, comparison) {
  const {name, reference, test, delta, low, high, p, q} = comparison;
  if (comparison.flags[row] === 0) return html('p', {class: 'note'}, `${name}: has no such row.`);
  const flags = table.flagTexts[comparison.flags[row]].replace(/_/g, ' ');
  if (Number.isNaN(p[row])) return html('p', {class: 'note'}, `${name}: not tested (${flags}).`);
  const [from, to] = [reference, test].map((means, side) =>
    fixed(means[row]) + (comparison.groups ? ` in ${comparison.groups[side]}` : ''));
  const unbroken = (text) => html('span', {class: 'number'}, text);
  return html('p', {}, `${name}: `,
    comparison.anyLevel ? `the groups span ${from} to ${to}, a range of ` : `${from} → ${to}, a change of `,
    html('b', {}, signed(delta[row])), ` (${signed(low[row])} to ${signed(high[row])}); `,
    unbroken(`p = ${probability(p[row])}`), ', ', unbroken(`q = ${probability(q[row])}`),
    flags === 'PASS' ? '.' : ` (${flags}).`);
}

function samplesTable(table, row, measure) {
  const head = (text, kind) => html('th', {scope: 'col', class: kind}, text);
  return [
    html('table', {},
      html('thead', {}, html('tr', {}, head('Sample', ''), head('0 to 1', ''), head(measure, 'number'),
        head('Interval', 'number'), head('Fragments', 'number spare'))),
      html('tbody', {}, table.columns.map((column) => sampleRow(table, row, column)))),
    html('p', {class: 'note'}, `A hollow mark rests on fewer than ${table.wellCovered} fragments.`),
  ];
}

function showChosen(table, row) {
  fill(byId('chosen'),
    html('h3', {}, table.ids[row], newBadge(table, row)),
    table.comparisons.map((comparison) => comparisonLine(table, row, comparison)),
    table.width > 0 && samplesTable(table, row, table.measure));
  for (const card of document.querySelectorAll('.tiles button')) {
    card.setAttribute('aria-pressed', card.dataset.row === String(row));
  }
}

function rowCard(table, {row, label, type}) {
  const card = html('button', {'type': 'button', 'data-row': row},
    html('b', {}, type), newBadge(table, row), html('small', {}, label),
    table.width > 0 && acrossSamples(table, row));
  card.addEventListener('click', () => {
    showChosen(table, row);
    byId('chosen').firstChild.scrollIntoView({block: 'nearest'});
  });
  return card;
}

// Whether the samples show a choice there, and not just 0, just 1, or nothing.
function hasChoice(table, row) {
  const values = table.columns.map(({column}) => table.estimate(row, column).value);
  return values.some((value) => value > 0) && values.some((value) => value < 1);
}

function openGene(report, table, row) {
  const gene = table.gene(row);
  const rows = rowsOfGene(table, table.geneOf[row]);
  fill(byId('gene-name'), gene.name, gene.id !== gene.name && html('span', {class: 'note'}, ` ${gene.id}`));
  fill(byId('gene-rows-title'), `The gene's ${counted(rows.length, table.noun)}`,
    table.subject !== 'isoforms' && ', from 5′ to 3′');
  fillLegend(byId('gene-groups'), report);
  const isPlain = (place) => table.width > 0 && place.row !== row && !hasChoice(table, place.row);
  const plain = rows.filter(isPlain);
  fill(byId('gene-rows'), rows.filter((place) => !isPlain(place)).map((place) => rowCard(table, place)));
  fill(byId('plain-rows'), plain.map((place) => rowCard(table, place)));
  fill(byId('plain-title'), `${whole(plain.length)} more, always 1, always 0 or without reads`);
  Object.assign(byId('plain'), {hidden: plain.length === 0, open: false});
  fill(byId('gene-left-out'), rows.length < gene.rows &&
    `This page leaves out ${whole(gene.rows - rows.length)} more; see the note under the table.`);
  showChosen(table, row);
  byId('gene').showModal();
  byId('gene').scrollTop = 0;
}

byId('close').addEventListener('click', () => byId('gene').close());
byId('gene').addEventListener('click', ({target}) => {
  if (target === byId('gene')) target.close(); // the backdrop
});
