import { Money } from './money.js';

const items = [];

export function addToCart(product) {
  items.push(product);
}

export function total() {
  return Money.format(items.reduce((sum, { cents }) => sum + cents, 0));
}
