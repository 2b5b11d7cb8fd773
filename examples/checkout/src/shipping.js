import { CURRENCY } from './cart.js';

export const shipping = { price: 5, currency: CURRENCY };
