import { Product } from './product.js';

export class GiftCard extends Product {}
