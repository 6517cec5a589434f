package ironvow.bench;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Writes numbers for people: three significant digits, and a unit that suits them. */
final class Figures {
  private static final MathContext DIGITS = new MathContext(3);

  private Figures() {}

  static String number(double value) {
    BigDecimal rounded = BigDecimal.valueOf(value).round(DIGITS).stripTrailingZeros();
    return String.format(Locale.ROOT, "%,." + Math.max(0, rounded.scale()) + "f", rounded);
  }

  static String time(double nanos) {
    if (nanos < 1e3) {
      return number(nanos) + " ns";
    }
    return nanos < 1e6 ? number(nanos / 1e3) + " µs" : number(nanos / 1e6) + " ms";
  }

  /** The wider side of the interval, rounded up; nothing when there is no interval. */
  static String error(Estimate estimate) {
    double percent = 100 * (estimate.spread() - 1);
    return Double.isNaN(percent) ? "" : " ±" + (long) Math.ceil(percent) + "%";
  }

  static String ratio(Estimate estimate) {
    return number(estimate.value()) + error(estimate);
  }
}
