package dev.rsrc.netty;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rsrc.Holder;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.CompositeByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.util.ResourceLeakDetector;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Logger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HolderNamesTest {
  private final RsrcByteBufAllocator allocator = new RsrcByteBufAllocator("names");
  private final ResourceLeakDetector.Level level = ResourceLeakDetector.getLevel();

  private static final class Keeper extends ChannelInboundHandlerAdapter {
    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {}
  }

  @AfterEach
  void close() {
    ResourceLeakDetector.setLevel(level);
    allocator.close();
  }

  private List<String> holders() {
    return allocator.directPool().holders().stream().map(Holder::name).toList();
  }

  @ParameterizedTest
  @CsvSource({
    "DISABLED, untouched",
    "SIMPLE, HolderNamesTest$Keeper#0",
    "PARANOID, HolderNamesTest$Keeper#0"
  })
  void levelAtThePipelinesCreationDecidesWhetherHandlersAreNamed(
      ResourceLeakDetector.Level atCreation, String holder) {
    ResourceLeakDetector.setLevel(atCreation);
    EmbeddedChannel channel = new EmbeddedChannel(new Keeper());
    ResourceLeakDetector.setLevel(level);
    ByteBuf buffer = allocator.directBuffer();

    channel.writeInbound(buffer);

    assertThat(holders()).containsExactly(holder);
    buffer.release();
  }

  @Test
  void warnsOnlyWhenPipelinesWillNotTouch() {
    List<String> warnings = new ArrayList<>();
    Logger log = Logger.getLogger(RsrcByteBufAllocator.class.getName());
    log.setFilter(record -> !warnings.add(record.getMessage()));
    try {
      new RsrcByteBufAllocator("quiet").close();
      ResourceLeakDetector.setLevel(ResourceLeakDetector.Level.DISABLED);
      new RsrcByteBufAllocator("warned").close();
    } finally {
      log.setFilter(null);
    }
    assertThat(warnings).singleElement().asString().contains("leakDetection.level=simple");
  }

  @Test
  void outboundHandlerIsNamedByItsOwnString() {
    String name = new String("queue");
    EmbeddedChannel channel = new EmbeddedChannel();
    channel
        .pipeline()
        .addLast(
            name,
            new ChannelOutboundHandlerAdapter() {
              @Override
              public void write(ChannelHandlerContext context, Object message, ChannelPromise p) {}
            });
    ByteBuf buffer = allocator.directBuffer();

    channel.write(buffer);

    assertThat(holders()).singleElement().isSameAs(name);
    buffer.release();
  }

  @Test
  void otherHintsGiveTheirTextOrClassButNeverTheirContents() {
    ByteBuf buffer = allocator.directBuffer();
    buffer.touch("cache").touch().touch(null);
    assertThat(holders()).containsExactly("cache");
    buffer.touch(new StringBuilder("secret"));
    assertThat(holders()).containsExactly("java.lang.StringBuilder");
    buffer.release();
  }

  @Test
  void nameSurvivesGrowthAndIsSharedWithDerivedBuffers() {
    ByteBuf buffer = allocator.directBuffer(8);
    buffer.slice().asReadOnly().duplicate().touch("derived");
    buffer.writeZero(3_000_000);
    assertThat(holders()).containsExactly("derived");
    buffer.release();
  }

  @Test
  void compositePassesATouchToAllItsParts() {
    CompositeByteBuf inner =
        allocator.compositeHeapBuffer().addComponent(true, allocator.directBuffer().writeInt(1));
    CompositeByteBuf outer =
        allocator
            .compositeBuffer()
            .addComponents(true, inner, allocator.directBuffer().writeInt(2));
    outer.slice().touch("body");
    assertThat(holders()).containsExactly("body");
    outer.release();
  }

  @Test
  void touchAfterReleaseIsHarmless() {
    ByteBuf stale = allocator.directBuffer().writeInt(1);
    CompositeByteBuf composite = allocator.compositeBuffer().addComponent(true, stale);
    composite.release();
    ByteBuf next = allocator.directBuffer().touch("next");

    stale.touch("stale");
    composite.touch("stale");

    assertThat(holders()).containsExactly("next");
    assertThat(allocator.directPool().stats().misuses()).isZero();
    next.release();
  }
}
