/* global byId */
/* exported matchingRows, sortedRows, absentGenes, searchTest */

const withoutChr = (contig) => contig.toLowerCase().replace(/^chr/, '');

function geneMatches({id, name}, query) {
  return name.toLowerCase().includes(query) || id.toLowerCase().includes(query);
}

// A stretch of the genome, or else text within a gene's name, its id or the row's id.
function searchTest(table, query) {
  const region = /^(.+):([\d,]+)[-–]([\d,]+)$/.exec(query);
  if (region) {
    const contig = withoutChr(region[1]);
    const [from, to] = region.slice(2).map((text) => Number(text.replace(/,/g, '')));
    return (row) => {
      const place = table.place(row);
      return place.first <= to && from <= place.last && withoutChr(place.contig) === contig;
    };
  }
  const genes = table.genes.map((gene) => geneMatches(gene, query));
  return (row) => genes[table.geneOf[row]] || table.ids[row].toLowerCase().includes(query);
}

const typedQuery = () => byId('search').value.trim().toLowerCase();

// The rows that pass every filter that is on show and filled in.
function matchingRows(table, comparison, rows) {
  const tests = [];
  const limit = (id, passes) => {
    const value = byId(id).valueAsNumber;
    if (!Number.isNaN(value) && !byId(id).parentNode.hidden) tests.push((row) => passes(row, value));
  };
  limit('min-change', (row, least) =>
    (comparison ? Math.abs(comparison.delta[row]) : table.range[row]) >= least);
  limit('max-q', (row, most) => comparison.q[row] <= most);
  limit('min-fragments', (row, least) => table.depth[row] >= least);
  if (byId('only-new').checked && !byId('new-choice').hidden) tests.push((row) => table.isNew[row]);
  const type = byId('type').value;
  if (type) tests.push((row) => table.type(row) === type);
  if (typedQuery()) tests.push(searchTest(table, typedQuery()));
  return rows.filter((row) => tests.every((test) => test(row)));
}

// The genes that the search names, but whose rows the page leaves out altogether.
function absentGenes(table) {
  const query = typedQuery();
  if (!query || table.size === table.total) return [];
  const held = new Set(table.geneOf);
  return table.genes.filter((gene, index) => !held.has(index) && geneMatches(gene, query));
}

// `key` gives a number for a row. Rows without one go last either way; ties keep the table's order.
function sortedRows(rows, key, descending) {
  const keyed = rows.map((row) => {
    const value = key(row);
    return {row, value: Number.isNaN(value) ? Number.MAX_VALUE : value * (descending ? -1 : 1)};
  });
  return keyed.sort((a, b) => a.value - b.value).map(({row}) => row);
}
