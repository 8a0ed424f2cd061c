package dev.rsrc.jmx.internal;

import dev.rsrc.internal.observe.Observers;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Passes occurrences on to the library's thread: the first at once, and from then on a round each
 * second, with one burst for each key. Every occurrence is counted in exactly one burst.
 *
 * <p>Rounds never overlap, so a sink that blocks holds one thread, and one burst for each key.
 */
final class Throttle<K> {
  private static final Duration PAUSE = Duration.ofSeconds(1);

  /** How many occurred, and the messages of the latest, oldest first. */
  record Burst(long count, List<Supplier<String>> latest) {}

  private final Map<K, Burst> pending = new ConcurrentHashMap<>();
  private final AtomicBoolean roundIsDue = new AtomicBoolean();
  private final BiConsumer<K, Burst> sink;

  Throttle(BiConsumer<K, Burst> sink) {
    this.sink = sink;
  }

  void add(K key, Supplier<String> message, int messagesKept) {
    pending.merge(
        key, new Burst(1, List.of(message)), (old, one) -> joined(old, one, messagesKept));
    wake();
  }

  private static Burst joined(Burst old, Burst one, int messagesKept) {
    List<Supplier<String>> latest =
        messagesKept == 1
            ? one.latest()
            : Stream.concat(old.latest().stream(), one.latest().stream())
                .skip(old.latest().size() < messagesKept ? 0 : 1)
                .toList();
    return new Burst(old.count() + 1, latest);
  }

  private void wake() {
    if (!roundIsDue.get() && roundIsDue.compareAndSet(false, true)) {
      Observers.later(Duration.ZERO, this::round);
    }
  }

  private void round() {
    List<K> keys = List.copyOf(pending.keySet());
    if (keys.isEmpty()) {
      roundIsDue.set(false);
      // One that was added just now saw the flag still set, and relies on us.
      if (!pending.isEmpty()) {
        wake();
      }
      return;
    }
    try {
      for (K key : keys) {
        sink.accept(key, Objects.requireNonNull(pending.remove(key)));
      }
    } finally {
      Observers.later(PAUSE, this::round);
    }
  }
}
