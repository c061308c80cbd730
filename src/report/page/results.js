/* global byId, html, fill, whole, counted, fixed, onResize, saveTable, pageOf */
/* global matchingRows, sortedRows, absentGenes, columnsOf, showVolcano, openGene */
/* exported showResults, fillSelect */

const PAGE_ROWS = 20;

function fillSelect(id, options) {
  fill(byId(id), options.map(([value, text]) => html('option', {value}, text)));
  byId(`${id}-choice`).hidden = options.length < 2;
}

function leftOutText({size, total, noun, leftOut, wellCovered}, significantQ) {
  const sorts = [
    [leftOut.withoutValue, 'without a value in any sample'],
    [leftOut.thinlyCovered, `with fewer than ${wellCovered} fragments in every sample`],
    [leftOut.steady, `whose well-covered samples differ by ${fixed(leftOut.steadyRange)} at most`],
    [leftOut.notSignificant, 'with the largest q'],
    [leftOut.significant, `that do have q < ${significantQ}, though a larger one than those kept`],
  ].filter(([count]) => count > 0).map(([count, sort]) => `${whole(count)} ${sort}`);
  return `To stay small, this page holds ${whole(size)} of ${counted(total, noun)}. It leaves out ` +
    `${sorts.join('; ')}. They are in the tables, and mcsplicer report --max-rows ${total} keeps all.`;
}

function absentText(genes, noun) {
  const names = genes.slice(0, 3).map(({name}) => name).join(', ');
  return names && ` This page leaves out all ${noun}s of ${names}${genes.length > 3 ? ' and others' : ''}.`;
}

function columnHelp(table, comparison) {
  return [
    comparison ?
      `Change is ${comparison.meaning}, and q is the false discovery rate. ` :
      `Mean and range are over the samples with at least ${table.wellCovered} fragments. `,
    table.width > 0 && 'Fragments is the mean for a sample. ',
    'Click a row, or press Enter on its gene, to see the whole gene.',
  ];
}

// The volcano plot and the table of rows, with what the reader has chosen in them.
class Results {
  constructor(report) {
    this.report = report;
    fillSelect('table', report.tables.map(({heading}, index) => [index, `${heading}s`]));
    byId('table').addEventListener('change', () => this.chooseTable());
    byId('comparison').addEventListener('change', () => this.chooseComparison());
    byId('filters').addEventListener('input', () => this.filter());
    byId('filters').addEventListener('submit', (event) => event.preventDefault());
    byId('previous').addEventListener('click', () => this.turnTo(this.page - 1));
    byId('next').addEventListener('click', () => this.turnTo(this.page + 1));
    byId('save').addEventListener('click', () => this.save());
  }

  // The rows that pass the filters, with the values as the page has them.
  save() {
    const {table, comparison} = this;
    const fields = comparison ? Object.entries({
      mean_reference: 'reference', mean_test: 'test', delta: 'delta', p_value: 'p', q_value: 'q',
    }) : [];
    const groups = (comparison && comparison.groups) || [];
    const cell = (value) => (Number.isNaN(value) ? 'NA' : value);
    saveTable(`${table.subject}.shown.tsv`, [
      ['id', 'gene_id', 'gene_name', ...fields.map(([name]) => name),
        ...['reference', 'test'].slice(0, groups.length), ...table.columns.map(({sample}) => sample.name)],
      ...this.rows.map((row) => [table.ids[row], table.gene(row).id, table.gene(row).name,
        ...fields.map(([, field]) => cell(comparison[field][row])), ...groups,
        ...table.columns.map(({column}) => cell(table.estimate(row, column).value))]),
    ]);
  }

  chooseTable() {
    const table = this.table = this.report.tables[byId('table').value];
    const types = new Set(table.ids.map((id, row) => table.type(row)));
    types.delete('');
    fillSelect('type', [['', 'all'], ...[...types].sort().map((type) => [type, type])]);
    fillSelect('comparison', table.comparisons.map(({name}, index) => [index, name]));
    byId('new-choice').hidden = !table.isNew.includes(1);
    byId('fragments-choice').hidden = table.width === 0;
    byId('left-out').hidden = table.size === table.total;
    fill(byId('left-out'), leftOutText(table, this.report.significantQ));
    this.chooseComparison();
  }

  chooseComparison() {
    const comparison = this.comparison = this.table.comparisons[byId('comparison').value];
    byId('q-choice').hidden = !comparison;
    fill(byId('change-label'), comparison ? 'Change at least ±' : 'Range at least');
    fill(byId('column-help'), columnHelp(this.table, comparison));
    this.columns = columnsOf(this.table, comparison);
    fill(byId('row-heads'), html('tr', {}, this.columns.map((column) => this.heading(column))));
    this.drawVolcano();
    const opening = comparison ? 'p' : this.table.width > 1 ? 'Range' : 'Fragments';
    this.sortBy(this.columns.find(({title}) => title === opening) || this.columns[0]);
  }

  drawVolcano() {
    showVolcano(this.report, this.table, this.comparison, (row) => this.open(row));
  }

  open(row) {
    openGene(this.report, this.table, row);
  }

  heading(column) {
    const button = column.key && html('button', {type: 'button'}, column.title);
    if (button) button.addEventListener('click', () => this.sortBy(column));
    column.heading = html('th', {scope: 'col', class: column.kind}, button || column.title);
    return column.heading;
  }

  sortBy(column) {
    const reversed = {ascending: 'descending', descending: 'ascending'};
    const direction = reversed[column.heading.getAttribute('aria-sort')] || column.first;
    for (const {heading} of this.columns) heading.removeAttribute('aria-sort');
    column.heading.setAttribute('aria-sort', direction);
    this.order = sortedRows([...this.table.ids.keys()], column.key, direction === 'descending');
    this.filter();
  }

  filter() {
    this.rows = matchingRows(this.table, this.comparison, this.order);
    this.absent = absentGenes(this.table);
    this.turnTo(0);
  }

  turnTo(page) {
    const shown = pageOf(this.rows, page, PAGE_ROWS, 'previous', 'next');
    if (!shown) return;
    this.page = page;
    const first = page * PAGE_ROWS;
    fill(byId('row-body'), shown.map((row) => this.line(row)));
    const {noun} = this.table;
    const count = shown.length === 0 ? `No ${noun} matches.` :
      `${whole(first + 1)}–${whole(first + shown.length)} of ${counted(this.rows.length, noun)}.`;
    fill(byId('matches'), count, absentText(this.absent, noun));
  }

  line(row) {
    const line = html('tr', {}, this.columns.map(({kind, cell}) => html('td', {class: kind}, cell(row))));
    line.addEventListener('click', () => this.open(row));
    return line;
  }
}

function showResults(report) {
  const results = new Results(report);
  results.chooseTable();
  onResize(() => results.drawVolcano());
}
