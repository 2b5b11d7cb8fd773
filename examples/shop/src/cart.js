import { Money } from './money.js';
import { Order } from './order.js';

const items = [];

export function addToCart(product) {
  items.push(product);
}

export function total() {
  return Money.format(new Order(items).cents);
}
