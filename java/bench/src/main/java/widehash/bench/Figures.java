package widehash.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs the benchmarks in turns, and prints their method and a table in Markdown. */
public final class Figures {
  private static final int ROUNDS = 3;
  private static final String METHOD =
      """
      `Key.hash64` beside XXH3 in hash4j 0.31, which is also plain Java. JMH times each in a new JVM with no flags, in turns, for
      three rounds. The words and the paths under /usr are 20,000 shuffled ones. hash4j reads a `String` as UTF-16, so in those
      rows it is given `getBytes(UTF_8)`.
      """;

  private Figures() {}

  public static void main(String[] arguments) throws IOException, RunnerException {
    String words;
    String paths;
    try (Stream<String> lines = Files.lines(Path.of("/usr/share/dict/american-english-insane"));
        Stream<Path> tree = Files.walk(Path.of("/usr"))) {
      words = Strings.sample(lines);
      paths = Strings.sample(tree.map(Path::toString));
    }
    System.out.printf("%s%n### Java %d%n%n", METHOD, Runtime.version().feature());
    System.out.println("| Input | ns | XXH3, ns | Speed |\n|---|---|---|---|");
    race("Words", "Bytes", words);
    race("Paths", "Bytes", paths);
    race("Words, as `String`s", "Text", words);
    race("512 B", "Bytes", "512");
    race("16 KiB", "Bytes", "16384");
  }

  private static void race(String name, String form, String input) throws RunnerException {
    double[] ours = new double[ROUNDS];
    double[] theirs = new double[ROUNDS];
    double[] ratios = new double[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      ours[round] = nanoseconds("our" + form, input);
      theirs[round] = nanoseconds("their" + form, input);
      ratios[round] = theirs[round] / ours[round];
    }
    System.out.printf(
        Locale.ROOT,
        "| %s | %.1f | %.1f | %.2f× |%n",
        name,
        median(ours),
        median(theirs),
        median(ratios));
  }

  private static double nanoseconds(String benchmark, String input) throws RunnerException {
    var options =
        new OptionsBuilder()
            .include(benchmark)
            .param("input", input)
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.NANOSECONDS)
            .forks(1)
            .warmupIterations(3)
            .warmupTime(TimeValue.milliseconds(200))
            .measurementIterations(5)
            .measurementTime(TimeValue.milliseconds(80))
            .verbosity(VerboseMode.SILENT)
            .shouldFailOnError(true);
    return new Runner(options.build())
        .runSingle()
        .getPrimaryResult()
        .getStatistics()
        .getPercentile(50);
  }

  private static double median(double[] values) {
    Arrays.sort(values);
    return values[values.length / 2];
  }
}
