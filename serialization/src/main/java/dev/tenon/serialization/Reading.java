package dev.tenon.serialization;

import dev.tenon.kernel.Action;
import dev.tenon.kernel.BaseError;
import dev.tenon.kernel.FileFormatError;
import dev.tenon.kernel.Id;
import dev.tenon.kernel.ResultException;
import dev.tenon.serialization.internal.Fault;
import dev.tenon.serialization.internal.Index;
import dev.tenon.serialization.internal.Name;
import dev.tenon.serialization.internal.Restart;
import dev.tenon.serialization.internal.Source;
import dev.tenon.serialization.internal.Text;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The state of one pass over a document.
 *
 * <p>The first pass is optimistic, and tracks nothing that only an error would need. At the first
 * fault it starts again and diagnoses: it then goes on past each faulty value to find the others.
 */
final class Reading {
  /** The value has been passed over, and its faults are recorded. */
  static final class Reported extends RuntimeException {
    private static final long serialVersionUID = 1;

    Reported() {
      super(null, null, false, false);
    }
  }

  /** What a successful read gives. */
  record Outcome<V>(V value, Origin origin, List<FileFormatError> warnings, Set<Id> missing) {}

  final Source source;
  final Graph graph;
  final Findings findings = new Findings();
  final Origin origin = new Origin();

  /** Every described object so far. It is dropped unless some have unknown members. */
  final Roll described = new Roll();

  /** By the number of a binary shape, the class whose objects have just its members, in order. */
  final @Nullable ClassForm[] exactForms = new ClassForm[Source.EXACT_SHAPES];

  /** How many objects with unknown members have been read. */
  private int keptCount;

  private final int start;
  private final int startDepth;
  private final Set<Id> missing = new LinkedHashSet<>();
  private final List<Runnable> lastSteps = new ArrayList<>();
  private final boolean diagnosing;
  private boolean nextDiagnoses;
  private boolean nextIsTangled;
  private @Nullable ClassForms classes;
  private @Nullable Index index;
  private boolean passedOver;
  private int tolerance;

  private Reading(Source source, boolean diagnosing, boolean tangled) {
    this.source = source;
    this.start = source.position();
    this.startDepth = source.depth();
    this.diagnosing = diagnosing;
    this.nextDiagnoses = diagnosing;
    this.nextIsTangled = tangled;
    this.graph = new Graph(this, source, tangled);
  }

  /** Opens a document. Faults of the file as a whole are thrown as a {@link ResultException}. */
  static Source open(String file, Supplier<Source> opener) {
    try {
      return opener.get();
    } catch (Fault fault) {
      throw new ResultException(new FileFormatError(file, fault.problem()));
    }
  }

  /**
   * Reads the value that is next in {@code source}. References reach no further than that value.
   *
   * @param borrowed bytes that the caller may change afterwards
   * @throws ResultException with every fault
   */
  static <V> Outcome<V> run(
      String file, Source source, byte[] borrowed, Function<Reading, V> body) {
    Reading pass;
    try {
      pass = new Reading(source, false, false);
    } catch (Fault fault) {
      throw Findings.failure(file, source, fault);
    }
    while (true) {
      try {
        V value = body.apply(pass);
        pass.finish(borrowed);
        if (!pass.findings.hasFaults()) {
          return new Outcome<>(
              value, pass.origin, pass.findings.warnings(file, source), pass.missing);
        }
      } catch (Restart e) {
        pass = pass.again();
        continue;
      } catch (FaultyDescription e) {
        throw e;
      } catch (RuntimeException e) {
        if (!pass.diagnosing) {
          pass.nextDiagnoses = true;
          pass = pass.again();
          continue;
        }
        if (!(e instanceof Reported)) {
          Fault fault = faultOf(e, pass.start);
          pass.findings.add(Fault.fatal(fault.position(), fault.problem()));
        }
      } catch (StackOverflowError e) {
        throw new ResultException(
            new FileFormatError(file, "the values are nested too deeply for this thread's stack"));
      }
      throw pass.findings.failure(file, source);
    }
  }

  private Reading again() {
    source.rewind(start, startDepth);
    return new Reading(source, nextDiagnoses, nextIsTangled);
  }

  /** Reads what was put off, and checks what was passed over. */
  void catchUp() {
    graph.finish();
    if (passedOver) {
      origin.index = index();
    }
  }

