package dev.tenon.serialization;

import static dev.tenon.serialization.Trips.KIND;
import static dev.tenon.serialization.Trips.json;
import static dev.tenon.serialization.Trips.read;
import static dev.tenon.serialization.Trips.trip;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.kernel.Registration;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Several threads share types, documents and files. */
class ThreadsTest {
  private static final int THREADS = 4;

  private static void together(IoHook<Integer> work) throws Exception {
    CyclicBarrier start = new CyclicBarrier(THREADS);
    List<Callable<Integer>> tasks = new ArrayList<>();
    for (int i = 0; i < THREADS; i++) {
      int thread = i;
      tasks.add(
          () -> {
            start.await();
            work.run(thread);
            return thread;
          });
    }
    ExecutorService pool = Executors.newFixedThreadPool(THREADS);
    try {
      for (Future<Integer> done : pool.invokeAll(tasks)) {
        done.get();
      }
    } finally {
      pool.shutdown();
    }
  }

  record Box<T>(T value) {}

  /** Used nowhere else, so that the threads race to describe it and to generate its code. */
  record Fresh(String name, Box<Integer> box, Shapes.Shape shape) {}

  @Test
  void oneTypeIsFirstUsedByAllAtOnce() throws Exception {
    Registration classes = Shapes.registerAll();
    try (classes) {
      together(
          thread -> {
            for (Format format : Format.values()) {
              List<Fresh> all =
                  IntStream.range(0, 400)
                      .mapToObj(
                          i -> new Fresh("t" + thread, new Box<>(i), Shapes.circle(thread + i)))
                      .toList();
              assertThat(trip(format, ValueType.of(Fresh.class).list(), all))
                  .map(fresh -> List.of(fresh.name, fresh.box, fresh.shape.area()))
                  .isEqualTo(
                      all.stream().map(f -> List.of(f.name, f.box, f.shape.area())).toList());
            }
          });
    }
  }

  record Take(int number, Link link, Shapes.Shape shape) {}

  @Test
  void oneDocumentWithUnknownDataIsWrittenAndEditedByAllAtOnce() throws Exception {
    String stored =
        "{'number':%d,'x':{'@id':1,'value':5,'back':null,'y':[1.5]},'link':{'@ref':1},"
            + "'shape':{'@class':'gone','to':{'@ref':1}},'@shared':[{'@id':8,'spare':true}]}";
    Document<Take> document = read(stored.formatted(0), Take.class);
    Take take = document.content();
    together(
        thread -> {
          for (int i = 0; i < 100; i++) {
            Format format = List.of(Format.values()).get((thread + i) % 4);
            assertThat(Trips.contentOf(document.toBytes(format).orThrow()))
                .isEqualTo(stored.formatted(0));
            assertThat(json(document.withContent(new Take(thread, take.link, take.shape))))
                .isEqualTo(stored.formatted(thread));
          }
        });
  }

  @Test
  void aFileThatAllSaveAndReadIsAlwaysWhole(@TempDir Path folder) throws Exception {
    Path file = folder.resolve("a.tnb");
    together(
        thread -> {
          int[] content = new int[20_000 + thread];
          Arrays.fill(content, thread);
          for (int i = 0; i < 5; i++) {
            Documents.write(file, KIND, content).orThrow();
            int[] back = Documents.read(file, KIND, int[].class).orThrow().content();
            assertThat(Arrays.stream(back).distinct()).containsExactly(back.length - 20_000);
          }
        });
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files).containsExactly(file);
    }
  }
}
