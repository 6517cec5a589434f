package ironvow.bench;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/**
 * A geometric mean, whose 95% interval runs from {@code value / spread} to {@code value * spread}.
 * One sample gives no interval: its spread is NaN.
 */
record Estimate(double value, double spread) {
  /** From one positive figure a fork. */
  static Estimate of(double... samples) {
    if (samples.length == 0 || !Arrays.stream(samples).allMatch(sample -> sample > 0)) {
      throw new IllegalArgumentException("need positive samples: " + Arrays.toString(samples));
    }
    SummaryStatistics logs = new SummaryStatistics();
    Arrays.stream(samples).map(Math::log).forEach(logs::addValue);
    int count = samples.length;
    double t =
        count == 1 ? Double.NaN : new TDistribution(count - 1).inverseCumulativeProbability(0.975);
    double halfWidth = t * logs.getStandardDeviation() / Math.sqrt(count);
    return new Estimate(Math.exp(logs.getMean()), Math.exp(halfWidth));
  }

  /** Divides round by round, over the rounds that both ran, so that their common drift cancels. */
  static Estimate ratio(double[] subject, double[] baseline) {
    int rounds = Math.min(subject.length, baseline.length);
    return of(IntStream.range(0, rounds).mapToDouble(i -> subject[i] / baseline[i]).toArray());
  }

  double low() {
    return value / spread;
  }

  double high() {
    return value * spread;
  }

  /** Whether this is at most the target, and whether the interval leaves that open. */
  String verdict(double target) {
    boolean open = low() <= target && target < high();
    return (value <= target ? "met" : "missed") + (open ? ", within error" : "");
  }
}
