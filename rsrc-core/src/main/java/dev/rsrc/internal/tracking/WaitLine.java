package dev.rsrc.internal.tracking;

import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The requests that wait, oldest first. Whoever makes room grants it to them under the pool lock,
 * so a woken thread never has to compete and no wake-up can be lost.
 *
 * <p>A small request may pass a large one that does not fit yet, but only so often. One that is
 * held up by the limit of a child region competes with no one outside, and waits aside.
 */
final class WaitLine {
  private static final int MAX_OVERTAKEN = 64;
  private static final int LOOK_AHEAD = 8;
  private static final int LONG_LINE = 1024;

  private Set<Request> waiting = new LinkedHashSet<>();
  private boolean wasLong;
  private final Map<TrackedPool<?>, Set<Request>> aside = new LinkedHashMap<>();

  int size() {
    int size = waiting.size();
    return aside.isEmpty() ? size : size + aside.values().stream().mapToInt(Set::size).sum();
  }

  long count(Predicate<Request> test) {
    return Stream.concat(Stream.of(waiting), aside.values().stream())
        .flatMap(Collection::stream)
        .filter(test)
        .count();
  }

  boolean isEmpty() {
    return waiting.isEmpty() && aside.isEmpty();
  }

  boolean needsServing() {
    return !isEmpty() || wasLong;
  }

  void join(Request request) {
    request.answer = null;
    waiting.add(request);
    wasLong |= waiting.size() > LONG_LINE;
  }

  void leave(Request request) {
    Set<Request> others = waiting.remove(request) ? null : aside.get(request.pool);
    if (others != null && others.remove(request) && others.isEmpty()) {
      aside.remove(request.pool);
    }
  }

  /** Whether a newcomer that is willing to wait may try its luck first. */
  boolean mayBeOvertaken() {
    return waiting.isEmpty() || waiting.iterator().next().overtaken < MAX_OVERTAKEN;
  }

  void noteOvertaken() {
    if (!waiting.isEmpty()) {
      waiting.iterator().next().overtaken++;
    }
  }

  /** Wakes each request for which the function has an answer. */
  void serve(Function<Request, @Nullable Outcome> answers) {
    if (waiting.isEmpty() && wasLong) {
      // A set never gives its table back.
      waiting = new LinkedHashSet<>();
      wasLong = false;
    }
    if (!aside.isEmpty()) {
      aside.values().forEach(requests -> serveAside(requests, answers));
      aside.values().removeIf(Set::isEmpty);
    }
    int passed = 0;
    for (Iterator<Request> line = waiting.iterator(); line.hasNext(); ) {
      Request request = line.next();
      Outcome answer = answers.apply(request);
      if (answer != null) {
        line.remove();
        wake(request, answer);
        if (passed > 0) {
          noteOvertaken();
        }
      } else if (request.isAtChildsLimit) {
        aside.computeIfAbsent(request.pool, pool -> new LinkedHashSet<>()).add(request);
        line.remove();
      } else {
        passed++;
      }
      if (passed == LOOK_AHEAD || (passed > 0 && !mayBeOvertaken())) {
        return;
      }
    }
  }

  /** Wakes each request that the pool, or the region that it asked, no longer takes. */
  void dismissClosed() {
    dismissClosed(waiting);
    if (!aside.isEmpty()) {
      aside.values().forEach(WaitLine::dismissClosed);
      aside.values().removeIf(Set::isEmpty);
    }
  }

  private static void dismissClosed(Set<Request> requests) {
    for (Iterator<Request> line = requests.iterator(); line.hasNext(); ) {
      Request request = line.next();
      if (request.pool.isClosed()) {
        line.remove();
        wake(request, Outcome.Signal.CLOSED);
      }
    }
  }

  private void serveAside(Set<Request> requests, Function<Request, @Nullable Outcome> answers) {
    for (Iterator<Request> line = requests.iterator(); line.hasNext(); ) {
      Request request = line.next();
      Outcome answer = answers.apply(request);
      if (answer != null) {
        wake(request, answer);
      } else if (request.isAtChildsLimit) {
        return;
      } else {
        waiting.add(request);
      }
      line.remove();
    }
  }

  private static void wake(Request request, Outcome answer) {
    request.answer = answer;
    LockSupport.unpark(request.thread);
  }
}
