package dev.tenon.kernel;

import static java.util.stream.Collectors.joining;

import java.util.Iterator;
import java.util.List;

/** Several errors as one, in the order given. Iterate over it to get each. */
public final class AggregatedError extends BaseError implements Iterable<BaseError> {
  static final String TYPE = "dev.tenon.error.aggregated";
  private static final int QUOTED = 5;

  /**
   * Creates the error with a headline that counts the errors.
   *
   * @throws IllegalArgumentException if there are none
   */
  public AggregatedError(List<? extends BaseError> errors) {
    this(errors.size() + (errors.size() == 1 ? " error" : " errors"), errors);
  }

  /**
   * Creates the error with a headline that says what failed as a whole.
   *
   * @throws IllegalArgumentException if there are no errors
   */
  public AggregatedError(String headline, List<? extends BaseError> errors) {
    this(ErrorDetails.here(Id.of(TYPE), headline).withNested(errors));
  }

  AggregatedError(ErrorDetails details) {
    super(details);
    if (details.nested().isEmpty()) {
      throw new IllegalArgumentException("an AggregatedError needs at least one error");
    }
  }

  /** Returns the number of errors directly in this one. */
  public int size() {
    return nested().size();
  }

  @Override
  public Iterator<BaseError> iterator() {
    return nested().iterator();
  }

  @Override
  public String message() {
    String rest = size() > QUOTED ? "; and " + (size() - QUOTED) + " more" : "";
    return nested().stream()
        .limit(QUOTED)
        .map(BaseError::message)
        .collect(joining("; ", headline() + ": ", rest));
  }
}
