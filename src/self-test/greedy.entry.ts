// Takes memory until its limit ends it. It stops by itself at 512 MiB, should the limit not hold.
const hoard: number[][] = [];
while (hoard.length < 4096) hoard.push(new Array<number>(16_384).fill(0.5));
