package ironvow.bench;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One row's samples, a list for each subject in the order of the rounds. */
final class Results {
  final Row row;
  private final Map<Subject, List<Sample>> samples = new EnumMap<>(Subject.class);

  /** One fork's two figures; {@link Row.Kind} says what they are. */
  record Sample(double figure, double detail) {}

  Results(Row row) {
    this.row = row;
  }

  void add(Subject subject, Sample sample) {
    samples.computeIfAbsent(subject, key -> new ArrayList<>()).add(sample);
  }

  boolean has(Subject subject) {
    return samples.containsKey(subject);
  }

  double[] figures(Subject subject) {
    return samples.get(subject).stream().mapToDouble(Sample::figure).toArray();
  }

  /** A plain mean, since a detail may be zero. */
  double detail(Subject subject) {
    return samples.get(subject).stream().mapToDouble(Sample::detail).average().orElseThrow();
  }

  /** The subject's figure over the official JAR's, if both ran. */
  Optional<Estimate> ratio(Subject subject) {
    return has(subject) && has(Subject.OFFICIAL)
        ? Optional.of(Estimate.ratio(figures(subject), figures(Subject.OFFICIAL)))
        : Optional.empty();
  }
}
