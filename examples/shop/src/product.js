import { GiftCard } from './gift-card.js';

export class Product {
  constructor({ name, cents }) {
    this.name = name;
    this.cents = cents;
  }

  static from(row) {
    return row.code ? new GiftCard(row) : new Product(row);
  }
}
