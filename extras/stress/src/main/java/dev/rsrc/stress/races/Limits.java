package dev.rsrc.stress.races;

import dev.rsrc.Resource;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Limits take effect at once, and housekeeping takes nothing from an owner or a request. */
final class Limits {
  private Limits() {}

  /** Once a lower max is set, nothing is granted beyond it. */
  static final class SetMaxAgainstAllocate extends Race {
    private final Subject subject = open(Kind.SHARED, 2);
    private final Resource held = subject.take("held");
    private @Nullable Resource got;
    private long activeAfterwards;

    /** Leaves a second resource at hand, which the fast path would give out unchecked. */
    SetMaxAgainstAllocate() {
      subject.take("spare").close();
    }

    @Override
    void first() {
      subject.pool.setMax(1);
      activeAfterwards = subject.pool.stats().active();
    }

    @Override
    void second() {
      got = subject.tryTake("late");
    }

    @Override
    String referee() {
      require(got == null || activeAfterwards == 2, "a limit takes effect at once");
      boolean granted = Subject.free(got);
      require(subject.tryTake("later") == null, "the surplus is dropped as it comes back");
      held.close();
      return granted ? "granted first" : "lowered first";
    }
  }

  /** A resource that is freed while max is lowered is not left at hand beyond it. */
  static final class SetMaxAgainstFree extends Race {
    private final Subject subject = open(Kind.SHARED, 2);
    private final Resource held = subject.take("held");
    private final Resource surplus = subject.take("surplus");

    @Override
    void first() {
      subject.pool.setMax(1);
    }

    @Override
    void second() {
      surplus.close();
    }

    @Override
    String referee() {
      require(subject.tryTake("later") == null, "max is never passed");
      held.close();
      return "surplus dropped";
    }
  }

  /** Trimming neither takes memory that is in use nor causes a refusal. */
  static final class TrimAgainstChurn extends Race {
    private final Subject subject = open(List.of(Kind.values()), 1);
    private long trimmed;

    @Override
    void first() {
      subject.churn("owner", 8);
    }

    @Override
    void second() {
      trimmed = subject.pool.trim() + subject.pool.trim();
    }

    @Override
    String referee() {
      return trimmed > 0 ? "trimmed some" : "trimmed nothing";
    }
  }
}
