/** The stretch of a horizontal axis that is in view. Places along it are shares, 0 at the left and 1 at the right. */
export class Scale {
  /**
   * @param {number} low
   * @param {number} high
   * @param {boolean} preferLog
   */
  constructor(low, high, preferLog) {
    this.low = low;
    this.high = high > low ? high : low + 1;
    this.preferLog = preferLog;
    // Over a narrow stretch a logarithmic axis looks linear and has too few round ticks.
    this.log = preferLog && low > 0 && high / low > 3;
  }

  /** @param {number} value */
  share(value) {
    return this.log
      ? Math.log(value / this.low) / Math.log(this.high / this.low)
      : (value - this.low) / (this.high - this.low);
  }

  /** @param {number} share */
  value(share) {
    return this.log ? this.low * (this.high / this.low) ** share : this.low + share * (this.high - this.low);
  }

  /**
   * The part of this scale between two values.
   * @param {number} low
   * @param {number} high
   */
  within(low, high) {
    return new Scale(Math.max(low, this.low), Math.min(high, this.high), this.preferLog);
  }

  /** Round ticks in each decade: the more decades there are, the fewer in each. */
  logTicks() {
    const ratio = this.high / this.low;
    const steps = ratio > 1e4 ? [1] : ratio > 20 ? [1, 2, 5] : [1, 1.5, 2, 3, 5, 7];
    const ticks = [];
    for (let power = Math.floor(Math.log10(this.low)); 10 ** power <= this.high; power++) {
      ticks.push(...steps.map(step => Number(`${step}e${power}`)));
    }
    return ticks.filter(tick => tick >= this.low && tick <= this.high);
  }
}

/**
 * The index of the value nearest to a target.
 * @param {number[]} rising
 * @param {number} target
 */
export function nearest(rising, target) {
  let [below, above] = [-1, rising.length - 1];
  while (above - below > 1) {
    const middle = (below + above) >> 1;
    if (rising[middle] < target) below = middle;
    else above = middle;
  }
  return above > 0 && target - rising[above - 1] < rising[above] - target ? above - 1 : above;
}
