import {
  binder,
  boundVariable,
  identifier,
  integer,
  isBinder,
  operation,
  type BinderStyle,
  type Formula,
} from './formula.js';
import { OPERATORS, isGeneric, type BinderName, type OperationName } from './operators.js';
import { BOOLEAN, INTEGER, PREDICATE, carrierType, pairType, setType, type Type } from './type.js';

/**
 * Formulas and types as plain data, for the cache and for other threads. Each line is a row: a tag and its fields with spaces
 * between; a field that is a part gives that part's row number. Equal parts share a row.
 */
export type FormulaTable = string;

export class TableWriter {
  private readonly rowNumbers = new Map<string, number>();
  private readonly written = new Map<Formula | Type, number>();

  get table(): FormulaTable {
    return [...this.rowNumbers.keys()].join('\n');
  }

  /** The row number of a formula or type, which is added if it is new. */
  add(value: Formula | Type): number {
    let number = this.written.get(value);
    if (number !== undefined) return number;
    const row = 'op' in value ? this.formulaRow(value) : this.typeRow(value);
    number = this.rowNumbers.get(row);
    if (number === undefined) this.rowNumbers.set(row, (number = this.rowNumbers.size));
    this.written.set(value, number);
    return number;
  }

  private typeRow(type: Type): string {
    if (type.kind === 'carrier') return `:carrier ${type.name}`;
    if (type.kind === 'set') return `:set ${this.add(type.element)}`;
    if (type.kind === 'pair') return `:pair ${this.add(type.left)} ${this.add(type.right)}`;
    return `:${type.kind}`;
  }

  private formulaRow(formula: Formula): string {
    if (formula.op === 'identifier') return `identifier ${this.add(formula.type)} ${formula.name}`;
    if (formula.op === 'bound') return `bound ${this.add(formula.type)} ${formula.index}`;
    if (formula.op === 'integer') return `integer ${formula.value}`;
    if (isGeneric(formula.op)) return `${formula.op} ${this.add(formula.type)}`;
    let row: string = formula.op;
    if (isBinder(formula)) {
      row += ` ${formula.style} ${formula.bindings.map(({ name, type }) => `${name},${this.add(type)}`).join(';')}`;
    }
    for (const arg of formula.args) row += ` ${this.add(arg)}`;
    return row;
  }
}

/** Builds the rows of a table as they are asked for, each once. */
export class TableReader {
  private readonly rows: readonly string[];
  private readonly built: (Formula | Type | undefined)[];

  constructor(table: FormulaTable) {
    this.rows = table.split('\n');
    this.built = new Array<undefined>(this.rows.length).fill(undefined);
  }

  get(number: number): Formula | Type {
    return (this.built[number] ??= this.build(this.rows[number]!.split(' ')));
  }

  formula(number: number): Formula {
    return this.get(number) as Formula;
  }

  private build([tag = '', ...fields]: string[]): Formula | Type {
    const [first = '', second = ''] = fields;
    const type = (field: string): Type => this.get(Number(field)) as Type;
    const formulas = (from: number): Formula[] => fields.slice(from).map((field) => this.formula(Number(field)));
    switch (tag) {
      case ':integer':
        return INTEGER;
      case ':boolean':
        return BOOLEAN;
      case ':predicate':
        return PREDICATE;
      case ':carrier':
        return carrierType(first);
      case ':set':
        return setType(type(first));
      case ':pair':
        return pairType(type(first), type(second));
      case 'identifier':
        return identifier(second, type(first));
      case 'bound':
        return boundVariable(Number(second), type(first));
      case 'integer':
        return integer(BigInt(first));
    }
    const op = tag as OperationName;
    if (isGeneric(op)) return operation(op, [], type(first));
    if (OPERATORS[op].notation !== 'binder') return operation(op, formulas(0));
    const bindings = second.split(';').map((field) => {
      const [name = '', number = ''] = field.split(',');
      return { name, type: type(number) };
    });
    return binder(tag as BinderName, bindings, formulas(2), first as BinderStyle);
  }
}
