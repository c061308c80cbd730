/* global byId */
/* exported loadReport */

// Reads what report_page.cpp writes.

const SUBJECTS = {
  usage: {noun: 'site', heading: 'Site', measure: 'Usage', hasTypes: true},
  events: {noun: 'event', heading: 'Event', measure: 'PSI', hasTypes: true},
  introns: {noun: 'intron', heading: 'Intron', measure: 'Retention'},
  changes: {noun: 'change', heading: 'Change', hasTypes: true},
  isoforms: {noun: 'isoform', heading: 'Isoform', measure: 'Share'},
};
const NO_VALUE = 255;
const PLANES = 8;

function unpacked(id) {
  const text = atob(byId(id).textContent);
  byId(id).remove();
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const stream = new Response(bytes).body.pipeThrough(new DecompressionStream('deflate'));
  return new Response(stream);
}

const fromHundredths = (byte) => (byte === NO_VALUE ? NaN : byte / 100);

// The rows about sites, events or isoforms. A row is an index, and so is a sample's column.
class Table {
  constructor(facts, bytes, report) {
    Object.assign(this, facts, SUBJECTS[facts.subject]);
    this.size = this.ids.length;
    this.width = this.samples.length;
    this.bytes = bytes;
    this.wellCovered = report.wellCovered;
    this.genes = facts.genes.map(([id, name, rows]) => ({id, name, rows}));
    const columnOf = new Map(this.samples.map((name, column) => [name, column]));
    this.columns = report.samples.filter(({name}) => columnOf.has(name))
      .map((sample) => ({sample, column: columnOf.get(sample.name)}));
    for (const comparison of this.comparisons) {
      const [reference, test] = comparison.groups || ['reference', 'test'];
      comparison.sides =
        comparison.groups || (comparison.anyLevel ? ['Lowest', 'Highest'] : ['Reference', 'Test']);
      comparison.meaning = comparison.anyLevel ? 'highest group minus lowest' : `${test} minus ${reference}`;
      for (const field of ['reference', 'test', 'delta', 'low', 'high', 'p', 'q']) {
        comparison[field] = comparison[field].map((value) => (value === null ? NaN : value));
      }
    }
    this.summarise();
  }

  byte(plane, row, column) {
    return this.bytes[(plane * this.size + row) * this.width + column];
  }

  fragments(row, column) {
    return this.byte(4, row, column) + (this.byte(5, row, column) << 8) +
      (this.byte(6, row, column) << 16) + (this.byte(7, row, column) << 24);
  }

  estimate(row, column) {
    const flags = this.byte(3, row, column);
    const fragments = this.fragments(row, column);
    return {
      value: fromHundredths(this.byte(0, row, column)),
      low: fromHundredths(this.byte(1, row, column)),
      high: fromHundredths(this.byte(2, row, column)),
      flags: flags === 0 ? 'not in its table' : this.flagTexts[flags],
      fragments,
      solid: fragments >= this.wellCovered,
    };
  }

  gene(row) {
    return this.genes[this.geneOf[row]];
  }

  // From an id of the form contig:positions:strand:type, where the contig may hold colons. An
  // intron's has no type.
  place(row) {
    const parts = this.subject !== 'isoforms' &&
      /^(.*):(\d[\d,-]*):([-+.]):?([^:]*)$/.exec(this.ids[row]);
    if (!parts) return {label: this.ids[row], type: '', contig: '', first: NaN, last: NaN};
    const positions = parts[2].split(/[,-]/).map(Number);
    const first = positions[0];
    const last = positions[positions.length - 1];
    const label = `${parts[1]}:${positions.join('–')}`; // events may share their outer flanks
    return {label, contig: parts[1], first, last, strand: parts[3], type: parts[4]};
  }

  type(row) {
    const id = this.ids[row];
    return this.hasTypes ? id.slice(id.lastIndexOf(':') + 1) : '';
  }

  // Each row's mean and range over its well-covered samples, and its mean fragments over all.
  summarise() {
    this.mean = new Float64Array(this.size).fill(NaN);
    this.range = new Float64Array(this.size).fill(NaN);
    this.depth = new Float64Array(this.size);
    for (let row = 0; row < this.size; row++) {
      let [lowest, highest, sum, solid, depth] = [100, 0, 0, 0, 0];
      for (let column = 0; column < this.width; column++) {
        const value = this.byte(0, row, column);
        const fragments = this.fragments(row, column);
        depth += fragments;
        if (value === NO_VALUE || fragments < this.wellCovered) continue;
        lowest = Math.min(lowest, value);
        highest = Math.max(highest, value);
        sum += value;
        solid++;
      }
      this.depth[row] = Math.round(depth / this.width);
      if (solid === 0) continue;
      this.mean[row] = sum / solid / 100;
      this.range[row] = (highest - lowest) / 100;
    }
  }
}

async function loadReport() {
  const [report, measures] =
    await Promise.all([unpacked('facts').json(), unpacked('measures').arrayBuffer()]);
  report.groups = [...new Set(report.samples.map(({group}) => group))];
  for (const sample of report.samples) sample.style = report.groups.indexOf(sample.group);
  let offset = 0;
  const nextTable = (facts) => {
    const bytes = new Uint8Array(measures, offset, PLANES * facts.ids.length * facts.samples.length);
    offset += bytes.length;
    return new Table(facts, bytes, report);
  };
  report.tables = report.tables.map(nextTable);
  if (report.changes) report.changes.table = nextTable(report.changes.table);
  return report;
}
