import { shipping } from './shipping.js';

export const CURRENCY = 'EUR';

export function total(prices) {
  return `${prices.reduce((sum, price) => sum + price, shipping.price)} ${CURRENCY}`;
}
