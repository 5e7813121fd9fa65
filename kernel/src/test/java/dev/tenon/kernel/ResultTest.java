package dev.tenon.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;

class ResultTest {
  private final BaseError late = new TimeoutError("late");
  private final Result<Integer> failed = Result.fail(late);

  @Test
  void orThrowInsideAttemptReturnsTheVeryError() {
    assertThat(Result.attempt(() -> failed.orThrow() + 1).error()).isSameAs(late);
  }

  @Test
  void attemptFailsWhenItsBodyReturnsAFailure() {
    assertThat(Result.attempt(() -> failed).error()).isSameAs(late);
  }

  @Test
  void attemptKeepsTheThreadInterrupted() {
    Result<Void> result =
        Result.attempt(
            () -> {
              Thread.currentThread().interrupt();
              new CountDownLatch(1).await();
            });
    assertThat(Thread.interrupted()).isTrue();
    assertThat(result.error()).isInstanceOf(CancelledError.class);
  }

  @Test
  void mapAndFlatMapActOnSuccessOnly() {
    assertThat(Result.ok(2).map(n -> n * 3)).isEqualTo(Result.ok(6));
    assertThat(Result.ok(2).flatMap(n -> failed).error()).isSameAs(late);
    assertThat(failed.map(n -> n * 3).error()).isSameAs(late);
    assertThat(failed.flatMap(Result::ok).error()).isSameAs(late);
    assertThat(Result.ok(0).map(n -> 1 / n).error().message())
        .isEqualTo("java.lang.ArithmeticException: / by zero");
  }

  @Test
  void recoverHandlesOnlyTheNamedKind() {
    assertThat(failed.recover(TimeoutError.class, e -> Result.ok(7))).isEqualTo(Result.ok(7));
    assertThat(failed.recover(IoError.class, e -> Result.ok(7))).isSameAs(failed);
    assertThat(failed.recover(e -> Result.ok(8))).isEqualTo(Result.ok(8));
    assertThat(Result.ok(1).recover(e -> Result.ok(8))).isEqualTo(Result.ok(1));
  }

  @Test
  void contextKeepsTheTypeAndTheFields() {
    BaseError error = Result.fail(new ErrnoError(2, "open")).withContext("loading").error();
    assertThat(error.message()).isEqualTo("loading: open (errno 2)");
    assertThat(((ErrnoError) error).code()).isEqualTo(2);
  }

  @Test
  void allCollectsEveryValueOrEveryError() {
    assertThat(Result.all(List.of(Result.ok(1), Result.ok(2))).orThrow()).containsExactly(1, 2);
    BaseError other = new IoError("gone");
    BaseError all = Result.all(List.of(failed, Result.ok(2), Result.<Integer>fail(other))).error();
    assertThat((Iterable<BaseError>) (AggregatedError) all).containsExactly(late, other);
    assertThat(all.message()).isEqualTo("2 errors: late; gone");
  }

  @Test
  void bridgesToOptionalAndExceptions() {
    assertThat(Result.ok("a").toOptional()).contains("a");
    assertThat(failed.toOptional()).isEmpty();
    assertThat(failed.orElse(4)).isEqualTo(4);
    assertThat(Result.from(Optional.empty(), () -> late).error()).isSameAs(late);
    assertThat(Result.from(Optional.of(1), () -> late)).isEqualTo(Result.ok(1));
    assertThatThrownBy(() -> failed.orThrow(e -> new IOException(e.message())))
        .isInstanceOf(IOException.class)
        .hasMessage("late");
  }

  @Test
  void askingASuccessForItsErrorIsMisuse() {
    assertThatThrownBy(() -> Result.ok().error()).isInstanceOf(IllegalStateException.class);
  }
}
