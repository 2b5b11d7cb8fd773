export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

/** The point is the top left corner. */
export interface Rect extends Point, Size {}

/** Boxes in their places, inside a box of the given size. */
export interface Placement extends Size {
  places: Rect[];
}

/** The shape of a map that fills a wide window. */
export const ASPECT = 1.4;

export function centreOf({ x, y, width, height }: Rect): Point {
  return { x: x + width / 2, y: y + height / 2 };
}

export function boundsOf(rects: readonly Rect[]): Rect {
  const least = (axis: 'x' | 'y'): number => rects.reduce((low, rect) => Math.min(low, rect[axis]), Infinity);
  const [x, y] = [least('x'), least('y')];
  const width = largest(rects.map((rect) => rect.x + rect.width - x));
  return { x, y, width, height: largest(rects.map((rect) => rect.y + rect.height - y)) };
}

export function shifted<Moved extends Point>(point: Moved, by: Point): Moved {
  return { ...point, x: point.x + by.x, y: point.y + by.y };
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

export function largest(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, value), 0);
}

/** The width of the smallest window that holds it. */
export function extentOf({ width, height }: Size): number {
  return Math.max(width, height * ASPECT);
}
