package dev.tenon.benchmarks;

/**
 * One line of the table.
 *
 * @param work what was done
 * @param peerName who else did it, or the limit that stands in for a peer
 * @param tenon what it cost Tenon
 * @param peer what it cost the peer, in the same unit
 * @param must the highest ratio that is acceptable, or NaN
 * @param aim the ratio that is hoped for, or NaN
 */
public record Row(
    String work, String peerName, Figure tenon, Figure peer, double must, double aim) {
  /** Returns a row that only reports a figure. */
  public static Row alone(String work, Figure tenon) {
    return new Row(work, "", tenon, Figure.NONE, Double.NaN, Double.NaN);
  }

  double ratio() {
    return tenon.value() / peer.value();
  }

  double ratioError() {
    return Math.hypot(tenon.error(), ratio() * peer.error()) / peer.value();
  }

  boolean isMissed() {
    return ratio() > must;
  }
}