  private void finish(byte[] borrowed) {
    catchUp();
    if (passedOver) {
      origin.source = source.detach(borrowed);
    }
    origin.slots = graph.slots;
    if (origin.kept.isEmpty()) {
      origin.renamed = Map.of();
    } else {
      origin.described = described;
    }
    if (!findings.hasFaults()) {
      lastSteps.forEach(Runnable::run);
    }
  }

  boolean isDiagnosing() {
    return diagnosing;
  }

  Restart restartTangled() {
    nextIsTangled = true;
    return new Restart();
  }

  /** Returns the fault for what a type's own code threw about the value at {@code position}. */
  static Fault faultOf(Exception thrown, int position) {
    if (thrown instanceof Fault fault) {
      return fault;
    }
    if (thrown instanceof InterruptedException) {
      Thread.currentThread().interrupt();
    }
    return Fault.inValue(position, Text.harmless(BaseError.from(thrown).message()));
  }

  /** Tells whether an exception is about one value only, and reading can go on after that. */
  static boolean isLocal(Exception thrown) {
    return !(thrown instanceof Restart
        || thrown instanceof Graph.Postponed
        || thrown instanceof FaultyDescription
        || (thrown instanceof Fault fault && fault.isFatal()));
  }

  /** Records a fault and returns, if this pass diagnoses. */
  void report(Fault fault) {
    if (tolerance > 0) {
      throw fault;
    }
    record(fault);
  }

  private void record(Fault fault) {
    if (!diagnosing) {
      nextDiagnoses = true;
      throw new Restart();
    }
    findings.add(fault);
  }

  /** Records what went wrong in the value at {@code position}, and goes on after that value. */
  void recover(RuntimeException thrown, int position, int depth) {
    if (!isLocal(thrown)) {
      throw thrown;
    }
    if (!(thrown instanceof Reported)) {
      report(faultOf(thrown, position));
    }
    source.seek(position, depth);
    source.skip();
  }

  /** Runs a read that may fail without being a fault, and tells whether it succeeded. */
  boolean tolerate(Runnable read) {
    Runnable forget = graph.checkpoint();
    int steps = lastSteps.size();
    tolerance++;
    try {
      read.run();
      return true;
    } catch (RuntimeException e) {
      if (!isLocal(e)) {
        throw e;
      }
      forget.run();
      lastSteps.subList(steps, lastSteps.size()).clear();
      return false;
    } finally {
      tolerance--;
    }
  }

  /** Returns the next key of an object, passing over the list of shared objects. */
  @Nullable String nextName() {
    String name = source.nextName();
    while (Name.SHARED.text().equals(name)) {
      passOver();
      source.skip();
      name = source.nextName();
    }
    return name;
  }

  /** Notes that a part of the document goes unread, so that it must be checked and kept. */
  void passOver() {
    passedOver = true;
  }

  Index index() {
    if (index == null) {
      int depth = source.depth();
      long back = source.jump(start);
      index = Index.of(source, this::record);
      source.comeBack(back, depth);
    }
    return index;
  }

  ClassForms classes() {
    if (classes == null) {
      classes = new ClassForms();
    }
    return classes;
  }

  /**
   * Returns what stands for the object at {@code position}, whose class or data type is missing.
   */
  Placeholder placeholder(String missingId, String kind, int position) {
    Id id = Id.of(missingId);
    passOver();
    missing.add(id);
    findings.warn(
        id,
        position,
        () ->
            "the %s %s %s; its data is kept"
                .formatted(kind, Text.printable(missingId), ClassForms.whyMissing(id)));
    return new Placeholder(id, origin, position);
  }

  void keep(Object object, Kept kept) {
    origin.kept.put(object, kept);
    keptCount++;
  }

  /** Returns what to give to {@link #endObject} when the object that begins now is complete. */
  int beginObject() {
    return keptCount;
  }

  boolean hasKeptSince(int begun) {
    return keptCount != begun;
  }

  void endObject(int begun, Object object, int position) {
    if (hasKeptSince(begun)) {
      origin.sites.put(object, position);
    }
  }

  void keepBases(Object object, List<Kept.Entry> bases) {

    origin.keptBases.put(object, bases);
  }

  /** Runs {@code step} once the whole document has been read without a fault. */
  void atTheEnd(int position, Action step) {
    lastSteps.add(
        () -> {
          try {
            step.run();
          } catch (Exception e) {
            findings.add(faultOf(e, position));
          }
        });
  }
}
