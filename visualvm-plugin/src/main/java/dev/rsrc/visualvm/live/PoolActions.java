package dev.rsrc.visualvm.live;

import dev.rsrc.visualvm.jmx.LiveResource;
import dev.rsrc.visualvm.jmx.Poller;
import dev.rsrc.visualvm.jmx.PoolCall;
import dev.rsrc.visualvm.jmx.PoolFigures;
import dev.rsrc.visualvm.swing.Dialogs;
import dev.rsrc.visualvm.swing.Widgets;
import dev.rsrc.visualvm.text.Formats;
import dev.rsrc.visualvm.text.TypedNumber;
import java.awt.Component;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import javax.swing.JButton;
import javax.swing.JPanel;
import org.jspecify.annotations.Nullable;

/** The buttons that act on the selected pool. Each says what it did, or why it was refused. */
final class PoolActions {
  private static final String LIMIT_FORMS = " Type 2048, 2,048 or 2k; 0 means no limit.";

  private final Poller poller;
  private final ResourcesPane resources;
  private final Consumer<String> outcome;
  private final JButton setMaxBytes =
      button("Set Max Bytes...", "Limits the memory that the pool holds", this::setMaxBytes);
  private final JButton renameResource =
      button("Rename Resource...", "Renames the selected resource", this::renameResource);
  private final JPanel buttons =
      Widgets.row(
          button("Set Max...", "Limits how many resources the pool has", this::setMax),
          setMaxBytes,
          button("Sample Stacks...", "Records where resources are allocated", this::sampleStacks),
          button("Trim", "Gives idle memory or objects back", this::trim),
          button("Print", "Shows the pool's own long report", this::print),
          button("Rename Pool...", "Renames the pool and its MBean", this::rename),
          renameResource);
  private @Nullable PoolFigures selected;

  PoolActions(Poller poller, ResourcesPane resources, Consumer<String> outcome) {
    this.poller = poller;
    this.resources = resources;
    this.outcome = outcome;
    actOn(null);
  }

  JPanel component() {
    return buttons;
  }

  /** Enables the buttons that suit the pool; none for null. */
  void actOn(@Nullable PoolFigures pool) {
    selected = pool;
    List<Component> conditional = List.of(setMaxBytes, renameResource);
    for (Component button : buttons.getComponents()) {
      if (!conditional.contains(button)) {
        button.setEnabled(pool != null);
      }
    }
    setMaxBytes.setEnabled(pool != null && !pool.holdsObjects());
    renameResource.setEnabled(pool != null && resources.selected().isPresent());
  }

  private JButton button(String text, String help, Consumer<PoolFigures> action) {
    return Widgets.button(text, help, () -> Optional.ofNullable(selected).ifPresent(action));
  }

  private void setMax(PoolFigures pool) {
    String question = "How many resources may " + Formats.quote(pool.name) + " have?" + LIMIT_FORMS;
    askNumber("Set Max", question, pool.max, Long.MAX_VALUE)
        .ifPresent(
            max ->
                change("Set Max", pool, remote -> limited(pool, "max", remote.setMax(max), max)));
  }

  private void setMaxBytes(PoolFigures pool) {
    String question =
        "How many bytes may "
            + Formats.quote(pool.name)
            + " hold? Type 65536, 64k, 16m or 1g; 0 means no limit.";
    askNumber("Set Max Bytes", question, pool.maxBytes, Long.MAX_VALUE)
        .ifPresent(
            bytes ->
                change(
                    "Set Max Bytes",
                    pool,
                    remote -> limited(pool, "max bytes", remote.setMaxBytes(bytes), bytes)));
  }

  private static String limited(PoolFigures pool, String setting, long before, long now) {
    return String.format(
        "Changed the %s of %s from %s to %s.",
        setting, Formats.quote(pool.name), Formats.limit(before), Formats.limit(now));
  }

  private void sampleStacks(PoolFigures pool) {
    String question =
        "Record the stack of one allocation in how many? 1 records all, which slows a busy pool;"
            + " 0 stops sampling.";
    int initial = pool.stackSampling == 0 ? 1 : pool.stackSampling;
    askNumber("Sample Stacks", question, initial, Integer.MAX_VALUE)
        .ifPresent(oneIn -> sampleStacks(pool, oneIn.intValue()));
  }

  private void sampleStacks(PoolFigures pool, int oneIn) {
    call(
        "Sample Stacks",
        pool,
        remote -> {
          remote.sampleStacks(oneIn);
          return oneIn == 0
              ? "Stopped sampling the stacks of " + Formats.quote(pool.name) + "."
              : Formats.quote(pool.name) + " records the stack of " + allocations(oneIn) + ".";
        },
        done -> {
          outcome.accept(done);
          if (selected != null && selected.key.equals(pool.key)) {
            resources.setSampledOnly(oneIn > 0);
          }
        });
  }

  private static String allocations(int oneIn) {
    return oneIn == 1 ? "every allocation" : "1 allocation in " + Formats.count(oneIn);
  }

  private void trim(PoolFigures pool) {
    change(
        "Trim",
        pool,
        remote -> {
          long trimmed = remote.trim();
          return Formats.quote(pool.name)
              + " gave back "
              + (pool.holdsObjects() ? Formats.count(trimmed, "object") : Formats.bytes(trimmed))
              + ".";
        });
  }

  private void print(PoolFigures pool) {
    call(
        "Print",
        pool,
        remote -> remote.printLong(),
        text -> Dialogs.showText(buttons, "Pool " + Formats.quote(pool.name), text));
  }

  private void rename(PoolFigures pool) {
    askName("Rename Pool", "the pool " + Formats.quote(pool.name), pool.name)
        .ifPresent(
            name ->
                change(
                    "Rename Pool",
                    pool,
                    remote -> {
                      remote.rename(name);
                      return "Renamed the pool to " + Formats.quote(name) + ".";
                    }));
  }

  private void renameResource(PoolFigures pool) {
    resources.selected().ifPresent(resource -> renameResource(pool, resource));
  }

  private void renameResource(PoolFigures pool, LiveResource resource) {
    askName("Rename Resource", "resource " + resource.id, resource.name)
        .ifPresent(
            name ->
                change(
                    "Rename Resource",
                    pool,
                    remote -> {
                      remote.renameResource(resource.id, name);
                      return "Renamed resource " + resource.id + " to " + Formats.quote(name) + ".";
                    }));
  }

  private Optional<Long> askNumber(String title, String question, long initial, long largest) {
    return Dialogs.ask(
        buttons,
        title,
        question,
        Formats.count(initial),
        typed -> TypedNumber.parse(typed, largest));
  }

  // A long name arrives cut, so sending it back unchanged would change it.
  private Optional<String> askName(String title, String subject, String name) {
    return Dialogs.ask(buttons, title, "A new name for " + subject + ":", name, typed -> typed)
        .filter(typed -> !typed.equals(name));
  }

  private void change(String title, PoolFigures pool, PoolCall<String> call) {
    call(title, pool, call, outcome);
  }

  private void call(String title, PoolFigures pool, PoolCall<String> call, Consumer<String> done) {
    String failed = title + " failed on " + Formats.quote(pool.name) + ": ";
    poller.call(pool.key, call, done, reason -> Dialogs.refuse(buttons, title, failed + reason));
  }
}
