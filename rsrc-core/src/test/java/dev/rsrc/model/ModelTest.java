package dev.rsrc.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rsrc.BlockPool;
import dev.rsrc.BlockPoolBuilder;
import dev.rsrc.DynamicPool;
import dev.rsrc.FixedPool;
import dev.rsrc.ObjectPool;
import dev.rsrc.Pool;
import dev.rsrc.PoolBuilder;
import dev.rsrc.Pools;
import dev.rsrc.contract.VerifiedPools;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.RandomDistribution;

/** Random operations on each engine, with random settings, against {@link Model}. */
@PropertyDefaults(tries = 200, edgeCases = EdgeCasesMode.NONE)
class ModelTest {
  private static final int LARGEST = Model.LARGEST;

  /** What a pool of bytes may be built with. */
  record Options(
      boolean checked, boolean zeroed, boolean wiped, boolean unsynchronized, int alignment) {
    <B extends BlockPoolBuilder<B>> B applyTo(B builder) {
      B result = builder.alignment(alignment);
      result = checked ? result.checked() : result;
      result = zeroed ? result.zeroed() : result;
      result = wiped ? result.wiped() : result;
      return unsynchronized ? result.unsynchronized() : result;
    }
  }

  record Play(Model.Manner manner, List<Model.Operation> operations) {}

  @Property(seed = "1")
  void fixedPoolAgreesWithTheModel(
      @ForAll("options") Options options,
      @ForAll("small") int increment,
      @ForAll("plays") Play play) {
    FixedPool.Builder builder = options.applyTo(Pools.fixed("p", LARGEST));
    check(builder.initial(increment == 0 ? 8 : 0).increment(increment), increment == 0, play);
  }

  @Property(seed = "2")
  void growingVariablePoolAgreesWithTheModel(
      @ForAll("options") Options options, @ForAll("plays") Play play) {
    check(options.applyTo(Pools.variable("p")), false, play);
  }

  @Property(seed = "3")
  void variablePoolWithACapacityAgreesWithTheModel(
      @ForAll("options") Options options, @ForAll("plays") Play play) {
    check(options.applyTo(Pools.variable("p")).capacity(4 * LARGEST), true, play);
  }

  @Property(seed = "4")
  void dynamicPoolAgreesWithTheModel(
      @ForAll("options") Options options, @ForAll("plays") Play play) {
    DynamicPool.Builder builder = options.applyTo(Pools.dynamic("p"));
    check(options.alignment == 8 ? builder : builder.direct(), false, play);
  }

  @Property(seed = "5")
  void regionAgreesWithTheModel(
      @ForAll("options") Options options, @ForAll("small") int step, @ForAll("plays") Play play) {
    check(options.applyTo(Pools.region("p")).sizes(500 * step, 100 * step), false, play);
  }

  @Property(seed = "6")
  void objectPoolAgreesWithTheModelAndDestroysAllThatItMade(
      @ForAll("small") int increment,
      @ForAll("small") int maxIdle,
      @ForAll boolean validated,
      @ForAll("plays") Play play) {
    List<AtomicInteger> made = new ArrayList<>();
    List<AtomicInteger> destroyed = new ArrayList<>();
    Supplier<AtomicInteger> factory =
        () -> {
          made.add(new AtomicInteger());
          return made.get(made.size() - 1);
        };
    ObjectPool.Builder<AtomicInteger> builder =
        Pools.objects("p", factory).increment(1 + increment).maxIdle(maxIdle * maxIdle);
    if (validated) {
      builder.validator(object -> object.get() % 3 != 1);
    }

    check(builder.destroyer(destroyed::add), false, play);

    assertThat(destroyed).hasSameSizeAs(made);
    assertThat(Set.copyOf(destroyed)).hasSameSizeAs(made);
  }

  @Property(seed = "7")
  void borrowerAgreesWithTheModelAndGivesAllBack(
      @ForAll("options") Options options, @ForAll("small") int kind, @ForAll("plays") Play play) {
    try (BlockPool source = Pools.variable("source").checked().build()) {
      BlockPoolBuilder<?> builder =
          switch (kind % 3) {
            case 0 -> options.applyTo(Pools.fixed("p", LARGEST)).from(source);
            case 1 -> options.applyTo(Pools.variable("p")).from(source);
            default -> options.applyTo(Pools.region("p")).from(source);
          };

      check(builder, false, play);

      source.verify();
      assertThat(source.holders()).isEmpty();
    }
  }

  @Provide
  Arbitrary<Integer> small() {
    return Arbitraries.integers().between(0, 6);
  }

  @Provide
  Arbitrary<Options> options() {
    Arbitrary<Boolean> sometimes = Arbitraries.of(0, 1, 2, 3).map(one -> one == 3);
    return Combinators.combine(sometimes, sometimes, sometimes, sometimes, Arbitraries.of(8, 1, 64))
        .as(Options::new);
  }

  @Provide
  Arbitrary<Play> plays() {
    Arbitrary<Model.Manner> manners =
        Combinators.combine(Arbitraries.of(false, true), Arbitraries.of(1, 50))
            .as(Model.Manner::new);
    return Combinators.combine(manners, operations()).as(Play::new);
  }

  private static Arbitrary<List<Model.Operation>> operations() {
    List<Model.Action> weighted = new ArrayList<>(List.of(Model.Action.values()));
    weighted.addAll(Collections.nCopies(20, Model.Action.ALLOCATE));
    weighted.addAll(Collections.nCopies(12, Model.Action.FREE));
    weighted.addAll(Collections.nCopies(6, Model.Action.SPECIAL));
    return Combinators.combine(
            Arbitraries.integers()
                .between(0, weighted.size() - 1)
                .withDistribution(RandomDistribution.uniform())
                .map(weighted::get),
            Arbitraries.integers().between(0, 1000),
            Arbitraries.integers().between(0, LARGEST))
        .as(Model.Operation::new)
        .list()
        .ofMaxSize(300)
        .withSizeDistribution(RandomDistribution.uniform());
  }

  private static void check(PoolBuilder<?> builder, boolean mayRunOut, Play play) {
    Pool<?> pool = builder.build();
    try {
      ShiftingThread.runToEnd(() -> new Model(pool, mayRunOut, play.manner).run(play.operations));
    } finally {
      VerifiedPools.closeDespiteLeaks(pool);
    }
  }
}
