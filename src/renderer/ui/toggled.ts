/** The ticked items, after one tick has changed. */
export const toggled = <Item>(items: Item[] = [], item: Item, on: boolean) =>
  on ? [...items, item] : items.filter((other) => other !== item);
