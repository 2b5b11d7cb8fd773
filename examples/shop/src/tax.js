import { Order } from './order.js';

export const withTax = (cents) => Order.round(cents * 1.2);
