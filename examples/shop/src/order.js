import { withTax } from './tax.js';

export class Order {
  constructor(items) {
    this.items = items;
  }

  static round(cents) {
    return Math.round(cents / 5) * 5;
  }

  get cents() {
    return withTax(this.items.reduce((sum, { cents }) => sum + cents, 0));
  }
}
