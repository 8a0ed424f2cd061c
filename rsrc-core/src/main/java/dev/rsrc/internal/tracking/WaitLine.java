package dev.rsrc.internal.tracking;

import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The requests that wait, oldest first. Whoever makes room grants it to them under the pool lock,
 * so a woken thread never has to compete and no wake-up can be lost.
 *
 * <p>A small request may pass a large one that does not fit yet, but only so often.
 */
final class WaitLine {
  private static final int MAX_OVERTAKEN = 64;
  private static final int LOOK_AHEAD = 8;

  private final Set<Request> waiting = new LinkedHashSet<>();

  int size() {
    return waiting.size();
  }

  long count(Predicate<Request> test) {
    return waiting.stream().filter(test).count();
  }

  boolean isEmpty() {
    return waiting.isEmpty();
  }

  void join(Request request) {
    request.answer = null;
    waiting.add(request);
  }

  void leave(Request request) {
    waiting.remove(request);
  }

  /** Whether a newcomer that is willing to wait may try its luck first. */
  boolean mayBeOvertaken() {
    return isEmpty() || waiting.iterator().next().overtaken < MAX_OVERTAKEN;
  }

  void noteOvertaken() {
    if (!isEmpty()) {
      waiting.iterator().next().overtaken++;
    }
  }

  /** Wakes each request for which the function has an answer. */
  void serve(Function<Request, @Nullable Outcome> answers) {
    int passed = 0;
    for (Iterator<Request> line = waiting.iterator(); line.hasNext(); ) {
      Request request = line.next();
      Outcome answer = answers.apply(request);
      if (answer == null) {
        passed++;
      } else {
        line.remove();
        request.answer = answer;
        LockSupport.unpark(request.thread);
        if (passed > 0) {
          noteOvertaken();
        }
      }
      if (passed == LOOK_AHEAD || (passed > 0 && !mayBeOvertaken())) {
        return;
      }
    }
  }

  /** Wakes each request that the pool, or the region that it asked, no longer takes. */
  void dismissClosed() {
    for (Iterator<Request> line = waiting.iterator(); line.hasNext(); ) {
      Request request = line.next();
      if (request.pool.isClosed()) {
        line.remove();
        request.answer = Outcome.Signal.CLOSED;
        LockSupport.unpark(request.thread);
      }
    }
  }
}
