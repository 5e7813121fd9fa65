package dev.tenon.kernel.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class ValuesTest {
  private static final Vector X = new Vector(1, 0, 0);
  private static final Vector Y = new Vector(0, 1, 0);
  private static final Vector Z = new Vector(0, 0, 1);

  private static void assertNear(Vector actual, Vector expected) {
    assertThat(actual.minus(expected).length()).isLessThan(1e-12);
  }

  @Test
  void vectorsAreRightHanded() {
    assertNear(X.cross(Y), Z);
    assertNear(new Vector(3, 4, 0).normalized(), new Vector(0.6, 0.8, 0));
    assertThat(Vector.ZERO.normalized()).isEqualTo(Vector.ZERO);
  }

  @Test
  void matricesApplyTheRightFactorFirst() {
    Matrix turnThenMove = Matrix.translation(Z).times(Matrix.rotation(Z, Math.PI / 2));
    assertNear(turnThenMove.transformPoint(X), new Vector(0, 1, 1));
    assertNear(turnThenMove.transformDirection(X), Y);
  }

  @Test
  void anInverseUndoesItsMatrix() {
    Matrix matrix =
        Matrix.translation(new Vector(1, 2, 3))
            .times(Matrix.rotation(new Vector(1, 1, 0), 0.7))
            .times(Matrix.scaling(new Vector(2, 3, -4)));
    Vector point = new Vector(5, -6, 7);
    assertNear(matrix.inverse().orThrow().transformPoint(matrix.transformPoint(point)), point);
    assertThat(Matrix.scaling(X).inverse().isOk()).isFalse();
  }

  @Test
  void coloursAddFilterAndBlend() {
    Color orange = new Color(1, 0.5, 0, 0.5);
    assertThat(orange.plus(orange).times(0.5)).isEqualTo(orange);
    assertThat(orange.times(orange)).isEqualTo(new Color(1, 0.25, 0, 0.5));
    assertThat(orange.mix(Color.WHITE, 0.5)).isEqualTo(new Color(1, 0.75, 0.5, 0.75));
  }

  @Test
  void timesAreExactFractions() {
    TimeValue frame = new TimeValue(1, 30);
    assertThat(frame.plus(frame).plus(frame)).isEqualTo(TimeValue.of(Duration.ofMillis(100)));
    assertThat(TimeValue.ZERO.minus(frame).frame(24)).isEqualTo(-1);
    assertThat(new TimeValue(-3, 2).toDuration()).isEqualTo(Duration.ofMillis(-1500));
    assertThat(TimeValue.of(Duration.ofMillis(-1500)).seconds()).isEqualTo(-1.5);
    assertThat(frame).isLessThan(new TimeValue(1, 24));
    assertThatThrownBy(() -> new TimeValue(Long.MAX_VALUE, 1).plus(frame))
        .isInstanceOf(ArithmeticException.class);
    assertThatThrownBy(() -> new TimeValue(1, 0)).isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void theIdentityIsItsOwnInverseAndAnOverflowIsNone() {
    assertThat(Matrix.IDENTITY.inverse().orThrow()).isEqualTo(Matrix.IDENTITY);
    assertThat(Matrix.scaling(new Vector(1e120, 1e120, 1e120)).inverse().isOk()).isFalse();
  }
}
