package dev.rsrc.stress.races;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/**
 * The one test that jcstress sees: each instance plays the next race in turn. With a test for each
 * race, a short run would be spent on starting JVMs, and end before the compiler got to the pools.
 */
@JCStressTest
@Outcome(id = "\\S+ ok: .*", expect = Expect.ACCEPTABLE, desc = "Every promise held.")
@Outcome(expect = Expect.FORBIDDEN, desc = "A promise was broken.")
@State
public class Round {
  private static final List<Class<?>> RACES =
      Roster.matching(System.getProperty(Roster.SELECTION, ""));
  private static final AtomicInteger TURN = new AtomicInteger();

  private final Race race;

  /** Sets the next race up. */
  public Round() {
    Class<?> next = RACES.get(Math.floorMod(TURN.getAndIncrement(), RACES.size()));
    try {
      race = (Race) next.getDeclaredConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(Roster.nameOf(next) + " could not be set up.", e);
    }
  }

  @Actor
  public void first() {
    race.play(race::first);
  }

  @Actor
  public void second() {
    race.play(race::second);
  }

  @Arbiter
  public void judge(L_Result result) {
    result.r1 = Roster.nameOf(race.getClass()) + " " + race.verdict();
  }
}
